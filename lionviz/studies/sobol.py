"""Sobol indices: how much of the variation between runs each parameter, and the seed, explains."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lionviz import api
from lionviz.core import Scenario, checks
from lionviz.core.algorithm import Algorithm
from lionviz.core.arrays import Array
from lionviz.core.parameter import ITERATIONS, Parameter, in_words
from lionviz.core.words import listed, plural
from lionviz.studies import sweep
from lionviz.studies.measures import ERROR_FLOOR

MIN_SAMPLES, MAX_SAMPLES = 8, 4096
FEWEST_TO_JUDGE = 32  # with fewer samples, pure noise shows an effect over 10% of the time
ALPHA = 0.05  # intervals are 95%
_RESAMPLES, _RESAMPLES_AT_ONCE = 1000, 50


class Indices(NamedTuple):
    """Shares of the response's variance, each clipped to [0, 1].

    Changing a parameter may merely send a run down another random path. That counts in its
    `total` index, which can reach `noise` with no effect on average, but not in `first`.
    """

    names: tuple[str, ...]
    first: Array  # each parameter alone
    total: Array  # with all its interactions, the seed's included
    first_interval: Array  # (k, 2)
    total_interval: Array
    noise: float  # the seed's total index: what is left when every parameter is fixed
    noise_interval: Array  # (2,)
    clear: tuple[str, ...] = ()  # those whose effect stands out from noise; largest total first
    samples: int = 0  # that the estimate rests on
    ranked: bool = False  # the response is the score's rank, not log10 of the error


@dataclass(frozen=True)
class Design:
    """Saltelli's scheme. Each sample is k + 3 runs: A, B, then A with one factor taken from B."""

    names: tuple[str, ...]
    samples: int
    scenarios: list[Scenario]  # a scenario comes twice where A and B round to the same value
    optimum_known: bool

    def indices(self, scores: ArrayLike) -> Indices | None:
        """From one score per scenario, with NaN or None for those still to run.

        It uses the first 8, 16, 32, ... samples, as far as they are complete. None if there are
        not that many, or if the response is constant.
        """
        from scipy.stats import rankdata

        given = np.asarray(scores, dtype=float)
        if given.shape != (len(self.scenarios),):
            raise ValueError(
                f"scores must hold one number for each of the {len(self.scenarios):,} scenarios, "
                f"not shape {given.shape}."
            )
        table = given.reshape(self.samples, -1)
        complete = int(np.cumprod(~np.isnan(table).any(axis=1)).sum())
        if complete < MIN_SAMPLES:
            return None
        table = table[: 2 ** (complete.bit_length() - 1)]
        ranked = not self.optimum_known or bool(np.isinf(table).any())
        if ranked:
            response = rankdata(table).reshape(table.shape)
        else:
            response = np.log10(np.maximum(table, ERROR_FLOOR))
        if not np.ptp(response[:, :2]):  # the variance is estimated from A and B alone
            return None
        return _with_intervals(self.names, response, ranked)


def design(base: Scenario, samples: int, names: Sequence[str] | None = None) -> Design:
    """Runs that vary `names` over their sliders. More samples add runs after the same first ones.

    Where two tied values clash, the parameter that declares the tie gives way.
    """
    from scipy.stats import qmc

    samples = checks.whole_number(samples, "samples", MIN_SAMPLES, MAX_SAMPLES)
    if samples.bit_count() != 1:
        raise ValueError(f"samples must be a power of 2, such as 32 or 64, not {samples}.")
    algorithm = api.get_algorithm(base.algorithm)
    factors = _factors(algorithm, names)
    problem = api.problem_of(base.problem, base.options)

    scenarios = []
    points = qmc.Sobol(2 * len(factors), rng=0).random(samples).reshape(samples, 2, -1)
    for sample, pair in enumerate(points.tolist()):
        a, b = ({p.name: _value(p, u) for p, u in zip(factors, row, strict=True)} for row in pair)
        seed_a, seed_b = base.seed + 2 * sample, base.seed + 2 * sample + 1
        mixed = [(a | {name: b[name]}, seed_a) for name in a]
        for values, seed in [(a, seed_a), (b, seed_b), *mixed, (a, seed_b)]:
            scenarios.append(sweep.varied(base, _untangled(factors, values), seed, problem))
    return Design(tuple(p.name for p in factors), samples, scenarios, problem.f_opt is not None)


