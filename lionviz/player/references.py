"""How the runs on screen stand to a study's numbers: its target, and its median."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from lionviz.core import Search
from lionviz.core.racers import racers
from lionviz.core.words import number
from lionviz.studies.measures import checked_target, first_hit


def describe(
    searches: Sequence[Search], view: Mapping[str, Any], computing: bool
) -> dict[str, Any]:
    """The target, the call at which each run reached it, and the same in words.

    The calls are found here, because the curve that the browser gets may have been thinned.
    """
    problem, median = searches[0].problem, view.get("median")
    target = None if view.get("target") is None else checked_target(view["target"], problem)
    hits: list[int | None] = []
    sentences = []
    if target is not None:
        calls = (first_hit(search.curve(), problem, target) for search in searches)
        hits = [int(call) if math.isfinite(call) else None for call in calls]
        missed = "not yet" if computing else "never"
        each = (
            f"{racer.title} {missed if hit is None else f'{hit:,}'}"
            for racer, hit in zip(racers(searches), hits, strict=True)
        )
        sentences.append(f"Calls to reach an error of {number(target)}: {', '.join(each)}.")
    if median is not None:
        sentences.append(
            f"This setting's median, {number(median)}, is halfway between its two middle runs."
        )
        if target is None and not computing and len(searches) == 1:
            answer = searches[0].answer()
            final = answer.fun if answer.error is None else searches[0].sign * answer.error
            if answer.feasible and math.isfinite(final):
                sentences.append(f"This run ends at {number(final)}.")
    return {"target": target, "hits": hits, "words": " ".join(sentences)}
