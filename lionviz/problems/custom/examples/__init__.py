"""The problem files that ship with lionviz."""

from importlib import resources

from lionviz.problems.custom.document import read

EXAMPLES = {
    name: read(resources.files(__name__).joinpath(f"{name}.toml").read_bytes())
    for name in ("spring", "welded_beam", "drinks_can", "cooling")
}
