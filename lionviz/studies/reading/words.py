"""What the words in headers and margins mean."""

import re
from collections.abc import Sequence

from lionviz.core import checks
from lionviz.tables.margins import key

_ROLES = {
    "algorithm": "algorithm algo alg method optimizer optimiser solver approach model classifier "
    "algorithme algorithmus algoritmo",
    "problem": "problem function func fn benchmark instance dataset task problème fonction "
    "funktion problema función",
    "dim": "dim dimension dimensionality",
    "run": "run seed trial rep repeat repetition replicate fold",
    "statistic": "statistic stat metric measure criterion criteria",
    "remark": "note comment remark description type category date timestamp fmin fopt optimum "
    "range bound",
}
_ROLE_OF = {word: role for role, text in _ROLES.items() for word in text.split()}
# Each list is in order of preference.
VALUES = (
    "error",
    "fun",
    "value",
    "fitness",
    "bestfitness",
    "finalerror",
    "result",
    "score",
    "objective",
    "cost",
    "loss",
    "accuracy",
)
CENTRES = ("mean", "average", "avg", "ave", "meanerror", "median")
_STATISTICS = {*CENTRES, "best", "worst", "min", "max", "rank", "time", "p", "pvalue"}
_STATISTICS |= {"std", "sd", "stdev", "stddev", "standarddeviation", "var", "variance", "iqr"}
_SUMMARY = re.compile(
    r"((mean|average|avg|ave|overall|total|final|friedman|sum|of)*(rank(s|ing)?(sum)?)?"
    r"|median|std|sd|count|wins?|ties?|losses|w[td]l|wl[td]|winstieslosses|wintieloss|pvalues?)"
)
_TALLY = re.compile(r"[-+−–=≈~] ?/ ?[-+−–=≈~] ?/ ?[-+−–=≈~]|[-+−–=≈~]$")


def role(title: str) -> str:
    found = re.fullmatch(r"(?:test|benchmark(?=f|p))?(.+?)s?(?:name|id|no|number)?", key(title))
    return _ROLE_OF.get(found[1], "") if found else ""


def is_statistic(text: str) -> bool:
    return key(text) in _STATISTICS


def is_summary(text: str) -> bool:
    return bool(_SUMMARY.fullmatch(key(text)) if key(text) else _TALLY.match(text))


def is_problem_name(text: str) -> bool:
    classics = "sphere|rastrigin|ackley|rosenbrock|griewank|schwefel"
    return bool(re.fullmatch(rf"(cec\d*)?f\d+|{classics}", key(text)))


def chosen(choices: Sequence[str], asked: str | None, preferred: Sequence[str]) -> str:
    """The value that the user asked for, else the usual one, else the only one."""
    if asked is not None:
        return checks.known_name(asked, choices, "value")
    by_key = {key(choice): choice for choice in choices}
    usual = [by_key[word] for word in preferred if word in by_key]
    if usual or len(choices) == 1:
        return (usual or choices)[0]
    shown = ", ".join(map(checks.quoted, choices[:10]))
    raise ValueError(f"Choose the value to compare (--value) from {shown}.")
