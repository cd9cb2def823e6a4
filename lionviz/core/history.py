"""Where a recorded run looked, how its population moved, and which phase made each gain."""

from typing import NamedTuple

import numpy as np

from lionviz.core.arrays import Array, Ints, spaced

_GOLDEN = (5**0.5 - 1) / 2
_PENDING_BATCHES = 500
_SNAPSHOTS, _SNAPSHOT_MEMBERS = 100, 20


class Sample(NamedTuple):
    calls: Ints  # counted from 1
    x: Array


class Snapshot(NamedTuple):
    """The population in every variable, as shares of each one's range."""

    nfev: int
    best: Array | None
    members: Array


class History:
    """Every point evaluated or, past `capacity` of them, an even `share`."""

    def __init__(self, capacity: int) -> None:
        self.capacity = capacity
        self.share = 1.0
        # After each of these counts of calls, gains belong to that phase until the next.
        self.gainers: list[tuple[int, str]] = []
        # At even spaces, which a large population's frames are too few for.
        self.snapshots: list[Snapshot] = []
        self._spacing = 1
        self._parts: list[Sample] = []
        self._pending: list[Array] = []
        self._calls = self._sampled_calls = 0

    def add(self, phase: str, points: Array, gained: bool) -> None:
        if gained and (not self.gainers or self.gainers[-1][1] != phase):
            self.gainers.append((self._calls, phase))
        self._pending.append(points.copy())
        self._calls += len(points)
        waiting = self._calls - self._sampled_calls
        if len(self._pending) >= _PENDING_BATCHES or waiting > self.capacity // 4:
            self.close()

    @property
    def wants_snapshot(self) -> bool:
        return not self.snapshots or self._calls >= self.snapshots[-1].nfev + self._spacing

    def add_snapshot(self, best: Array | None, members: Array) -> None:
        kept = members[spaced(len(members), _SNAPSHOT_MEMBERS)].astype(np.float16)
        self.snapshots.append(Snapshot(self._calls, best, kept))
        # The spacing grows with the run, and the earlier ones are thinned to match it.
        self._spacing = max(1, 2 * self._calls // _SNAPSHOTS)
        if len(self.snapshots) > _SNAPSHOTS:
            latest = {each.nfev // self._spacing: each for each in self.snapshots}
            self.snapshots = list(latest.values())

    def close(self) -> None:
        """Takes the waiting batches into the sample. A run ends with this."""
        if not self._pending:
            return
        calls = np.arange(self._sampled_calls, self._calls) + 1
        self._parts.append(_thinned(Sample(calls, np.concatenate(self._pending)), self.share))
        self._pending, self._sampled_calls = [], self._calls
        if sum(len(part.calls) for part in self._parts) > self.capacity:
            whole, self.share = self.within(self.capacity)
            self._parts = [whole]

    def within(self, capacity: int) -> tuple[Sample, float]:
        """The sample, halved until it has at most so many points, and its share of the calls."""
        sample, share = self.sample(), self.share
        while len(sample.calls) > max(capacity, 1):
            sample = _thinned(sample, share := share / 2)
        return sample, share

    def sample(self) -> Sample:
        parts = self._parts or [Sample(np.empty(0, dtype=int), np.empty((0, 0)))]
        return Sample(*map(np.concatenate, zip(*parts, strict=True)))

    @property
    def nbytes(self) -> int:
        points = sum(part.x.nbytes + part.calls.nbytes for part in self._parts)
        return points + sum(2 * each.members.nbytes for each in self.snapshots)


def _thinned(sample: Sample, share: float) -> Sample:
    """Taking every 16th call could pick the same individual in every iteration."""
    kept = (sample.calls - 1) * _GOLDEN % 1 < share
    return Sample(sample.calls[kept], sample.x[kept])
