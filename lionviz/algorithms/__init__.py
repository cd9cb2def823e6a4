"""One folder per algorithm: `__init__.py` has its update rule, and `drawing.py` its pictures.

Every `Algorithm` that a folder's `__init__.py` defines is registered.
"""

import importlib
import pkgutil
from functools import cache

from lionviz import loading
from lionviz.core import Algorithm
from lionviz.core.checks import known_name

_FAMILIES = ("paper", "baseline", "rival")


def registry() -> dict[str, Algorithm]:
    loading.load_configured()
    return registered()


@cache
def registered() -> dict[str, Algorithm]:
    """The algorithms so far. Plugins add theirs to it."""
    found = [
        value
        for module in pkgutil.iter_modules(__path__, f"{__name__}.")
        for value in vars(importlib.import_module(module.name)).values()
        if isinstance(value, Algorithm)
    ]
    found.sort(key=lambda algorithm: (_FAMILIES.index(algorithm.family), algorithm.name))
    return {algorithm.name: algorithm for algorithm in found}


def get_algorithm(name: str) -> Algorithm:
    return registry()[known_name(name, registry(), "algorithm")]
