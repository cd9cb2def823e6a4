"""The unknowns of a model, and a range for each, so that a user need type only the model."""

import difflib
import math
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np

from lionviz.core import Array
from lionviz.core.arrays import generator
from lionviz.problems.custom.definition import canonical
from lionviz.problems.custom.errors import DefinitionError, blaming
from lionviz.problems.custom.fit import Residuals, columns_of, sides_of
from lionviz.problems.formula.names import WORD
from lionviz.problems.formula.vocabulary import FORMS, FUNCTIONS, REDUCTIONS, SYNONYMS

MAX_UNKNOWNS = 20
_ROWS, _DRAWS, _STARTS, _STEPS = 120, 3000, 12, 100
_NOT_A_NAME = re.compile(
    r"(?<![\w.])(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|\b(?:np|numpy|math)\."
    r"|\\(?:[dt]?frac|left|right|cdot|times|mathrm|operatorname)|π"
)


def suggested_variables(
    fit_text: str, data: Mapping[str, Any], let: Mapping[str, Any] | None = None
) -> dict[str, dict[str, float]]:
    """A definition's `variables` for a model such as `y = a exp(-b t) + c`.

    Trial values at the scales of the data lead to a rough fit. Each range reaches from there as
    far as it takes to move the curve well off the data, so the search still has the work to do.
    """
    given = canonical({"fit": fit_text, "data": data, "let": let})
    columns, steps = list(columns_of(given.get("data"))[0]), given.get("let", {})
    with blaming("fit"):
        _, model = sides_of(given.get("fit", ""), columns)
        texts = [model, *(text for text in steps.values() if isinstance(text, str))]
        names = list(dict.fromkeys(n for t in texts for n in _unknowns(t, {*columns, *steps})))
        if not 1 <= len(names) <= MAX_UNKNOWNS:
            raise ValueError(
                f"Ranges are suggested for 1 to {MAX_UNKNOWNS} unknowns, and it has {len(names)}."
            )
    try:
        fit = Residuals(given["fit"], names, given["data"], steps)
    except DefinitionError as error:
        if error.section != "variables":
            raise
        raise DefinitionError(f"{error.name}: {error.reason}", "fit") from None
    rows = np.linspace(0, len(fit.at) - 1, min(len(fit.at), _ROWS)).round().astype(int)
    fit.at, fit.measured = fit.at[rows], fit.measured[rows]
    with np.errstate(all="ignore"):
        centre = _rough_fit(fit, len(names))
        return {name: _range(fit, centre, axis) for axis, name in enumerate(names)}


def _unknowns(text: str, known: Collection[str]) -> Iterator[str]:
    text = _NOT_A_NAME.sub(" ", text)
    for found in WORD.finditer(text):
        word = unicodedata.normalize("NFKC", re.sub("[{}]", "", found[0]))
        following = text[found.end() :].lstrip()
        if word in known or word.lower() in (*FUNCTIONS, "if", "else", "and", "or", "pi"):
            continue
        if following.startswith("(") and word in (*FORMS, *REDUCTIONS, *SYNONYMS):
            continue
        if re.fullmatch(".e", word) and re.match(r"\^[-({]", following):
            word = word[0]  # in Ae^(-kt) the parser then asks for a space, and takes no power of Ae
        if word == "e" and following.startswith(("^", "**")):
            continue
        if len(word) > 2 and following.startswith("(") and _is_like_a_function(word):
            continue  # the parser then says what may have been meant
        if len(word) == 2 and word[1] in known:  # bt is b times the column t
            word = word[0]
        if word not in known:
            yield word


def _is_like_a_function(word: str) -> bool:
    return bool(difflib.get_close_matches(word.lower(), FUNCTIONS, cutoff=0.65))


