"""LPOA's lions, and the rows that each pride, sex and hunting job takes among them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lionviz.core import Array, Ints, Mask, Population

CHASER, WINGER, CHEATER = range(3)
TEAM = 3  # A hunting team has one female for each job.


@dataclass(slots=True)
class Lions:
    x: Array  # where each is
    memory: Population  # p: the best point that each has visited
    pride: Ints
    female: Mask

    def __getitem__(self, rows: Ints) -> "Lions":
        return Lions(self.x[rows], self.memory[rows], self.pride[rows], self.female[rows])

    def __add__(self, other: "Lions") -> "Lions":
        return Lions(
            np.concatenate((self.x, other.x)),
            self.memory + other.memory,
            np.concatenate((self.pride, other.pride)),
            np.concatenate((self.female, other.female)),
        )

    def ranked(self) -> "Lions":
        """A copy in the order of `Roster`; ties keep their order."""
        return self[np.lexsort((self.memory.f, self.female, self.pride))]

    def move(self, rows: Ints, x: Array, f: Array) -> Mask:
        """Move these lions, whatever they find; say which found a new best point."""
        self.x[rows] = x
        better = f < self.memory.f[rows]
        improved = rows[better]
        self.memory.x[improved], self.memory.f[improved] = x[better], f[better]
        return better


class Hunt(NamedTuple):
    """One row per female: she goes from `origin` to `aim`, between `corner` and `corner + span`."""

    origin: Array
    team: Ints
    prey: Array
    corner: Array
    span: Array
    aim: Array
    straight: bool


def fitted(population: int, prides: int, males: int) -> tuple[int, int]:
    """The prides and males per pride, cut down until every pride has a team of females."""
    males = min(males, population - TEAM)
    return min(prides, population // (males + TEAM)), males


class Roster:
    """The adults' rows: pride by pride, males before females, and the best memory first."""

    def __init__(self, population: int, prides: int, males: int) -> None:
        self.prides, self.males_each = fitted(population, prides, males)

        # By pride
        self.size = _shared(population, self.prides)
        self.first = self.size.cumsum() - self.size
        females = self.size - self.males_each
        # The quota lists the first pride's males and females, then the second's, and so on.
        self.quota = np.column_stack((self.size - females, females)).ravel()
        teams = -(-females // TEAM)
        self.no_team = np.arange(teams.max()) >= teams[:, None, None]

        # By row
        self.pride = np.arange(self.prides).repeat(self.size)
        self.female = np.arange(population) - self.first[self.pride] >= self.males_each
        self.males, self.females = np.flatnonzero(~self.female), np.flatnonzero(self.female)

        # By female: the best third chase, the next are wingers and the worst cheat.
        counts = np.concatenate([_shared(count, TEAM) for count in females])
        self.job = np.tile((CHASER, WINGER, CHEATER), self.prides).repeat(counts)
        self.place_in_job = np.concatenate([np.arange(count) for count in counts])


def _shared(total: int, parts: int) -> Ints:
    """Equal shares, with the remainder going to the first ones."""
    return total // parts + (np.arange(parts) < total % parts)
