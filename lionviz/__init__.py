"""Metaheuristics that can be watched. `minimize` is the place to start.

The names here are imported on first use, so that the command can deal with Ctrl-C before NumPy and
the rest are loaded.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from lionviz import api as api
    from lionviz.api import get_problem, list_algorithms, list_problems, method, minimize, run
    from lionviz.core import (
        ObjectiveError,
        Parameter,
        Phase,
        Problem,
        Recording,
        Role,
        Scenario,
        Search,
        marks,
    )
    from lionviz.plugins import PluginError, algorithm, load_plugin, problem
    from lionviz.problems.custom import DefinitionError, load_problem
    from lionviz.problems.formula import FormulaError
    from lionviz.studies.comparison import compare
    from lionviz.studies.engine import run_study
    from lionviz.studies.run_sweep import sweep

__all__ = [
    "DefinitionError",
    "FormulaError",
    "ObjectiveError",
    "Parameter",
    "Phase",
    "PluginError",
    "Problem",
    "Recording",
    "Role",
    "Scenario",
    "Search",
    "algorithm",
    "compare",
    "get_problem",
    "list_algorithms",
    "list_problems",
    "load_plugin",
    "load_problem",
    "marks",
    "method",
    "minimize",
    "problem",
    "run",
    "run_study",
    "sweep",
]

_NAMES_BY_MODULE = {
    "api": "get_problem list_algorithms list_problems method minimize run",
    "core": "ObjectiveError Parameter Phase Problem Recording Role Scenario Search marks",
    "plugins": "PluginError algorithm load_plugin problem",
    "problems.custom": "DefinitionError load_problem",
    "problems.formula": "FormulaError",
    "studies.comparison": "compare",
    "studies.engine": "run_study",
    "studies.run_sweep": "sweep",
}
# The manual reaches into these, as in lionviz.studies.engine.outcomes.
_INNER_MODULES = {"api": "api", "problems": "problems", "studies": "studies.engine"}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> Any:
        if name in _INNER_MODULES:
            import_module(f"lionviz.{_INNER_MODULES[name]}")
            return import_module(f"lionviz.{name}")
        for module, names in _NAMES_BY_MODULE.items():
            if name in names.split():
                value = globals()[name] = getattr(import_module(f"lionviz.{module}"), name)
                return value
        raise AttributeError(f"module 'lionviz' has no attribute {name!r}")
