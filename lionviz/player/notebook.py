"""A recorded result, which a notebook shows as the player."""

import html
from typing import Any

from scipy.optimize import OptimizeResult

from lionviz.core import Search
from lionviz.player import export


class RecordedResult(OptimizeResult):
    def __init__(self, fields: OptimizeResult, search: Search) -> None:
        super().__init__(fields)
        object.__setattr__(self, "_search", search)  # assigning it would make it one of the fields

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy is a plain result, because the search holds an objective that may not pickle."""
        return OptimizeResult, (dict(self),)

    def _repr_html_(self) -> str:
        """An iframe keeps the player's keys and styles apart from the notebook's."""
        try:
            page = export.export_html([self._search])
        except ValueError as reason:  # the landscape calls the objective where the run did not
            words = f"The player cannot be shown. {reason}\n\n{self!r}"
            return f"<pre>{html.escape(words)}</pre>"
        return (
            '<iframe title="lionviz player" sandbox="allow-scripts allow-downloads" '
            'allow="fullscreen" '
            'style="width: 100%; height: 640px; border: 0" '
            f'srcdoc="{html.escape(page)}"></iframe>'
        )
