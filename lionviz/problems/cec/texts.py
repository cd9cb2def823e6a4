"""The CEC suites' catalogue entries, and the texts that CEC2014 and CEC2015 share."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from lionviz.core import Problem
from lionviz.problems.entry import Entry
from lionviz.problems.option import Option


class Text(NamedTuple):
    title: str
    formula: str  # without f*
    character: str
    symbols: str = ""  # what the formula's letters stand for


# By name: the formula, its z with {} in place of x - o or M (x - o), and the character.
_PLAIN = {
    "elliptic": (
        "Σ 10^(6 (i − 1)/(n − 1)) zᵢ²",
        "{}",
        "One slanted bowl, a thousand times longer than it is wide.",
    ),
    "bent cigar": ("z₁² + 10⁶ Σᵢ₌₂ⁿ zᵢ²", "{}", "One long and very narrow valley."),
    "discus": ("10⁶ z₁² + Σᵢ₌₂ⁿ zᵢ²", "{}", "One bowl, very steep in a single direction."),
    "Rosenbrock": (
        "Σ [100 (zᵢ² − zᵢ₊₁)² + (zᵢ − 1)²]",
        "0.02048 {} + 1",
        "A curved valley, easy to find and slow to follow.",
    ),
    "Ackley": (
        "20 + e − 20 exp(−0.2 √mean(zᵢ²)) − exp(mean(cos 2πzᵢ))",
        "{}",
        "A wide rippled plain with one narrow funnel.",
    ),
    "Weierstrass": ("Σᵢ Σₖ₌₀²⁰ 0.5ᵏ (1 − cos 2π3ᵏzᵢ)", "0.005 {}", "Rough at every scale."),
    "Griewank": (
        "1 + Σ zᵢ²/4000 − Π cos(zᵢ/√i)",
        "6 {}",
        "A bowl from afar, and a field of traps close up.",
    ),
    "Rastrigin": ("Σ (zᵢ² − 10 cos 2πzᵢ + 10)", "0.0512 {}", "A bowl covered in a grid of traps."),
    "Schwefel": (
        "Σ (418.9829 − zᵢ sin √|zᵢ|)",
        "10 {} + 420.97, folded back at ±500",
        "Deceptive: the best basin is far from the next best.",
    ),
    "Katsuura": (
        "(10/n²) [Π (1 + i Σⱼ₌₁³² |2ʲzᵢ − round 2ʲzᵢ|/2ʲ)^(10/n^1.2) − 1]",
        "0.05 {}",
        "Jagged at every scale, with no overall slope.",
    ),
    "HappyCat": (
        "|‖z‖² − n|^¼ + ‖z + 1‖²/2n",
        "0.05 {} − 1",
        "A sharp circular groove that slopes only gently.",
    ),
    "HGBat": (
        "|‖z‖⁴ − (Σ zᵢ)²|^½ + ‖z + 1‖²/2n",
        "0.05 {} − 1",
        "Two sharp circular grooves that touch.",
    ),
    "Griewank of Rosenbrock": (
        "Σ (tᵢ²/4000 − cos tᵢ + 1)",
        "0.05 {} + 1, tᵢ = 100 (zᵢ² − zᵢ₊₁)² + (zᵢ − 1)²",
        "Curved valleys lined with ripples.",
    ),
    "expanded Schaffer F6": (
        "Σ [0.5 + (sin² √qᵢ − 0.5)/(1 + 0.001qᵢ)²]",
        "{}, qᵢ = zᵢ² + zᵢ₊₁²",
        "Rings on a plateau, highest next to the minimum.",
    ),
}


def plain(name: str, *, rotated: bool = True) -> Text:
    formula, z, character = _PLAIN[name]
    symbols = "z = " + z.format("M (x − o)" if rotated else "(x − o)")
    return Text(f"Shifted {'rotated ' if rotated else ''}{name}", formula, character, symbols)


def hybrid(index: int, parts: str) -> Text:
    return Text(
        f"Hybrid {index}",
        "Σ gₖ(k-th group of z)",
        "Each group of variables has a landscape of another kind.",
        f"z = M (x − o) shuffled; g: {parts}",
    )


def composition(index: int, parts: str) -> Text:
    return Text(
        f"Composition {index}",
        "Σ wₖ(x) (λₖ gₖ(x) + bₖ)",
        "Basins of different kinds and depths, each ruling near its own centre.",
        f"g: {parts}",
    )


def entry(
    suite: str,
    number: int,
    text: Text,
    dims: Sequence[int],
    build: Callable[..., Problem],
    options: tuple[Option, ...] = (),
    f_opt: float = 0,
) -> Entry:
    """`build` takes the function's number, then dim and the options."""
    constant = f" {'−' if f_opt < 0 else '+'} {abs(f_opt)}" if f_opt else ""
    return Entry(
        name=f"{suite.lower()}/f{number}",
        title=text.title,
        group="Composition (CF)" if suite == "CF" else suite,
        formula=text.formula + constant + (f", {text.symbols}" if text.symbols else ""),
        character=text.character,
        dims=dims,
        default_dim=10 if 10 in dims else dims[0],
        build=partial(build, number),
        own_options=options,
    )
