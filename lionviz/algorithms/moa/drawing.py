"""What each phase of the Multivariant Optimization Algorithm looks like."""

from typing import NamedTuple

import numpy as np

from lionviz.algorithms.moa.triangle import Triangle
from lionviz.core import Array, Drawing, Ints, Mask, Phase, Population, Role, Search, marks


class QueueUpdate(NamedTuple):
    rivals: Population  # the Q old heads, and then the Q global atoms
    kept: Ints  # the rows of the best Q, best first
    dropped: Ints


ROLES = {
    "head": Role("head of a column", "circle", "blue", size=1.2, member=True),
    "global": Role("global atom", "diamond", "ink", size=1.2, member=True),
    "admitted": Role("admitted", "star", "gold", size=2.0, member=True),
    "rejected": Role("rejected", "diamond", "grey", size=0.9, member=True),
    "evicted": Role("evicted head", "cross", "red", size=1.3),
    "local": Role("local atom", "dot", "blue", size=1.15, member=True),
    "neighbourhood": Role("neighbourhood", "area", "blue", size=0.8),
    "move": Role("head's move", "line", "ink"),
}

PHASES = {
    "global": Phase("Global search", "New atoms are thrown at random over the whole box."),
    "queue": Phase(
        "Queue update", "A global atom that beats a head is admitted; the worst head goes."
    ),
    "local": Phase(
        "Local search", "Each head tries atoms in its own box; better heads get more tries."
    ),
}


def start(heads: Population, triangle: Triangle, as_printed: bool) -> Drawing:
    yield _heads(heads)
    yield _table(triangle, True)
    yield _admissions(0, 0)
    if as_printed:
        yield marks.Note(
            "This is MOA as the paper prints it, in which a better local atom never becomes a head."
        )
    else:
        yield marks.Note(
            "This is a reconstruction: MOA as the paper prints it misses the published results."
        )


def scatter(heads: Population, newcomers: Population, triangle: Triangle) -> Drawing:
    yield _heads(heads)
    yield marks.points("global", newcomers.x, newcomers.ids)
    yield _table(triangle, False)


def queue(update: QueueUpdate, triangle: Triangle, iteration: int) -> Drawing:
    (rivals, kept, dropped), q = update, triangle.q
    heads, new, evicted = rivals[kept], kept >= q, rivals[dropped[dropped < q]]
    yield _rejected(update)
    yield marks.points("head", heads.x[~new], heads.ids[~new], group=np.flatnonzero(~new))
    if new.any():
        yield marks.points("evicted", evicted.x, evicted.ids)
        yield marks.points("admitted", heads.x[new], heads.ids[new], group=np.flatnonzero(new))
    yield _table(triangle, new[:, None])
    yield _admissions(triangle.admissions, iteration * q)
    yield marks.Note(
        f"This time {new.sum() or 'none'} of the {q} global atoms got in.",
        milestone=bool(new.any()),
    )


def local(
    search: Search,
    update: QueueUpdate,
    heads: Population,
    atoms: Array,
    triangle: Triangle,
    new: Mask,
) -> Drawing:
    centres, columns = update.rivals.x[update.kept], triangle.columns
    reach = search.settings["radius"] * search.width
    lower, upper = np.fmax(centres - reach, search.lower), np.fmin(centres + reach, search.upper)
    moved = (heads.x != centres).any(axis=1)
    yield marks.boxes("neighbourhood", lower, upper, group=np.arange(len(heads)))
    if moved.any():
        yield marks.arrows("move", centres[moved], heads.x[moved])
    yield _rejected(update)  # They stay on screen, so that the camera keeps the whole box in view.
    yield _heads(heads)
    yield marks.points("local", atoms, origin=centres[columns], group=columns)
    yield _table(triangle, new)
    if moved.any():
        yield marks.Note(f"{moved.sum()} of the {len(heads)} heads moved to a better atom.")


def _heads(heads: Population) -> marks.Mark:
    return marks.points("head", heads.x, heads.ids, group=np.arange(len(heads)))


def _rejected(update: QueueUpdate) -> marks.Mark:
    rejected = update.rivals[update.dropped[update.dropped >= len(update.kept)]]
    return marks.points("rejected", rejected.x, rejected.ids, faded=True)


def _table(triangle: Triangle, new: Mask | bool) -> marks.Table:
    filled = ~np.isnan(triangle.values)
    lit = np.broadcast_to(new, filled.shape)
    return marks.table(
        "The triangle: heads on top",
        [column[cells] for column, cells in zip(triangle.values, filled, strict=True)],
        [column[cells] for column, cells in zip(lit, filled, strict=True)],
    )


def _admissions(admitted: int, tried: int) -> marks.Gauge:
    return marks.Gauge("Admitted", admitted, tried, f"{admitted:,} of {tried:,}")
