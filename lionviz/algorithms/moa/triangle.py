"""MOA's structure: a queue of heads, and under the i-th a stack of Q - i atoms, itself included."""

import math

import numpy as np

from lionviz.core import Array, Ints, Mask, Population


class Triangle:
    """Atoms below a head never steer the search, so only their values are kept."""

    def __init__(self, heads: Population) -> None:
        self.q = q = len(heads)
        self._ranks = np.arange(q)
        self._places = self._ranks < q - self._ranks[:, None]
        self.columns = self._places.nonzero()[0]  # the column of each local atom in a batch
        self._first_atoms = self.columns.searchsorted(self._ranks)
        # Both arrays are indexed by column and depth, and NaN marks an empty place.
        self.values, self._batch = np.full((2, q, q), np.nan)
        self.values[:, 0] = heads.f
        self.admissions = 0  # how many global atoms have become heads

    def reprice(self, heads: Population) -> None:
        """Lower atoms have no stored point to reprice, so raise any that now beats its head."""
        self.values = np.maximum(self.values, heads.f[:, None])

    def requeue(self, heads: Population, rows: Ints) -> None:
        """Move each stack with its head. `rows` are the heads' old rows, Q or more if new."""
        survives = rows < self.q
        self.values = np.where(self._places & survives[:, None], self.values[rows % self.q], np.nan)
        self.values[:, 0] = heads.f
        self.admissions += self.q - int(np.count_nonzero(survives))

    def stack(self, heads: Population, atoms: Array, f: Array, *, heads_stay: bool) -> Mask:
        """Keep each column's best, moving `heads` in place; say which places were taken anew."""
        q = self.q
        self._batch[self._places] = f
        merged = np.concatenate((self.values, self._batch), axis=1)
        if heads_stay:
            merged[:, 0] = -math.inf
        order = merged.argsort(axis=1, kind="stable")[:, :q]
        self.values = np.where(self._places, merged[self._ranks[:, None], order], np.nan)
        new = order >= q
        if (moved := new[:, 0]).any():
            heads.x[moved] = atoms[(self._first_atoms + order[:, 0] - q)[moved]]
            heads.f[moved] = self.values[moved, 0]
        self.values[:, 0] = heads.f
        return new
