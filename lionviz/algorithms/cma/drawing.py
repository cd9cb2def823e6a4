"""What each phase of CMA-ES looks like."""

from typing import NamedTuple

import numpy as np

from lionviz.algorithms.cma.unit_cube import into_the_box
from lionviz.core import Array, Drawing, Phase, Population, Role, Search, marks, words


class Cloud(NamedTuple):
    """The distribution N(mean, sigma² shape), in the unit cube of the free variables."""

    mean: Array
    sigma: float
    shape: Array


ROLES = {
    "sample": Role("sample", "circle", "blue", member=True),
    "better": Role("better half", "circle", "green", size=1.2, member=True),
    "worse": Role("worse half", "cross", "grey", size=0.8, member=True),
    "mean": Role("mean", "diamond", "red", size=1.4, member=True),
    "ellipse": Role("ellipse (2σ)", "line", "red", size=1.3),
    "old_ellipse": Role("ellipse before", "dashed", "grey"),
    "shift": Role("", "line", "ink"),
}

PHASES = {
    "sample": Phase(
        "Sampling", "Points are drawn around the mean, most of them inside the ellipse."
    ),
    "adapt": Phase(
        "Adaptation",
        "The mean moves to the better half, and the ellipse stretches the way they lie.",
    ),
    "restart": Phase(
        "Restart", "The search has stalled, so it begins again from new random points."
    ),
}


def start(search: Search, scouts: Population, cloud: Cloud, restarts: int) -> Drawing:
    mean, covariance = _in_the_box(search, cloud)
    yield marks.ellipse("ellipse", mean, covariance)
    yield marks.points("sample", scouts.x, scouts.ids)
    yield marks.points("mean", mean, -1)
    opening = f"In restart {restarts}, the" if restarts else "The"
    yield marks.Note(f"{opening} best of these {len(scouts)} points becomes the mean.")


def sample(search: Search, samples: Population, cloud: Cloud) -> Drawing:
    mean, covariance = _in_the_box(search, cloud)
    yield marks.ellipse("ellipse", mean, covariance)
    yield marks.points("sample", samples.x, samples.ids, origin=mean)
    yield marks.points("mean", mean, -1)


def adapt(search: Search, samples: Population, before: Cloud, after: Cloud) -> Drawing:
    old_mean, old_covariance = _in_the_box(search, before)
    mean, covariance = _in_the_box(search, after)
    ranked, half = samples.best(), len(samples) // 2
    weights = np.log((len(samples) + 1) / 2 / np.arange(1, half + 1))
    yield marks.ellipse("old_ellipse", old_mean, old_covariance)
    yield marks.ellipse("ellipse", mean, covariance)
    yield marks.arrows("shift", old_mean, mean)
    yield marks.points("worse", ranked.x[half:], ranked.ids[half:])
    yield marks.points("better", ranked.x[:half], ranked.ids[:half], weight=weights / weights[0])
    yield marks.points("mean", mean, -1)
    factor = words.number(after.sigma / before.sigma)
    yield marks.Note(f"The step size, which scales the ellipse, is multiplied by {factor}.")


def _in_the_box(search: Search, cloud: Cloud) -> tuple[Array, Array]:
    """The mean, and the covariance whose ellipse lies two standard deviations out."""
    free = search.width > 0
    mirrored = np.floor(cloud.mean) % 2 == 1
    scale = 2 * cloud.sigma * np.where(mirrored, -1, 1) * search.width[free]
    covariance = np.zeros((search.dim, search.dim))
    covariance[np.ix_(free, free)] = scale[:, None] * cloud.shape * scale
    return into_the_box(search, cloud.mean), covariance
