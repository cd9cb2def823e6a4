"""A mistake in a definition, with the field that holds it."""

from collections.abc import Iterator
from contextlib import contextmanager

from lionviz.core.checks import quoted

_ROWS = {"variables": "Variable", "let": "Step", "constraints": "Constraint", "data": "Column"}


class DefinitionError(ValueError):
    """`section` is a top-level key, such as "minimize" or "variables", or "" for the whole file.

    `name` is the row of that section, if it has rows. `reason` is the message without the field.
    """

    def __init__(self, reason: str, section: str = "", name: str = "") -> None:
        self.reason, self.section, self.name = reason, section, name
        field = f"{_ROWS[section]} {quoted(name)}" if name else section
        super().__init__(f"{field}: {reason}" if field else reason)


@contextmanager
def blaming(section: str, name: str = "") -> Iterator[None]:
    """Any ValueError inside is a mistake in this field."""
    try:
        yield
    except DefinitionError:
        raise
    except ValueError as error:
        raise DefinitionError(str(error), section, name) from None
