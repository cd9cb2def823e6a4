"""Shortest routes: by steps between neighbouring cells, and at any angle."""

import math
from typing import Any

import numpy as np

from lionviz.core.arrays import Array, Ints, Mask
from lionviz.problems.paths.grid import Cell

MAX_WORK = 40_000_000  # array elements that the any-angle search may visit: about a second
_OCTILE_EXCESS = math.sqrt(4 - 2 * math.sqrt(2))  # largest ratio of stepped to straight length
_MOST_PULLED = 5000  # bends
_NUDGE = 1e-6  # a route passes a corner this far outside it


def step_distances(blocked: Mask, sources: list[Cell]) -> tuple[Array, Ints]:
    """From each source to each cell, by 8-neighbour steps that cut no corner; and predecessors."""
    free = ~blocked
    square = free[:-1, :-1] & free[:-1, 1:] & free[1:, :-1] & free[1:, 1:]
    return _spread(free[:, :-1] & free[:, 1:], free[:-1] & free[1:], square, sources)


def pulled_route(blocked: Mask, predecessors: Ints, goal: Cell) -> Array:
    """The route that `step_distances` found from one source, less the bends that can be skipped."""
    width = predecessors.shape[1]
    cells = [goal[1] * width + goal[0]]
    while (before := predecessors.flat[cells[-1]]) >= 0:
        cells.append(before)
    route = np.column_stack(np.divmod(cells[::-1], width)[::-1]).astype(float)
    route = route[np.r_[True, np.diff(route, 2, axis=0).any(axis=1), True]]
    if len(route) > _MOST_PULLED:
        return route
    kept = [0]
    while len(ahead := route[kept[-1] + 1 : kept[-1] + 65]):
        seen, _ = _visible(blocked, route[kept[-1]] + 0.5, ahead.T + 0.5)
        kept.append(kept[-1] + 1 + seen.nonzero()[0].max(initial=0))
    return route[kept]


def any_angle_route(blocked: Mask, start: Cell, goal: Cell, at_most: float) -> Array | None:
    """A* over the walls' convex corners, where a shortest route bends. None if over MAX_WORK."""
    walls = np.pad(blocked, 1, constant_values=True)
    nw, ne, sw, se = (
        part.astype(np.int8)
        for part in (walls[:-1, :-1], walls[:-1, 1:], walls[1:, :-1], walls[1:, 1:])
    )
    y, x = (nw + ne + sw + se == 1).nonzero()
    outward = np.array([(nw + sw - ne - se)[y, x], (nw + ne - sw - se)[y, x]])

    # Lower bounds on the way from the start and to the goal; each is 0.71 from its cell's corner.
    free = ~walls
    across, down = free[:-1, 1:-1] | free[1:, 1:-1], free[1:-1, :-1] | free[1:-1, 1:]
    behind, ahead = _spread(across, down, ~blocked, [start, goal])[0][:, y, x] / _OCTILE_EXCESS - 1
    behind = np.maximum(behind, np.hypot(x - 0.5 - start[0], y - 0.5 - start[1]))
    ahead = np.maximum(ahead, np.hypot(x - 0.5 - goal[0], y - 0.5 - goal[1]))
    useful = behind + ahead <= at_most + 1e-6

    # Nodes 0 and 1 are the start and the goal. Cells start at integers here.
    nodes = np.column_stack([np.add(start, 0.5), np.add(goal, 0.5), np.array([x, y])[:, useful]])
    outward = np.column_stack([np.zeros((2, 2)), outward[:, useful]])
    nudged, slant = nodes + _NUDGE * outward, outward[0] * outward[1]
    ahead = np.r_[0, 0, ahead[useful]]
    so_far, queue = np.full((2, len(ahead)), np.inf)
    so_far[0] = queue[0] = 0
    parent = np.zeros(len(ahead), dtype=int)
    work = 0
    while (here := int(queue.argmin())) != 1:
        if work > MAX_WORK or queue[here] == np.inf:
            return None
        queue[here] = np.inf
        dx, dy = nodes - nodes[:, here, None]
        through = so_far[here] + np.sqrt(dx * dx + dy * dy)
        tangent = (dx * dy * slant <= 0) & (dx * dy * slant[here] <= 0)
        better = (through < so_far - 1e-9) & (through + ahead <= at_most + 1e-6)
        (others,) = (tangent & better).nonzero()
        seen, effort = _visible(blocked, nudged[:, here], nudged[:, others])
        others = others[seen]
        so_far[others], parent[others] = through[others], here
        queue[others] = through[others] + ahead[others]
        work += effort + len(ahead) + 4000
    route = [1]
    while route[-1]:
        route.append(parent[route[-1]])
    return nodes.T[route[::-1]] - 0.5


def _visible(blocked: Mask, eye: Array, targets: Array) -> tuple[Mask, int]:
    """Which targets a straight line reaches, and how many crossings that took to decide.

    Every cell on a line borders one of the grid lines that it crosses along its longer axis.
    """
    offset = targets - eye[:, None]
    steep = np.abs(offset[1]) > np.abs(offset[0])
    run, rise = np.where(steep, offset[::-1], offset)
    u, v = np.where(steep, eye[::-1, None], eye[:, None])
    u_stride, v_stride = np.where(steep, [[blocked.shape[1]], [1]], [[1], [blocked.shape[1]]])
    count = np.abs(np.floor(u + run) - np.floor(u))
    first, direction, slope = np.floor(u) + (run > 0), np.sign(run), rise / run
    seen = np.ones(len(run), dtype=bool)
    done, effort = 0, 0
    # In stretches that grow, because most lines end at a wall nearby.
    while len(live := (seen & (count > done)).nonzero()[0]):
        crossings = np.arange(done, 4 * done + 8)[:, None]
        line = first[live] + direction[live] * np.minimum(crossings, count[live] - 1)
        height = v[live] + (line - u[live]) * slope[live]
        after = line.astype(np.intp) * u_stride[live]
        for side in (-_NUDGE / 8, _NUDGE / 8):  # both, so that no line slips between two corners
            cell = after + (height + side).astype(np.intp) * v_stride[live]
            seen[live] &= ~(blocked.take(cell) | blocked.take(cell - u_stride[live])).any(axis=0)
        done, effort = 4 * done + 8, effort + line.size
    return seen, effort


def _spread(across: Mask, down: Mask, diagonal: Mask, sources: list[Cell]) -> tuple[Any, Any]:
    """Dijkstra on a lattice, given which of its edges are open."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    height, width = across.shape[0], down.shape[1]
    index = np.arange(height * width, dtype=np.int32).reshape(height, width)
    edges = [
        (index[:, :-1][across], 1, 1.0),
        (index[:-1][down], width, 1.0),
        (index[:-1, :-1][diagonal], width + 1, math.sqrt(2)),
        (index[:-1, 1:][diagonal], width - 1, math.sqrt(2)),
    ]
    tails = np.concatenate([tail for tail, _, _ in edges])
    heads = np.concatenate([tail + stride for tail, stride, _ in edges])
    lengths = np.concatenate([np.full(len(tail), length) for tail, _, length in edges])
    graph = csr_array((lengths, (tails, heads)), shape=(index.size, index.size))
    origins = [index[y, x] for x, y in sources]
    distances, before = dijkstra(graph, directed=False, indices=origins, return_predecessors=True)
    return distances.reshape(-1, height, width), before.reshape(-1, height, width)
