"""What every algorithm, problem and page is built from."""

from lionviz.core import marks
from lionviz.core.algorithm import Algorithm, Case, Phase, Role
from lionviz.core.arrays import Array, Ints, Mask
from lionviz.core.constraints import Assessment, Constraint
from lionviz.core.curve import Curve
from lionviz.core.marks import Drawing
from lionviz.core.parameter import Parameter
from lionviz.core.population import Population
from lionviz.core.problem import ObjectiveError, Problem
from lionviz.core.recording import Frame, Recording
from lionviz.core.scenario import Scenario
from lionviz.core.search import Search

__all__ = [
    "Algorithm",
    "Array",
    "Assessment",
    "Case",
    "Constraint",
    "Curve",
    "Drawing",
    "Frame",
    "Ints",
    "Mask",
    "ObjectiveError",
    "Parameter",
    "Phase",
    "Population",
    "Problem",
    "Recording",
    "Role",
    "Scenario",
    "Search",
    "marks",
]
