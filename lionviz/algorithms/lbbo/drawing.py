"""What the parts that LBBO adds to BBO look like."""

from typing import NamedTuple

import numpy as np

from lionviz.algorithms.bbo import drawing as bbo
from lionviz.algorithms.bbo.drawing import start
from lionviz.algorithms.lbbo.descent import Descent
from lionviz.algorithms.shared_drawing import cast
from lionviz.core import Array, Drawing, Ints, Phase, Population, Role, marks

MOST_PATHS = 10
MOST_SCANS = 40
_NEWCOMERS_GAUGE = "Calls to newcomers"


class Trigger(NamedTuple):
    """The two tests that may start a descent, each with its limit."""

    gain: float
    least_gain: float
    progress: float
    always_after: float


class Attempt(NamedTuple):
    """One boundary search: `slide` starts where `origin` snapped to."""

    origin: Array
    slide: list[Array]
    kept: bool


class Scan(NamedTuple):
    """One row of a grid search, after which the habitat stood at `chosen` on that axis."""

    origin: Array
    axis: int
    levels: Array
    chosen: float


ROLES = bbo.ROLES | {
    "drift": Role("", "line", "grey", size=0.5),
    "searcher": Role("searcher", "diamond", "red", size=1.3, member=True),
    "downhill": Role("descent", "line", "red", size=1.2),
    "iterate": Role("", "dot", "red", size=0.8, in_turn=True),
    "band": Role("band", "area", "orange", size=0.4),
    "band_edge": Role("band's edge", "dashed", "orange"),
    "snap": Role("snap", "line", "ink", size=1.2),
    "scan": Role("", "dashed", "violet", size=0.5),
    "probe": Role("probe", "plus", "violet", size=0.9, in_turn=True),
    "cube": Role("hypercube", "area", "violet"),
    # A member, so that the camera frames the hypercube and not the huddle at its centre.
    "sample": Role("sample", "dot", "violet", size=0.8, member=True, in_turn=True),
    "newcomer": Role("newcomer", "triangle", "green", size=1.2, member=True),
    "refused": Role("refused", "triangle", "ink", size=0.8),
    "corner": Role("corner", "ring", "orange", size=2.2),
}

PHASES = bbo.PHASES | {
    "migrate": Phase("Migration", "Poor habitats move towards good donors."),
    "descend": Phase("Descent", "The best habitats follow the slope downhill."),
    "boundary": Phase("Boundary search", "The best snap to any wall nearby, then slide downhill."),
    "grid": Phase("Grid search", "The best scan each axis in turn and jump to a better probe."),
    "hypercube": Phase(
        "Hypercube", "A small box around the best is sampled evenly, and its best points descend."
    ),
    "newcomers": Phase("Re-initialisation", "Random newcomers and two corners compete for places."),
    "restart": Phase("Restart", "All are replaced at random; only the best point is remembered."),
}


def clocks(age: int, waited: int, check_every: int, wait: int) -> Drawing:
    """The countdowns of the parts that are on; one that is off has a period of 0."""
    if check_every:
        yield marks.Gauge("Hypercube check", (age - 1) % check_every + 1, check_every)
    if wait:
        yield marks.Gauge(_NEWCOMERS_GAUGE, waited, wait)


def blend(habitats: Population, z: Array, steps: Ints, donors: Ints, shares: Array) -> Drawing:
    y = habitats.x
    moved = (z != y).any(axis=1)
    if not moved.any():
        yield from bbo.nobody_moved(habitats)
        return
    # A chain of two long steps is the easiest to read.
    first = y + shares[:, :1] * (y[donors[:, 0]] - y)
    legs = np.abs([first - y, z - first]).max(axis=2)
    shown = int(np.where(moved, np.sqrt(legs).sum(axis=0), -1).argmax())
    count = int(steps[shown])
    givers = donors[shown, : min(count, bbo.MOST_STEPS)]
    chain = [y[shown]]
    for giver, share in zip(givers, shares[shown], strict=False):
        chain.append(chain[-1] + share * (y[giver] - chain[-1]))

    moved[shown] = False
    if moved.any():
        yield marks.segments("drift", y[moved], z[moved], faded=True)
    yield marks.segments("link", chain[1:], y[givers])
    if count > len(givers):
        chain.append(z[shown])
    yield marks.arrows("step", chain[:-1], chain[1:])
    yield from bbo.migration(habitats, z, shown, givers)
    went = [f"{shares[shown, i]:.0%} of the way to rank {j + 1}" for i, j in enumerate(givers[:2])]
    yield marks.Note(f"Rank {shown + 1} went {bbo.listed(went, count)}.")


