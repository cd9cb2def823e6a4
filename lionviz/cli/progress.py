"""A study's progress on standard error: a bar on a terminal, and occasional lines in a log."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import TYPE_CHECKING

import typer
from rich import progress as bars
from rich.console import Console

from lionviz.cli import output
from lionviz.studies.engine import Progress, Tally

if TYPE_CHECKING:
    from pandas import DataFrame

SOME_FAILED = 1  # exit status
_SECONDS_BETWEEN_LINES = 5
_FAILURES_SHOWN = 5


class _Meter:
    def __init__(self) -> None:
        self.tally: Tally | None = None
        console = Console(stderr=True)
        columns = bars.BarColumn(), bars.TextColumn("{task.description}")
        self.bar = bars.Progress(
            *columns, console=console, transient=True, refresh_per_second=4, redirect_stdout=False
        )
        self.watched = console.is_interactive
        self._task = self.bar.add_task("")
        self._began = self._printed = 0.0

    def __call__(self, tally: Tally) -> None:
        now, first = time.monotonic(), self.tally is None
        self.tally = tally
        if first:
            self._began = now
        done = tally.reused + tally.computed
        text = f"{done:,} of {tally.total:,} runs"
        if tally.failed:
            text += f", {tally.failed:,} failed"
        if tally.computed:
            left = (now - self._began) / tally.computed * (tally.total - done)
            text += f", {timedelta(seconds=round(left))} left"
        if self.watched:
            self.bar.update(self._task, completed=done, total=tally.total, description=text)
            self.bar.start()
        elif done < tally.total and (first or now - self._printed > _SECONDS_BETWEEN_LINES):
            self._printed = now
            typer.echo(text, err=True)


@contextmanager
def shown(out: str | None) -> Iterator[Progress]:
    """A study's `progress` argument. It says how the study ended, after Ctrl-C too."""
    meter = _Meter()
    try:
        try:
            yield meter
        finally:
            if meter.watched:
                meter.bar.stop()
    except KeyboardInterrupt:
        if tally := meter.tally:
            advice = (
                "They are saved: the same command resumes."
                if out
                else "Nothing is saved without --out."
            )
            done = tally.reused + tally.computed
            output.complain(f"Stopped after {done:,} of {tally.total:,} runs. {advice}")
        raise
    if tally := meter.tally:
        typer.echo(f"Runs: {tally.computed:,} computed, {tally.reused:,} reused.", err=True)


def end_if_failed(table: "DataFrame") -> None:
    """Say why runs failed, if any did, and end the command with status 1."""
    if "failure" not in table:
        return
    reasons = table.failure[table.failure != ""].value_counts()
    for reason, count in reasons.head(_FAILURES_SHOWN).items():
        output.complain(f"{count:,} of {len(table):,} runs failed: {reason}")
    if others := reasons.iloc[_FAILURES_SHOWN:].sum():
        output.complain(f"{others:,} more failed for other reasons, which --csv lists.")
    raise typer.Exit(SOME_FAILED)