def _trials(fit: Residuals, dim: int) -> Array:
    """Each value is about the size of the measurements, of an input, or of a ratio of these."""
    rng, shape = generator(0, "instance"), (_DRAWS, dim)
    heights = [1.0, np.abs(fit.measured).max(), np.ptp(fit.measured)]
    widths = [1.0, *np.abs(fit.at).max(axis=0), *np.ptp(fit.at, axis=0)]
    height, width = (
        rng.choice([size or 1.0 for size in each], shape) for each in (heights, widths)
    )
    sizes = height * width ** rng.choice([-2, -1, -1, 0, 0, 1], shape)
    trials = sizes * 10 ** rng.uniform(-1.5, 1.5, shape) * rng.choice([-1, 1, 1, 1], shape)
    # Some are values of the table itself, as the place of a peak or the level of a plateau is.
    table = np.column_stack([fit.at, fit.measured])
    cells = table[rng.integers(len(table), size=shape), rng.integers(table.shape[1], size=shape)]
    return np.where((rng.random(shape) < 0.25) & (cells != 0), cells, trials)


def _rough_fit(fit: Residuals, dim: int) -> Array:
    """Levenberg-Marquardt steps from many starts at once, of which the worse half keeps leaving."""
    x = _trials(fit, dim)
    sums = np.nan_to_num(fit(x), nan=np.inf, posinf=np.inf)
    if not np.isfinite(sums).any():
        raise DefinitionError(
            "The model has no value at some measurement, whatever is tried.", "fit"
        )
    keep = np.flatnonzero(np.isfinite(sums))[: _DRAWS // dim]
    x, sums, damping = x[keep], sums[keep], np.full(len(keep), 1e-2)
    for step in range(1, _STEPS + 1):
        moves, before = _moves(fit, x, damping), sums.copy()
        # A factor before an exponential may be decades away, so each step is also tried in logs.
        for moved in (x + moves, x * np.exp(moves / x)):
            better = (new := fit(moved)) < sums
            x[better], sums[better] = moved[better], new[better]
        damping = np.clip(damping * np.where(sums < before, 0.1, 10), 1e-12, 1e8)
        if step % 4 == 0:
            keep = sums.argsort()[: max(len(x) // 2, _STARTS)]
            x, sums, damping = x[keep], sums[keep], damping[keep]
    # Of equal fits, such as a width and its negative, people expect the positive and small one.
    spread = ((fit.measured - fit.measured.mean()) ** 2).sum()
    equal = x[sums <= sums.min() * 1.001 + 1e-12 * spread]
    return min(equal, key=lambda each: ((each < 0).sum(), np.log(np.abs(each) + 1e-300).sum()))


def _moves(fit: Residuals, x: Array, damping: Array) -> Array:
    values, slopes = fit.predicted(x, fit.at), []
    for axis in range(x.shape[1]):
        nudged = x.copy()
        nudged[:, axis] += (nudge := 1e-7 * np.abs(x[:, axis]) + 1e-300)
        slopes.append((fit.predicted(nudged, fit.at) - values) / nudge[:, None])
    jacobian = np.stack(slopes, axis=1)
    lengths = np.linalg.norm(jacobian, axis=2)
    jacobian = np.nan_to_num(jacobian / lengths[..., None], posinf=0, neginf=0)
    normal = jacobian @ jacobian.swapaxes(1, 2) + damping[:, None, None] * np.eye(x.shape[1])
    moves = np.linalg.solve(normal, jacobian @ (fit.measured - values)[..., None])[..., 0]
    return np.nan_to_num(moves / lengths, posinf=0, neginf=0)


def _range(fit: Residuals, centre: Array, axis: int) -> dict[str, float]:
    value = float(centre[axis])
    reaches = (abs(value) or 1.0) * 2.0 ** np.arange(-30, 60, 0.5)
    moved = np.tile(centre, (len(reaches), 1))
    moved[:, axis] += math.copysign(1, value) * reaches
    change = fit.predicted(moved, fit.at) - fit.predicted(centre[None], fit.at)
    enough = ~(np.sqrt((change**2).mean(axis=1)) < (fit.measured.std() or 1.0) / 2)
    reach = 4 * float(reaches[enough.argmax()]) if enough.any() else 4 * (abs(value) or 1.0)
    low, high = value - reach, value + 1.5 * reach
    if reach < 10 * abs(value):  # its sign is plain from the data
        low, high = (max(low, 0), high) if value > 0 else (low, min(high, 0))
    power = math.floor(math.log10((high - low) / 2))
    ends = math.floor(low / 10.0**power), math.ceil(high / 10.0**power)
    return {key: float(f"{end}e{power}") for key, end in zip(("from", "to"), ends, strict=True)}
