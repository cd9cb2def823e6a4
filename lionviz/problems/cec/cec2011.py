"""CEC2011's real-world problems (Das and Suganthan, 2010), as compiled into minionpy.

Where minionpy departs from the organisers' boxes or rounding, theirs are restored here.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np

from lionviz.core import Array, Problem
from lionviz.problems.cec import compiled, texts
from lionviz.problems.entry import Entry

_TERSOFF = (
    "½ Σᵢ Σⱼ f_c(rᵢⱼ) [V_R(rᵢⱼ) − Bᵢⱼ V_A(rᵢⱼ)]",
    "The energy of ten silicon atoms, with many local minima.",
)
_DYNAMIC = (
    "Σ hours Σ units fuel cost + penalties on demand, limits and ramp rates",
    "A day's output of each power unit; the penalties dwarf the cost.",
)
_STATIC = (
    "Σ units fuel cost + penalties on demand and operating limits",
    "Power units share one demand, which only a thin slice of the box meets.",
)
_HYDRO = (
    "Σ hours thermal fuel cost + penalties on demand and reservoir limits",
    "A day's discharge from four linked reservoirs, tightly constrained.",
)
_TRAJECTORY = "Σ Δv over the mission's manoeuvres, in km/s"

# title, dimension, formula, character
_PROBLEMS: tuple[tuple[str, int, str, str], ...] = (
    (
        "FM sound wave",
        6,
        "Σₜ (y(t) − y₀(t))², y = a₁ sin(ω₁tθ + a₂ sin(ω₂tθ + a₃ sin ω₃tθ))",
        "Match a sound; nearly every change of frequency is a trap.",
    ),
    (
        "Lennard-Jones cluster",
        30,
        "Σᵢ<ⱼ (rᵢⱼ⁻¹² − 2rᵢⱼ⁻⁶)",
        "The energy of ten atoms, with many local minima.",
    ),
    (
        "Catalyst blend",
        1,
        "The benzene concentration at the end of a reactor, from seven differential equations",
        "One control variable, and very small values.",
    ),
    (
        "Stirred tank reactor",
        1,
        "Σₜ (x₁² + x₂² + 0.1u²) along the reactor's response to u",
        "One control variable, read from a stored table.",
    ),
    ("Tersoff potential, Si(B)", 30, *_TERSOFF),
    ("Tersoff potential, Si(C)", 30, *_TERSOFF),
    (
        "Radar polyphase code",
        20,
        "max |φₖ(x)|, φ the code's autocorrelation samples",
        "The largest of many waves: creased, with many minima.",
    ),
    (
        "Transmission network expansion",
        7,
        "The cost of new lines + penalties on overload",
        "Each variable picks a line to build, so the landscape is all steps.",
    ),
    (
        "Transmission pricing",
        126,
        "Σ squared differences in usage charges + penalties on power balance",
        "Many transactions, tied together by equalities.",
    ),
    (
        "Circular antenna array",
        12,
        "Side-lobe level + terms for beam width, direction and nulls",
        "Six amplitudes and six phases, on very different scales.",
    ),
    ("Dynamic dispatch, 5 units", 120, *_DYNAMIC),
    ("Dynamic dispatch, 10 units", 240, *_DYNAMIC),
    *((f"Static dispatch, {units} units", units, *_STATIC) for units in (6, 13, 15, 40, 140)),
    *((f"Hydrothermal scheduling, case {case}", 96, *_HYDRO) for case in (1, 2, 3)),
    ("Messenger trajectory", 26, _TRAJECTORY, "Fly-bys to Mercury, with narrow launch windows."),
    ("Cassini 2 trajectory", 22, _TRAJECTORY, "Fly-bys to Saturn, with narrow launch windows."),
)
_CAVEATS = {
    # The official value depends on the ODE solver, and minionpy interpolates a table.
    4: "tabulated, not comparable with published results",
    5: "in a narrower box than the official one",
    6: "in a narrower box than the official one",
}
_ROUNDED = range(11, 21)  # the organisers round x to four decimals, halves upwards
_TARGET_SOUND = np.array((1.0, 5.0, -1.5, 4.8, 2.0, 4.9))


def _official_box(number: int, box: Array) -> Array:
    if number == 2:
        reach = 4 + np.arange(len(box) - 3) // 3 / 4
        box[3:] = np.column_stack((-reach, reach))
    elif number == 3:
        box[0] = 0.6, 0.9
    elif number == 12:
        box[9::10] = 55
    elif number == 21:
        box[:2, 1] = 2300, 4.05
    return box


@cache
def _build(number: int, dim: int) -> Problem:
    source = compiled.minionpy("CEC2011").CEC2011Functions(number)
    function = compiled.guarded(source, dim)
    solved = number == 1  # no other minimum is proven
    return Problem(
        f"cec2011/f{number}",
        (lambda x: function(np.floor(x * 1e4 + 0.5) / 1e4)) if number in _ROUNDED else function,
        _official_box(number, np.array(source.bounds, dtype=float)),
        f_opt=0.0 if solved else None,
        x_opt=_TARGET_SOUND if solved else None,
        minimum_is_global=solved,
        title=f"CEC2011 F{number}",
        caveat=_CAVEATS.get(number, ""),
    )


def entries() -> Iterator[Entry]:
    for number, (title, dim, formula, character) in enumerate(_PROBLEMS, 1):
        yield texts.entry("CEC2011", number, texts.Text(title, formula, character), (dim,), _build)
