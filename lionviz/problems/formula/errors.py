"""How a mistake in a formula is told."""

import re

_LONG_NAME = re.compile(r"(\w{30})\w+")


class FormulaError(ValueError):
    """A mistake in a formula. `position` counts characters from 0."""

    def __init__(self, problem: str, text: str = "", position: int = 0, advice: str = "") -> None:
        self.position = position
        before, after = text[max(0, position - 20) : position], text[position : position + 20]
        excerpt = f"{'…' * (position > 20)}{before}►{after}{'…' * (len(text) > position + 20)}"
        excerpt = "".join(each if each.isprintable() else " " for each in excerpt)
        place = f" at character {position + 1}: {excerpt}" if text else "."
        problem, advice = (_LONG_NAME.sub(r"\1…", words) for words in (problem, advice))
        super().__init__(f"{problem}{place}{f' ({advice})' if advice else ''}")


class DimensionError(FormulaError):
    """A formula does not fit the dimension. It may fit one of `others`."""

    def __init__(self, problem: str, text: str = "", position: int = 0, *others: int) -> None:
        super().__init__(problem, text, position)
        self.others = others
