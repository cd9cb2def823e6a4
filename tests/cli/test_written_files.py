"""No command loses a user's file, whether through a wrong name or a full disk."""

import contextlib
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from lionviz.cli import files, main
from lionviz.core import saving
from lionviz.studies.reproduction import samples

SAMPLES = Path(__file__).parents[1] / "samples"
EXPORT = "export de sphere --budget 60 --out"
SWEEP = "sweep de sphere --budget 60 --runs 1 --workers 1"
COMPARE = "compare --algorithms de,pso --problems sphere --budget 60"
posix = pytest.mark.skipif(
    os.name != "posix", reason="It needs links, devices and resource limits."
)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def old(name, content=b"mine"):
    Path(name).write_bytes(content)
    return Path(name)


@contextlib.contextmanager
def room_for(size):
    """The system refuses to let any file grow past `size` bytes, as a full disk would."""
    import resource

    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "dont_write_bytecode", True)  # an import would save a truncated .pyc
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
        try:
            yield
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize(
    ("command", "name"),
    [
        (f"{SWEEP} --csv", "thesis.docx"),
        (f"{COMPARE} --csv", "notes.db"),
        (f"{COMPARE} --latex", "refs.bib"),
        ("compare --algorithms de --bias centre --csv", "Results.XLSX"),
        ("reproduce moa --table 3 --problem F1 --csv", ".bashrc"),
        (EXPORT, "mine.py"),
    ],
)
def test_a_file_of_another_kind_is_refused_before_any_run(command, name, capsys):
    file = old(name)
    assert main([*shlex.split(command), name]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert name in line and "--force" in line
    assert file.read_bytes() == b"mine"
    assert list(Path().iterdir()) == [file]


@pytest.mark.parametrize(
    ("words", "content"),
    [("a.HTML", b"mine"), ("a.txt", b"mine"), ("a.py", b""), ("a.py --force", b"mine")],
)
def test_an_earlier_page_an_empty_file_and_a_forced_one_are_replaced(words, content):
    file = old(words.split()[0], content)
    assert main(shlex.split(f"{EXPORT} {words}")) == 0
    assert file.read_bytes().startswith(b"<!doctype html>")
    assert list(Path().iterdir()) == [file]


def test_a_table_is_replaced_unless_it_is_a_study_by_another_name():
    files.require_writable("--csv", old("runs.csv").name, force=False)
    files.require_writable("--latex", old("table.tex").name, force=False)
    shutil.copy(SAMPLES / "study_v1.sqlite", "runs.csv")
    with pytest.raises(ValueError, match="overwrite a database"):
        files.require_writable("--csv", "runs.csv", force=False)
    with pytest.raises(ValueError, match="also the --out file"):
        files.require_writable("--csv", "runs.csv", force=True, out="runs.csv")


@posix
def test_a_link_is_judged_by_its_target_and_stays_a_link():
    file = old("mine.py")
    file.chmod(0o640)
    Path("page.html").symlink_to(file)
    with pytest.raises(ValueError, match=r"overwrite a \.py file"):
        files.require_writable("--out", "page.html", force=False)
    saving.save("page.html", b"new")
    assert Path("page.html").is_symlink()
    assert (file.read_bytes(), file.stat().st_mode & 0o777) == (b"new", 0o640)


@posix
def test_a_full_disk_leaves_the_old_page(capsys):
    file = old("demo.html")
    with room_for(10_000):
        status = main([*shlex.split(EXPORT), file.name])
    assert status == 2
    assert "Cannot write --out 'demo.html'" in capsys.readouterr().err
    assert (file.read_bytes(), list(Path().iterdir())) == (b"mine", [file])


@posix
@pytest.mark.parametrize("linked", [False, True])
def test_a_full_disk_leaves_the_old_table_and_the_old_measurements(linked):
    file, measured = old("old.txt"), samples.load(SAMPLES / "reproduction_v1.json")
    if linked:
        os.link(file, "twin.txt")
    for write in (
        lambda: files.write("--csv", file.name, b"row\n" * 100),
        lambda: samples.save(measured, file),
    ):
        with pytest.raises(ValueError, match="Cannot write"), room_for(20):
            write()
        assert [path.read_bytes() for path in Path().iterdir()] == [b"mine"] * (1 + linked)
    saving.save(file, b"ok")
    assert [path.read_bytes() for path in Path().iterdir()] == [b"ok"] * (1 + linked)


@posix
@pytest.mark.parametrize(
    ("flags", "complaint"), [("--csv old.csv", "Cannot write --csv"), ("", "temporary folder")]
)
def test_a_disk_that_is_full_already_is_named_before_any_run(flags, complaint, capsys, monkeypatch):
    file = old("old.csv")
    monkeypatch.setattr(tempfile, "tempdir", None)
    with room_for(0):
        status = main(shlex.split(f"{SWEEP} {flags}"))
    [line] = capsys.readouterr().err.splitlines()
    assert status == 2 and complaint in line
    assert file.read_bytes() == b"mine"


@posix
def test_a_table_can_follow_other_output_in_a_stream(capfd):
    os.write(1, b"before\n")
    files.require_writable("--csv", "/dev/stdout", force=False)
    files.write("--csv", "/dev/stdout", b"row\n")
    assert capfd.readouterr().out == "before\nrow\n"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="It needs Linux's full device.")
def test_output_sent_to_a_full_disk_gives_one_line():
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "lionviz", "list"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    [line] = done.stderr.splitlines()
    assert done.returncode == 2 and "No space left" in line
