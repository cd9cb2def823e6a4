"""The scorecard of all five papers."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

import streamlit as st

from lionviz.content.papers import account, evidence
from lionviz.core.words import listed, plural
from lionviz.figures import papers as figures
from lionviz.studies.reproduction import PAPERS, Row, Verdict, scorecard
from lionviz.ui.papers import method
from lionviz.ui.state.papers import PapersState, shipped
from lionviz.ui.state.url_sync import Linked
from lionviz.ui.widgets import charts

_HEIGHT = 500
_JUDGED: tuple[Verdict, ...] = ("reproduced", "better", "worse")
_GRANTED = {"paper's count": "in the paper's counting", "reconstructed": "as we reconstructed it"}


def show(state: Linked[PapersState]) -> None:
    rows = [row for paper in PAPERS for row in shipped.rows(paper)]
    findings = [finding for paper in PAPERS for finding in shipped.findings(paper)]
    charts.conclusion(f"{figures_sentence(rows)} {claims_sentence(findings)}")
    names = list(PAPERS)

    def open_paper(view: str, row: int) -> None:
        state.edit(lambda _: PapersState(names[row], view))

    left, right = st.columns([9, 4], gap="medium")
    with left:
        chart = figures.scorecard([_score(paper) for paper in names])
        charts.draw(chart, "scorecard", _HEIGHT, partial(open_paper, "plot"))
    with right:
        tiles = {
            account(paper).label: [
                figures.Tile(each.status, each.headline, each.claim.text)
                for each in shipped.findings(paper)
            ]
            for paper in names
        }
        chart = figures.claims(tiles, evidence.STATUSES)
        charts.draw(chart, "claims", _HEIGHT, partial(open_paper, "claims"))
    charts.notes(method.VERDICT_RULE, runs_sentence(rows), method.TRANSCRIBED, "Click a paper.")


def figures_sentence(rows: Sequence[Row]) -> str:
    counts = scorecard(rows)
    if not (judged := sum(counts[verdict] for verdict in _JUDGED)):
        return "No published figure has been compared with ours yet."
    return (
        f"Of {judged:,} published figures that we could compare, {counts['reproduced']:,} are "
        f"reproduced; ours is better in {counts['better']:,} and worse in {counts['worse']:,}."
    )


def claims_sentence(findings: Sequence[evidence.Finding]) -> str:
    counts = Counter(finding.status for finding in findings)
    phrases: dict[evidence.Status, tuple[str, str]] = {
        "holds": ("holds", "hold"),
        "with a proviso": ("holds with a proviso", "hold with a proviso"),
        "in part": ("holds in part", "hold in part"),
        "not reproduced": ("is not reproduced", "are not reproduced"),
    }
    parts = [f"{n} {plural(n, *verbs)}" for each, verbs in phrases.items() if (n := counts[each])]
    if undecided := len(findings) - sum(counts[status] for status in phrases):
        parts.append(f"{undecided} {plural(undecided, 'is', 'are')} undecided")
    return f"Of {len(findings)} claims, {listed(parts)}."


def runs_sentence(rows: Sequence[Row]) -> str:
    counts = sorted({row.runs for row in rows if row.runs and row.own})
    if not counts:
        return ""
    span = f"{counts[0]} to {counts[-1]}" if len(counts) > 1 else counts[0]
    return f"Each figure of ours rests on {span} runs."


def _score(paper: str) -> figures.Score:
    rows = shipped.rows(paper)
    counts = scorecard(rows)
    judged = sum(counts[verdict] for verdict in _JUDGED)
    remark = f"{counts['reproduced']:,} of {judged:,} reproduced" if judged else "none compared yet"
    granted = {_GRANTED.get(row.variant, "") for row in rows if row.own and row.main}
    if judged and len(granted) == 1:
        remark = " ".join([remark, *granted]).strip()
    return figures.Score(f"{account(paper).label} {account(paper).year}", counts, remark)
