"""What random search looks like."""

from lionviz.core import Array, Drawing, Phase, Role, marks

ROLES = {"sample": Role("random point", "circle", "blue", member=True)}

PHASES = {
    "sample": Phase("Sampling", "Fresh points are drawn anywhere, and only the best is kept.")
}


def sample(x: Array) -> Drawing:
    yield marks.points("sample", x)
