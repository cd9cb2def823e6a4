"""Try it: lionviz --plugin examples/my_problem.py"""

import numpy as np

import lionviz


@lionviz.problem(bounds=(-4, 4), x_opt=1, vectorized=True)
def ripples(x):
    """Rings of ridges around one lowest point."""
    distance = np.linalg.norm(x - 1, axis=1)
    return distance + np.sin(3 * distance) ** 2


def stress(x):
    return 600 / (x[0] * x[1] ** 2)


@lionviz.problem(
    unit="cm²",
    variables={
        "b": {"label": "Width", "unit": "cm", "choices": [2, 3, 6], "now": 6},
        "h": {"from": 1, "to": 15, "integer": True, "now": 12},
    },
    constraints={"strength": (stress, "<=", 1)},
)
def beam(x):
    return x[0] * x[1]
