"""The user's own problem or fit. Its *definition* is the plain dict that its TOML file holds."""

from lionviz.problems.custom.building import ENTRY, build
from lionviz.problems.custom.definition import Definition, canonical
from lionviz.problems.custom.document import MAX_BYTES, read, write
from lionviz.problems.custom.errors import DefinitionError
from lionviz.problems.custom.examples import EXAMPLES
from lionviz.problems.custom.files import is_file_name, load_problem
from lionviz.problems.custom.measurements import Measurements, read_measurements
from lionviz.problems.custom.suggestion import suggested_variables

__all__ = [
    "ENTRY", "EXAMPLES", "MAX_BYTES", "Definition", "DefinitionError", "Measurements",
    "build", "canonical", "is_file_name", "load_problem", "read", "read_measurements",
    "suggested_variables", "write",
]  # fmt: skip