def descend(habitats: Population, descents: list[Descent], why: Trigger, calls: int) -> Drawing:
    yield from _paths([each.path for each in descents])
    yield from cast(habitats, "habitat", searcher=slice(len(descents)))
    if why.gain < why.least_gain:
        test = f"Migration gained {why.gain:.1%}, under {why.least_gain:.0%}"
    else:
        test = f"{why.progress:.0%} of the run is over, past {why.always_after:.0%}"
    moved = any(len(each.path) > 1 for each in descents)
    yield marks.Note(f"{test}; {calls:,} calls{'' if moved else ' found no way down'}.")


def boundary(
    habitats: Population, attempts: list[Attempt], lower: Array, upper: Array, reach: Array
) -> Drawing:
    if len(lower) <= 2:
        inwards = np.diag(upper - lower - reach)
        yield marks.boxes("band", lower, upper - inwards)
        yield marks.boxes("band", lower + inwards, upper)
    else:  # seen on a plane, the other axes' bands would cover everything
        yield marks.boxes("band_edge", lower + reach, upper - reach)
    snapped = [each for each in attempts if (each.origin != each.slide[0]).any()]
    for each in snapped[:MOST_PATHS]:
        yield marks.arrows("snap", each.origin, each.slide[0])
    yield from _paths([each.slide for each in attempts], ringed=False)
    if dropped := [each.slide[-1] for each in snapped if not each.kept]:
        yield marks.points("dropped", dropped, faded=True)
    yield from cast(habitats, "habitat", searcher=slice(len(attempts)))
    kept = sum(each.kept for each in attempts)
    yield marks.Note(f"Migration stalled; {len(snapped)} snapped, {kept} improved.")


def grid(habitats: Population, count: int, scans: list[Scan]) -> Drawing:
    rows = []
    for scan in scans[:MOST_SCANS]:
        points = np.tile(scan.origin, (len(scan.levels) + 1, 1))
        points[:, scan.axis] = [*scan.levels, scan.chosen]
        rows.append(points)
    if rows:
        yield marks.segments(
            "scan", [row.min(axis=0) for row in rows], [row.max(axis=0) for row in rows]
        )
        yield marks.points("probe", np.concatenate([row[:-1] for row in rows]))
    for scan, row in zip(scans, rows, strict=False):
        if scan.chosen != scan.origin[scan.axis]:
            yield marks.arrows("step", scan.origin, row[-1])
    yield from cast(habitats, "habitat", searcher=slice(count))
    jumps = sum(scan.chosen != scan.origin[scan.axis] for scan in scans)
    yield marks.Note(f"Migration stalled; {jumps} of {len(scans)} scans paid off.")


def hypercube(
    survivors: Population,
    chosen: Population,
    sample: Array,
    descents: list[Descent],
    lower: Array,
    upper: Array,
    error: float,
    gate: float,
) -> Drawing:
    yield marks.boxes("cube", lower, upper)
    refused = chosen[~np.isin(chosen.ids, survivors.ids)]
    if len(refused):
        yield marks.points("dropped", refused.x, refused.ids, faded=True)
    yield marks.points("sample", sample)
    yield from _paths([each.path for each in descents])
    yield from cast(survivors, "habitat", searcher=np.isin(survivors.ids, chosen.ids))
    yield marks.Note(f"Stalled at an error of {error:.2g}, under {gate:.3g}.")


def newcomers(
    habitats: Population, arrivals: Population, survivors: Population, waited: int, wait: int
) -> Drawing:
    for role, group in (("refused", arrivals), ("dropped", habitats)):
        out = group[~np.isin(group.ids, survivors.ids)]
        if len(out):
            yield marks.points(role, out.x, out.ids, faded=True)
    yield marks.points("corner", arrivals.x[-2:])
    admitted = np.isin(survivors.ids, arrivals.ids)
    yield from cast(survivors, "habitat", newcomer=admitted)
    yield marks.Gauge(_NEWCOMERS_GAUGE, waited, wait)
    yield marks.Note(f"Due after {wait:,} calls; {admitted.sum()} of {len(arrivals)} got in.")


def restart(old: Population, fresh: Population, age: int) -> Drawing:
    yield marks.points("dropped", old.x, old.ids, faded=True)
    yield from start(fresh)
    yield marks.Note(f"Generation {age} gained nothing.")


def _paths(paths: list[list[Array]], *, ringed: bool = True) -> Drawing:
    moving = [path for path in paths[:MOST_PATHS] if len(path) > 1]
    for path in moving:
        yield marks.path("downhill", path)
    if moving:
        yield marks.points("iterate", [x for path in moving for x in path[1:]])
    if moving and ringed:
        yield marks.points("origin", [path[0] for path in moving])
