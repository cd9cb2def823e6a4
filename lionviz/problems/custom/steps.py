"""The named steps of `[let]`, which every other formula of a problem may use."""

import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from lionviz.core import Array, checks
from lionviz.problems import formula
from lionviz.problems.custom.errors import blaming
from lionviz.problems.formula.names import WORD, DeclaredNames


class Steps:
    """`names` are the `inputs` and then the steps: the columns of what `extended` returns."""

    def __init__(self, inputs: Sequence[str], let: Mapping[str, str | float]) -> None:
        self.inputs, self.names = tuple(inputs), (*inputs, *let)
        self._formulas: dict[str, formula.Formula] = {}
        self._last: tuple[Array, Array] | None = None
        for place, name in enumerate(self.names):
            with blaming("let" if place >= len(inputs) else "variables", name):
                if name in self.names[:place]:
                    raise ValueError("A variable or a column already has this name.")
                DeclaredNames(self.names[: place + 1])
        for place, (name, text) in enumerate(let.items(), len(inputs)):
            with blaming("let", name):
                # Later names are declared too, so that a step named e is never taken for 2.718.
                step = self._formulas[name] = self.parse(text if isinstance(text, str) else "0")
                if late := [used for used in step.used if used in self.names[place:]]:
                    shown = checks.quoted(late[0])
                    raise ValueError(f"It uses {shown}, but a step can use only those above it.")
        self._constants = {name: value for name, value in let.items() if not isinstance(value, str)}

    def parse(self, text: str) -> formula.Formula:
        return formula.parse(text, names=self.names)

    def objective(self, text: str) -> formula.Formula:
        """It may open with a name of its own, as in `cost = ...` or `f(x, y) = ...`."""
        head = re.match(rf"({WORD.pattern})\s*(\([\w\s,]*\)\s*)?=(?!=)", text)
        if head and head[1] not in self.names:
            text = " " * head.end() + text[head.end() :]  # a mistake keeps its place
        return self.parse(text)

    def inputs_of(self, formulas: Iterable[formula.Formula]) -> list[str]:
        """The inputs on which any of the formulas depends, directly or through steps."""
        needed = {name for each in formulas for name in each.used}
        for name, step in reversed(self._formulas.items()):
            if name in needed:
                needed.update(step.used)
        return [name for name in self.inputs if name in needed]

    def blank(self, rows: int) -> Array:
        """A table for `complete`. Its columns lie in one piece each, as formulas read them."""
        return np.zeros((rows, len(self.names)), order="F")

    def complete(self, table: Array) -> Array:
        """Fill in the steps' columns, once those of the inputs are there."""
        for column, (name, step) in enumerate(self._formulas.items(), len(self.inputs)):
            table[:, column] = self._constants[name] if name in self._constants else step(table)
        return table

    def extended(self, x: Array) -> Array:
        """The last batch is kept, since the objective and every constraint ask for it in turn."""
        if not self._formulas:
            return x
        last = self._last  # read once, since threads share a problem
        if last is None or not np.array_equal(last[0], x):
            table = self.blank(len(x))
            table[:, : len(self.inputs)] = x
            last = self._last = table[:, : len(self.inputs)], self.complete(table)
        return last[1]
