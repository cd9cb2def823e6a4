"""Analysing 50 towers, against a bare batched solve of that size. See docs/performance.md."""

import sys
import timeit

import numpy as np

import lionviz

TOWERS = 50
TARGET = 2.0


def main() -> int:
    truss, rng = lionviz.get_problem("truss72_case2").model, np.random.default_rng(0)
    areas = rng.choice(truss.sections, (TOWERS, len(truss.group_names)))
    size = truss.nodes.size - truss.nodes[truss.supports].size
    roots = rng.standard_normal((TOWERS, size, size))
    matrices, forces = roots @ roots.mT, rng.standard_normal((size, len(truss.loads)))
    tasks = {
        "bare solve": lambda: np.linalg.solve(matrices, forces),
        "analyse": lambda: truss.analyse(areas),
        "analyse and sum violations": lambda: truss.assess(areas),
    }
    # In turns, so that a busy moment slows them all alike.
    rounds = [[timeit.timeit(task, number=10) / 10 for task in tasks.values()] for _ in range(40)]
    seconds = np.min(rounds, axis=0)
    for name, taken in zip(tasks, seconds, strict=True):
        print(f"{name:28} {taken * 1e3:6.2f} ms  {taken / seconds[0]:.2f} ×")
    print(f"Target: at most {TARGET:g} ×")
    return int(seconds[1] > TARGET * seconds[0])


if __name__ == "__main__":
    sys.exit(main())
