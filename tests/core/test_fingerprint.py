import pytest

from lionviz.core.fingerprint import file_digest

SOURCE = '''"""A module."""
from . import steps

class Walk:
    def step(self, x, *, size=0.5):
        """One step."""
        names = {None: "é𐿠", **steps.NAMES}
        return f"{x!r:>{size}} " f"and {names[None]}", x[1:], lambda y=None: y - size
'''


def digest(text, suffix=".py"):
    return file_digest(suffix, text.encode())


def test_every_python_gives_the_same_digest():
    """A new value would make every stored run stale."""
    assert digest(SOURCE).startswith("dbb5079197c3")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("One step.", "A step, in other words."),
        ('"""A module."""', "# A comment."),
        ("\n", "\r\n"),
        ("    ", "\t"),
        ("y - size", "(\n(y) -\nsize)"),
        ("0.5", "5e-1"),
        ('"é𐿠"', "u'é𐿠'"),
    ],
)
def test_wording_and_layout_do_not_count(old, new):
    assert old in SOURCE
    assert digest(SOURCE.replace(old, new)) == digest(SOURCE)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("0.5", "0.6"),
        ("0.5", "'0.5'"),
        ("y - size", "size - y"),
        ("y - size", "y + size"),
        ("[1:]", "[:1]"),
        ("y=None", "y=0"),
        ("*, ", ""),
        ("from .", "from .."),
        ("and", "or"),
        ("        return", "    return"),
        ("class Walk:", "class Walk"),
    ],
)
def test_any_change_of_meaning_counts(old, new):
    assert digest(SOURCE.replace(old, new)) != digest(SOURCE)


def test_data_counts_without_its_layout():
    assert digest('{"a":1}', ".json") == digest('{\r\n "a": 1}', ".json") != digest("{", ".json")
    assert digest("1\n2\n", ".txt") == digest("1\r\n2", ".txt") != digest("1\n3\n", ".txt")
    assert digest("1\n", ".mat") != digest("1\r\n", ".mat")
