"""The manual's examples run, its links lead somewhere, and its reference is complete.

A block opened with `sh no-run` or `python no-run` is only parsed; see docs/architecture.md.
"""

import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
import typer
from markdown_it import MarkdownIt

import lionviz
from lionviz.cli.commands import app

ROOT = Path(__file__).parents[1]
README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").glob("*.md"))]
PROGRAM = typer.main.get_command(app)
# One interpreter for a page: its plugins stay out of this one, and its imports are paid once.
RUNNER = """
import json, sys
from lionviz.cli import main

for step in json.loads(sys.argv[1]):
    print("Running", step, file=sys.stderr)
    if isinstance(step, str):
        exec(step, {"__name__": "__main__"})
    elif status := main(step):
        sys.exit(status)
print("finished")
"""


def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text("utf-8"))


def commands(block):
    """The words after `lionviz` on each line that calls it."""
    lines = block.replace("\\\n", " ").splitlines()
    calls = (re.match(r"\s*(?:\w+=\S+ )*(?:\S*/)?lionviz(?: (.*))?$", line) for line in lines)
    return [shlex.split(call[1] or "", comments=True) for call in calls if call]


def subcommand(words):
    return next((word for word in words if word in PROGRAM.commands), None)


def examples(page):
    """(Python code or a command's words, whether to run it), in the page's order."""
    for block in tokens(page):
        if block.type == "fence":
            language, *marks = block.info.split() or [""]
            if language == "python":
                yield block.content, "no-run" not in marks
            else:
                for words in commands(block.content):
                    yield words, "no-run" not in marks and subcommand(words) is not None


def links(page):
    for token in (child for block in tokens(page) for child in block.children or ()):
        if target := token.attrGet("href") or token.attrGet("src"):
            yield urlsplit(unquote(target))


def anchors(page):
    """As GitHub makes them from headings."""
    parsed = tokens(page)
    titles = (parsed[i + 1].content for i, t in enumerate(parsed) if t.type == "heading_open")
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


def pages(chosen=PAGES):
    return pytest.mark.parametrize("page", chosen, ids=lambda page: page.name)


@pages([page for page in PAGES if any(runs for _, runs in examples(page))])
def test_examples_run(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)
    steps = [step for step, runs in examples(page) if runs]
    done = subprocess.run(
        [sys.executable, "-c", RUNNER, json.dumps(steps)],
        cwd=tmp_path,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=240,  # a long example that lacks its mark must not hold up the suite
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.endswith("finished\n")


@pages([page for page in PAGES if not all(runs for _, runs in examples(page))])
def test_examples_that_are_not_run_still_parse(page):
    for step in (step for step, runs in examples(page) if not runs):
        if isinstance(step, str):
            compile(step, page.name, "exec")
            continue
        name = subcommand(step)
        split = step.index(name) if name else len(step)
        PROGRAM.make_context("lionviz", step[:split])
        if name:
            PROGRAM.commands[name].make_context(name, step[split + 1 :])


@pages()
def test_links_lead_to_a_file_and_a_heading(page):
    broken = []
    for link in (link for link in links(page) if not link.scheme):
        target = page.parent / link.path if link.path else page
        if not target.exists() or (link.fragment and link.fragment not in anchors(target)):
            broken.append(link.geturl())
    assert not broken


def test_the_readme_lists_every_page():
    assert {ROOT / link.path for link in links(README)} >= set(PAGES) - {README}


def test_the_manual_stays_short():
    assert sum(len(page.read_text("utf-8").split()) for page in PAGES) < 14_000


def test_pages_that_the_code_mentions_exist():
    folders = ("lionviz", "benchmarks", "examples", "tests")
    missing = [
        (file.name, page)
        for folder in folders
        for file in (ROOT / folder).rglob("*")
        if file.suffix in (".py", ".js", ".toml", ".md")
        for page in re.findall(r"\bdocs/[\w-]+\.md", file.read_text("utf-8"))
        if not (ROOT / page).exists()
    ]
    assert not missing


def test_the_reference_has_every_public_name_command_and_option():
    options = {
        option
        for command in (PROGRAM, *PROGRAM.commands.values())
        for parameter in command.params
        for option in parameter.opts
        if option.startswith("--")
    }
    named = re.findall(r"`([\w-]+)", (ROOT / "docs/reference.md").read_text("utf-8"))
    assert {*lionviz.__all__, *PROGRAM.commands, *options} - set(named) == set()


def test_the_credits_name_every_algorithm_with_a_source():
    credited = re.findall(r"`(\w+)`", (ROOT / "docs/credits.md").read_text("utf-8"))
    assert set(lionviz.list_algorithms()) - set(credited) == {"random"}
