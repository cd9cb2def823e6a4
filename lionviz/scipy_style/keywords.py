"""What to say to a keyword that scipy's optimizers have, and `minimize` has not."""

from collections.abc import Iterable

from lionviz.core import Algorithm

_ADVICE = {
    "maxiter maxiters max_iter niter iters": (
        "Pass budget, which counts objective calls, or params={'iterations': ...}."
    ),
    "maxfev maxfun max_nfev maxfevals": "Pass budget, which counts objective calls.",
    "popsize pop_size": (
        "Pass params={'population': ...}, which counts individuals and is no multiplier."
    ),
    "tol atol ftol xtol gtol xatol fatol": (
        "There is no tolerance: a run spends its budget, unless a callback returns True."
    ),
    "workers": "A run uses one process. For speed, pass vectorized=True; sweep has workers.",
    "polish minimizer_kwargs no_local_search": (
        "There is none: to polish the result, pass its x to scipy.optimize.minimize."
    ),
    "disp verbose iprint": "There is none: to see progress, print from a callback.",
    "rng random_state": "Pass seed, a whole number.",
    "strategy": "Choose an algorithm; algorithm='de' has params={'base': ...}.",
    "mutation": "With algorithm='de', pass params={'weight': ...}.",
    "recombination": "With algorithm='de', pass params={'crossover_rate': ...}.",
    "init": "There is none: the first points are uniform, apart from x0.",
    "updating": "There is none: each algorithm has its own order of updates.",
    "jac hess hessp": "There is none: no algorithm here takes your derivatives.",
    "options": "Pass budget and seed as keywords, and an algorithm's parameters in params={...}.",
    "method": "Pass algorithm, a name from lionviz.list_algorithms().",
    "return_all": "The result's curve has each improvement, and record=True keeps the frames.",
}
_BY_KEYWORD = {name: advice for names, advice in _ADVICE.items() for name in names.split()}


def refuse_foreign(names: Iterable[str], algorithm: Algorithm) -> None:
    """Refuses the algorithm's parameters and scipy's keywords, each with where it belongs."""
    parameters = {parameter.name for parameter in algorithm.parameters}
    faults = [
        f"{name} is a parameter of {algorithm.name}: pass it in params={{...}}."
        if name in parameters
        else f"{name} is not an argument here. {_BY_KEYWORD[name]}"
        for name in names
        if name in parameters or name in _BY_KEYWORD
    ]
    if faults:
        raise ValueError("\n".join(faults))
