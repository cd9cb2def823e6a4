"""What each phase of LAPO and ELAPO looks like."""

import math
from typing import Any, NamedTuple

import numpy as np

from lionviz.algorithms.shared_drawing import by_role, subset
from lionviz.core import Array, Drawing, Ints, Mask, Phase, Population, Role, marks, words


class DownwardStep(NamedTuple):
    average: Array
    partners: Ints
    scaled_partners: Array
    sign: Array


ROLES = {
    "point": Role("test point", "circle", "blue", member=True),
    "best": Role("best", "star", "gold", size=1.6, member=True),
    "worst": Role("worst", "wedge", "red", size=1.2, member=True),
    "replaced": Role("was the worst", "wedge", "red", size=1.2, member=True),
    "partner": Role("partner", "square", "pink", size=1.1, member=True),
    "opposite": Role("mirrored point", "diamond", "green", size=1.1, member=True),
    "average": Role("average", "ring", "violet", size=1.7),
    "centre": Role("box centre", "plus", "ink", size=1.2),
    "origin": Role("origin", "plus", "ink", size=1.2),
    "image": Role("mirror image", "ring", "pink"),
    "rejected": Role("rejected", "cross", "grey", size=0.6),
    "probe": Role("probe", "diamond", "violet", size=0.9, in_turn=True),
    "branch": Role("accepted", "line", "orange", size=1.2),
    "trigger": Role("trigger distance", "dashed", "violet"),
    "zone": Role("landing zone", "area", "sky"),
    "partner_zone": Role("", "area", "pink"),
    "along": Role("", "line", "green"),
    "against": Role("", "line", "red"),
    "stroke": Role("", "line", "ink"),
    "sight": Role("", "dashed", "grey"),
}

PHASES = {
    "average": Phase("Average", "The points' average replaces the worst point if it is better."),
    "mirror": Phase(
        "Quasi-opposition",
        "A few points are copied to between the centre and their mirror image; the worst drop out.",
    ),
    "downward": Phase(
        "Downward leader",
        "Each point tries a step set by the arrow from its partner's shaded box to the average.",
    ),
    "upward": Phase(
        "Upward leader", "Every point tries a step the way that leads from the worst to the best."
    ),
    "dimensional": Phase(
        "Dimensional search",
        "The best point tries a step away from the worst on one axis at a time, keeping each gain.",
    ),
}


def start(points: Population) -> Drawing:
    yield from by_role(points, "point", worst=points.f.argmax(), best=points.f.argmin())


def average(
    points: Population, mean: Array, worst: int, replaced: bool, radius: float | None
) -> Drawing:
    best = points.f.argmin()
    if radius is not None:
        yield marks.circle("trigger", mean, radius)
    yield marks.points("average", mean)
    special: dict[str, Any] = {"replaced" if replaced else "worst": worst, "best": best}
    yield from by_role(points, "point", **special)
    if radius is not None:
        distance = math.dist(mean, points.x[best])
        gap, trigger = f"The best is {words.number(distance)} from it", words.number(radius)
        yield marks.Note(
            f"{gap}, within the trigger distance of {trigger}: the points have gathered, "
            "so some are mirrored."
            if distance < radius
            else f"{gap}, beyond the trigger distance of {trigger}: the points are spread out, "
            "so none is mirrored."
        )


def mirror(points: Population, pool: Population, parents: Array, centre: Array) -> Drawing:
    count = len(points)
    kept = np.isin(pool.ids, points.ids)
    new = np.arange(len(pool)) >= count
    parent = parents[np.abs(parents - centre).sum(axis=1).argmax()]  # The longest line is clearest.
    image = 2 * centre - parent
    yield marks.boxes("zone", centre, image)
    yield marks.segments("sight", parent, image)
    yield marks.points("centre", centre)
    yield marks.points("image", image)
    yield marks.points("rejected", pool.x[~kept], pool.ids[~kept], faded=True)
    joined = kept & new
    yield from subset("point", pool, kept & ~new)
    yield from subset("opposite", pool, joined, origin=parents[kept[count:]])
    yield marks.Gauge("Mirrored points kept", joined.sum(), len(parents))


def downward(points: Population, x: Array, f: Array, step: DownwardStep) -> Drawing:
    mean, partners, scaled_partners, sign = step
    accepted = f < points.f
    # A partner that does not move is preferred, because it is still at the corner of its box.
    shown = _clearest(points.x, x, accepted & ~accepted[partners])
    before, partner, worse = points.x[shown], partners[shown], sign[shown, 0] > 0
    reach = before + sign[shown] * (mean - scaled_partners[shown])
    origin = np.zeros_like(mean)
    yield marks.boxes("partner_zone", origin, points.x[partner])
    yield marks.boxes("zone", before, reach)
    yield marks.arrows("stroke", scaled_partners[shown], mean)
    yield marks.arrows("along" if worse else "against", before, reach)
    yield marks.points("origin", origin)
    yield marks.points("average", mean)
    yield from _trials("Downward steps kept", points, x, accepted, partner=partner)
    verdict, way = ("worse", "along") if worse else ("no worse", "against")
    yield marks.Note(
        f"This partner is {verdict} than the average, so the step goes {way} the arrow."
    )


def upward(points: Population, x: Array, f: Array, stroke: Array, scale: float) -> Drawing:
    accepted = f < points.f
    best, worst = points.f.argmin(), points.f.argmax()
    before = points.x[_clearest(points.x, x, accepted)]
    yield marks.boxes("zone", before, before + stroke)
    yield marks.arrows("stroke", points.x[worst], points.x[best])
    yield marks.arrows("along", before, before + stroke)
    yield from _trials("Upward steps kept", points, x, accepted, worst=worst, best=best)
    yield marks.Gauge("Step factor S", scale, 1, f"{scale:.2f}")


def dimensional(points: Population, best: int, worst: int, before: Array, tried: Array) -> Drawing:
    after = points.x[best]
    # Probe j starts from the outcome of the probes before it.
    starts = np.where(np.tri(len(after), k=-1, dtype=bool), after, before)
    probes = starts.copy()
    np.fill_diagonal(probes, tried)
    gained = after != before
    for role, axes in (("sight", ~gained), ("branch", gained)):
        if axes.any():
            yield marks.segments(role, starts[axes], probes[axes])
    yield marks.points("probe", probes)
    yield from by_role(points, "point", worst=worst, best=best)
    yield marks.Gauge("Axis steps kept", gained.sum(), len(gained))


def _clearest(before: Array, x: Array, preferred: Mask) -> int:
    """The row with the longest step, among the preferred ones if there are any."""
    return np.lexsort((np.abs(x - before).sum(axis=1), preferred))[-1]


def _trials(label: str, points: Population, x: Array, accepted: Mask, **special: Any) -> Drawing:
    """The population once it has taken the accepted rows of `x`."""
    kept = accepted.nonzero()[0]
    if len(kept):
        yield marks.segments("branch", points.x.take(kept, 0), x.take(kept, 0))
    if len(kept) < len(x):
        yield marks.points("rejected", x.compress(~accepted, 0), faded=True)
    yield from by_role(points, "point", at=np.where(accepted[:, None], x, points.x), **special)
    yield marks.Gauge(label, len(kept), len(x))