def sentence(indices: Indices | None) -> str:
    """The conclusion, in plain text."""
    if indices is None:
        return "The runs so far show too little variation to say which parameter matters."
    if indices.samples < FEWEST_TO_JUDGE:
        return (
            f"{indices.samples} samples give only a rough picture. It takes at least "
            f"{FEWEST_TO_JUDGE} to say which parameter matters."
        )
    low, high = indices.noise_interval
    noise = f"The seed's luck has a hand in about {indices.noise:.0%} ({low:.0%} to {high:.0%})"
    if not indices.clear and high < 0.5:
        return (
            "The parameters matter more than luck, but it takes more samples to say which. "
            f"{noise} of the variation between runs."
        )
    if not indices.clear:
        return (
            "No single parameter has an effect that stands out from noise; more samples could "
            f"reveal one. {noise} of the variation between runs."
        )
    index = indices.names.index(indices.clear[0])
    top, *rest = map(in_words, indices.clear)
    low, high = indices.total_interval[index]
    found = (
        f"The largest clear effect is that of {top}, which has a hand in about "
        f"{indices.total[index]:.0%} ({low:.0%} to {high:.0%}) of the variation between runs."
    )
    if rest:
        found += f" {listed(rest, len(rest))} {plural(len(rest), 'matters', 'matter')} too."
    return f"{found} {noise}."


def _factors(algorithm: Algorithm, names: Sequence[str] | None) -> list[Parameter]:
    if names is None:
        return [
            p
            for p in algorithm.parameters
            if p.is_number and p is not ITERATIONS and p.name not in algorithm.restated
        ]
    factors = [algorithm.parameter(name) for name in names]
    if not factors:
        raise ValueError("Sobol indices need at least one parameter to vary.")
    for factor in factors:
        if not factor.is_number:
            raise ValueError(f"Sobol indices vary numbers, and {factor.name} is not one.")
        if factors.count(factor) > 1:
            raise ValueError(f"{factor.name} is given twice.")
    return factors


def _value(parameter: Parameter, share: float) -> float:
    """The legal value that lies `share` of the way along the slider."""
    assert parameter.slider is not None
    low, high = parameter.slider
    if parameter.log and not low:  # "off" gets one stop's share, as on the slider
        stops = parameter.stops()
        off = 1 / len(stops)
        if share < off:
            return 0
        low, share = float(stops[1]), (share - off) / (1 - off)
    whole, step = isinstance(parameter.default, int), parameter.multiple_of
    # Whole numbers reach half a step further, or the ends would come up half as often.
    start, end = (low - step / 2, high + step / 2) if whole else (low, high)
    value = start * (end / start) ** share if parameter.log else start + (end - start) * share
    rounded = step * round(value / step) if whole else float(f"{value:.4g}")
    return min(max(rounded, low), high)


def _untangled(factors: list[Parameter], values: dict[str, float]) -> dict[str, Any]:
    legal = dict(values)
    for p in factors:
        if p.above in legal:
            least = p.multiple_of * math.ceil((legal[p.above] + 1) / p.multiple_of)
            legal[p.name] = max(legal[p.name], least)
        if p.at_most in legal:
            legal[p.name] = min(legal[p.name], legal[p.at_most])
    return {p.name: p.check(legal[p.name]) for p in factors}


def _with_intervals(names: tuple[str, ...], response: Array, ranked: bool) -> Indices:
    """A percentile bootstrap over the samples. scipy's own bootstrap cannot be seeded."""
    rng, samples = np.random.default_rng(0), len(response)
    estimate = _estimates(response[None])[..., 0]
    resampled = np.concatenate(
        [
            _estimates(response[rng.integers(samples, size=(_RESAMPLES_AT_ONCE, samples))])
            for _ in range(_RESAMPLES // _RESAMPLES_AT_ONCE)
        ],
        axis=-1,
    )
    first, total = estimate.clip(0, 1)
    ends = np.quantile(resampled, [ALPHA / 2, 1 - ALPHA / 2], axis=-1)
    first_interval, total_interval = np.moveaxis(ends, 0, -1).clip(0, 1)
    return Indices(
        names,
        first[:-1],
        total[:-1],
        first_interval[:-1],
        total_interval[:-1],
        float(total[-1]),
        total_interval[-1],
        _clear(names, estimate, resampled) if samples >= FEWEST_TO_JUDGE else (),
        samples,
        ranked,
    )


def _clear(names: tuple[str, ...], estimate: Array, resampled: Array) -> tuple[str, ...]:
    """A parameter with no effect has a first index of 0, and a total of at most the seed's."""

    def excess(indices: Array) -> Array:
        first, total = indices
        return np.array([first[:-1], total[:-1] - total[-1]])

    z = NormalDist().inv_cdf(1 - ALPHA / 2 / (2 * len(names)))  # Bonferroni, two-sided
    stands_out = (excess(estimate) > z * excess(resampled).std(axis=-1)).any(axis=0)
    return tuple(names[i] for i in np.argsort(-estimate[1, :-1]) if stands_out[i])


def _estimates(responses: Array) -> Array:
    """(first and total, factors, tables) from (tables, samples, runs of a sample)."""
    from scipy.stats import sobol_indices

    tables, samples, _ = responses.shape
    runs = np.moveaxis(responses, -1, 0)
    result = sobol_indices(func={"f_A": runs[0], "f_B": runs[1], "f_AB": runs[2:]}, n=samples)
    return np.reshape([result.first_order, result.total_order], (2, tables, -1)).swapaxes(1, 2)
