"""scipy's keywords in `minimize`, and `lionviz.method`, beside scipy's own behaviour."""

import inspect
import pickle
import re
from collections import Counter

import numpy as np
import pytest
from scipy import optimize, sparse
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

import lionviz
from lionviz import ObjectiveError, Problem, api
from lionviz.core import Constraint

BOX = [(-5, 5)] * 2


def bowl(x):
    return (x**2).sum(axis=-1)


def above_line(x):
    return x[..., 0] + x[..., 1] - 1


HALF_PLANE = {"type": "ineq", "fun": above_line}


def minimize(fun=bowl, bounds=BOX, **more):
    usual = {"algorithm": "de", "budget": 200, "params": {"population": 20}}
    return lionviz.minimize(fun, bounds, **usual | more)


def spy(function, seen):
    def spied(x):
        seen.extend(map(tuple, np.atleast_2d(x)))
        return function(x)

    return spied


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("args", [(2.0,), [2.0], 2.0, np.array([2.0])])
def test_args_reach_the_objective(args, vectorized):
    result = minimize(lambda x, c: bowl(x - c), args=args, vectorized=vectorized, budget=800)
    assert result.x == pytest.approx([2, 2], abs=0.02)


@pytest.mark.parametrize("fun", [bowl, "x^2 + y^2"])
def test_x0_is_the_first_call_and_counts(fun):
    result = minimize(fun, x0=[1, -2], budget=1)
    assert (result.x.tolist(), result.fun, result.nfev) == ([1, -2], 5, 1)
    assert result.scenario is None  # It could not repeat this run.


def test_integers_lie_inside_the_bounds_and_x0_is_rounded():
    seen = []
    result = minimize(spy(bowl, seen), [(0.3, 3.7), (-1, 1)], integrality=[1, 0], x0=[0.4, 0.5])
    assert seen[0] == (1, 0.5)
    assert {x for x, _ in seen} == {1, 2, 3}
    assert result.x[0] == 1 and result.x[1] % 1


def test_a_named_problem_loses_an_optimum_that_may_be_ruled_out():
    for more in ({"integrality": True}, {"constraints": HALF_PLANE}):
        assert minimize("sphere", None, dim=2, shift=1, **more).error is None
    assert minimize("sphere", None, dim=2, x0=[0, 0]).error == 0


@pytest.mark.parametrize(
    "constraints",
    [
        HALF_PLANE,
        [{"type": "INEQ", "fun": lambda x, c: c + above_line(x) - 3, "args": (3,), "jac": None}],
        LinearConstraint([1, 1], 1),
        LinearConstraint(sparse.csr_array([[1, 1], [1, -1]]), [1, -9], [4, np.inf]),
        NonlinearConstraint(lambda x: [-above_line(x), x[..., 0]], -np.inf, [0, 4]),
        NonlinearConstraint(lambda x: np.stack([x[..., 0], x[..., 1]], axis=-1), 0.5, 3),
        (Bounds(0.5, np.inf),),
    ],
)
def test_each_form_of_constraint_gives_the_same_minimum(constraints):
    result = minimize(constraints=constraints, vectorized=True, budget=1500)
    assert (result.success, result.maxcv) == (True, 0)
    assert result.fun == pytest.approx(0.5, rel=0.02)
    one_by_one = minimize(constraints=constraints)
    assert one_by_one.fun == minimize(constraints=constraints, vectorized=True).fun


@pytest.mark.parametrize(
    "line", [{"type": "eq", "fun": above_line}, LinearConstraint([1, 1], 1, 1)]
)
def test_an_equality_holds_from_both_sides_and_maxcv_is_its_residual(line):
    result = minimize(lambda x: bowl(x - 2), constraints=line, vectorized=True, budget=4000)
    assert result.success and result.fun == pytest.approx(4.5, rel=0.01)
    assert result.maxcv == pytest.approx(abs(above_line(result.x)), abs=1e-12)


def test_violations_are_those_that_scipy_reports_at_the_same_point():
    constraints = [
        NonlinearConstraint(lambda x: [x[0], x[1], x[0] * x[1]], [3, -9, 7], [4, 0.5, 7]),
        LinearConstraint([1, 1], ub=9),
    ]
    point = [(1, 1), (1, 1)]
    theirs = optimize.differential_evolution(
        bowl, point, constraints=constraints, maxiter=0, polish=False
    )
    ours = minimize(bounds=point, constraints=constraints)
    assert not ours.success and not theirs.success
    assert [each.tolist() for each in ours.constr] == [each.tolist() for each in theirs.constr]
    assert ours.maxcv == ours.constr_violation == pytest.approx(theirs.maxcv)


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("x0", [None, [2, 2]])
def test_a_constraint_is_called_once_for_each_point(x0, vectorized):
    points, judged = [], []
    limits = NonlinearConstraint(spy(lambda x: x, judged), 0.5, [3, 4])
    more = {"x0": x0, "vectorized": vectorized, "callback": lambda x, convergence: None}
    result = minimize(spy(bowl, points), constraints=limits, **more)
    assert result.nfev == len(points) == 200
    # Without x0, one point more tells how many values the function has.
    assert Counter(judged[x0 is None :]) == Counter(points)


def test_constraints_join_a_formula_or_a_problems_own():
    right = Constraint("right", lambda x: (x[:, 0], 2), ">=")
    own = minimize(Problem("own", bowl, BOX, constraints=[right]), None, constraints=Bounds(1, 9))
    assert own.x[0] >= 2 and own.x[1] >= 1
    assert above_line(minimize("x^2 + y^2", constraints=HALF_PLANE).x) >= 0


@pytest.mark.parametrize("fun", [bowl, "x^2 + y^2"])
def test_the_constraint_rule_changes_the_run(fun):
    rules = ("feasible_first", "rising_penalty")
    # Both rules may rank these points alike, but ECBO also uses their values.
    run = {"constraints": HALF_PLANE, "algorithm": "ecbo", "budget": 600}
    found = [minimize(fun, constraint_rule=rule, **run) for rule in rules]
    assert found[0].fun != found[1].fun
    assert found[0].fun == minimize(fun, **run).fun


def test_a_problem_with_its_own_assess_reports_maxcv():
    first = lionviz.minimize("truss52", algorithm="random", budget=1)
    violation = lionviz.get_problem("truss52").assess(first.x[None]).violation[0]
    assert first.maxcv == violation > 0


@pytest.mark.parametrize(
    ("fun", "vectorized", "cause"),
    [
        (lambda x: 1 / 0, False, "Constraint 2 raised ZeroDivisionError at x = "),
        (lambda x: None, False, "Constraint 2 must return real numbers, but returned None at x = "),
        (lambda x: x[0] > 1, False, "not a comparison"),
        (lambda x: x[x > 0], False, "must always return as many values"),
        (lambda x: x.sum(axis=0), True, "along axis=1"),
        (lambda x: x.sum(), True, "for each row, but returned the shape ()"),
    ],
)
def test_a_constraints_failure_is_reported_like_the_objectives(fun, vectorized, cause):
    with pytest.raises(ObjectiveError, match=re.escape(cause)) as failure:
        minimize(constraints=[HALF_PLANE, {"type": "ineq", "fun": fun}], vectorized=vectorized)
    assert failure.value.x.shape[-1] == 2


@pytest.mark.parametrize(("sides", "cause"), [(lambda x: x[9, 9], "raised"), (bowl, "must return")])
def test_a_problems_own_constraint_is_checked_too(sides, cause):
    with pytest.raises(ObjectiveError, match=f"The constraint 'mine' {cause}"):
        minimize(Problem("own", bowl, BOX, constraints=[Constraint("mine", sides)]), None)


def test_an_undefined_constraint_is_not_met():
    root = {"type": "ineq", "fun": lambda x: np.sqrt(x[0] - 1)}
    assert minimize(constraints=root).x[0] >= 1


def test_a_callback_follows_every_iteration_and_changes_nothing():
    results, pairs = [], []
    result = minimize(callback=lambda intermediate_result: results.append(intermediate_result))
    minimize(callback=lambda x, convergence=None: pairs.append((x.tolist(), convergence)))
    assert [each.nit for each in results] == list(range(1, result.nit + 1))
    assert pairs == [(each.x.tolist(), each.convergence) for each in results]
    assert all(each.fun == bowl(each.x) for each in results)
    assert result.success and results[-1].fun == result.fun == minimize().fun


def test_convergence_passes_one_when_the_values_agree_within_a_hundredth():
    seen = []
    minimize(lambda x: bowl(x) + 1, budget=1000, callback=lambda x, c: seen.append(c))
    assert seen[0] < 1 < seen[-1]


def raises_stop(intermediate_result):
    raise StopIteration


@pytest.mark.parametrize("callback", [lambda x, convergence: True, raises_stop])
def test_a_callback_stops_the_run_as_it_stops_scipys(callback):
    theirs = optimize.differential_evolution(bowl, BOX, callback=callback, polish=False, rng=0)
    ours = minimize(callback=callback)
    assert (ours.success, ours.message, ours.nit) == (theirs.success, theirs.message, theirs.nit)
    assert ours.nfev == 40 and ours.fun == bowl(ours.x)


@pytest.mark.parametrize("algorithm", api.list_algorithms())
def test_no_algorithm_goes_on_after_a_stop(algorithm):
    calls = []

    def stop(intermediate_result):
        calls.append(intermediate_result.nfev)
        return True

    result = lionviz.minimize("sphere", dim=2, algorithm=algorithm, callback=stop)
    assert calls == [result.nfev] and not result.success


def test_a_callbacks_own_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        minimize(callback=lambda x: 1 / 0)


def test_the_method_plugs_into_scipy():
    method, seen = pickle.loads(pickle.dumps(lionviz.method("de", budget=50))), []
    result = optimize.minimize(
        lambda x, c: bowl(x - c),
        [3, 3, 3],
        args=1.0,
        bounds=Bounds(-5, 5),
        constraints={"type": "ineq", "fun": lambda x: x[0] - 2},
        method=method,
        callback=seen.append,
        options={"budget": 1500, "params": {"population": 20}},
    )
    assert (result.success, result.status, result.nfev) == (True, 0, 1500)
    assert result.x == pytest.approx([2, 1, 1], abs=0.05)
    assert seen[-1].tolist() == result.x.tolist()


def test_the_method_says_what_it_lacks_or_ignores():
    def solve(**more):
        return optimize.minimize(bowl, [1, 1], method=lionviz.method("de", budget=200), **more)

    with pytest.raises(ValueError, match="needs bounds"):
        solve()
    with pytest.raises(ValueError, match=r"maxiter .* budget"):
        solve(bounds=BOX, options={"maxiter": 5})
    with pytest.warns(RuntimeWarning, match="does not use jac"):
        solve(bounds=BOX, jac=lambda x: 2 * x)
    assert solve(bounds=BOX, callback=raises_stop).status == 99
    with pytest.raises(ValueError, match="Did you mean 'elapo'"):
        lionviz.method("elappo")


@pytest.mark.parametrize("fun", [bowl, "x^2 + y^2"])
def test_every_keyword_of_scipys_is_taken_or_gets_advice(fun):
    theirs = {
        name
        for solver in (optimize.differential_evolution, optimize.minimize)
        for name in inspect.signature(solver).parameters
    }
    for name in theirs - {"func", *inspect.signature(lionviz.minimize).parameters}:
        with pytest.raises(ValueError, match=rf"^{name} is not an argument here\. \w"):
            minimize(fun, **{name: 1})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"fun": "x + y", "args": (1,)}, "args is for your own function"),
        ({"x0": [1, 2, 3]}, "x0 must have a value for each variable: 2, not 3"),
        ({"x0": [[1, 2]]}, "x0 must have a value for each variable"),
        ({"x0": [1, 6]}, "x0[1] is 6, outside its bounds"),
        ({"x0": [np.nan, 0]}, "x0[0] is nan"),
        ({"integrality": [0, 2]}, "True or False"),
        ({"integrality": [0, 1, 1]}, "2, not 3"),
        ({"integrality": True, "bounds": [(0.2, 0.8)]}, "none lies from 0.2 to 0.8"),
        ({"constraints": above_line}, "Constraint 1 must be a LinearConstraint"),
        ({"constraints": "x + y >= 1"}, "Constraint 1 must be a LinearConstraint"),
        ({"constraints": {"fun": above_line}}, "needs the 'type' 'ineq'"),
        ({"constraints": {"type": "eq"}}, "needs a function"),
        ({"constraints": HALF_PLANE | {"arg": 1}}, "has the key 'arg'"),
        ({"constraints": LinearConstraint([1, 1, 1], 0)}, "A has the shape (1, 3)"),
        ({"constraints": NonlinearConstraint(bowl, [0, 0], 1)}, "gives 1 value"),
        ({"constraints": NonlinearConstraint(bowl, 2, 1)}, "can never hold"),
        ({"constraints": Bounds(0, 1, keep_feasible=True)}, "keep_feasible"),
        ({"constraints": NonlinearConstraint(lambda x: np.ones(1001), 0, 2)}, "at most 1,000"),
        ({"fun": "truss52", "bounds": None, "constraints": HALF_PLANE}, "cannot be added"),
        ({"constraint_rule": "fixed_penalty"}, "has no constraints"),
        ({"callback": 3}, "callback must be a function"),
        ({"callback": lambda: None}, "callback must take"),
    ],
)
def test_a_mistake_names_its_cause(arguments, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        minimize(**arguments)


@pytest.mark.parametrize(
    "bounds",
    [(np.full(2, -4.0), np.full(2, 4.0)), ([-4, -2], [4, 2]), ([0, 0, 0], [1, 2, 3])],
)
@pytest.mark.parametrize("fun", [bowl, "x^2 + y^2"])
def test_lower_and_upper_bounds_are_not_misread_as_pairs(fun, bounds):
    with pytest.raises(ValueError, match=r"lower and upper bounds, pass list\(zip"):
        minimize(fun, bounds)


def test_pairs_stay_the_meaning():
    assert minimize(bounds=[(-4, -4), (3, 4)]).x[0] == -4
    assert minimize(bounds=Bounds([-4, 4], [-4, 4])).x.tolist() == [-4, 4]
    with pytest.raises(ValueError, match="would fix both"):
        minimize(Problem("own", bowl, ([0, 0], [1, 1])), None)


@pytest.mark.parametrize("bounds", [[(1, 5)], (1, 5), Bounds(1, 5)])
def test_one_pair_serves_every_variable(bounds):
    assert minimize("x^2 + y^2", bounds).fun == minimize("x^2 + y^2", [(1, 5)] * 2).fun
    assert len(minimize(bowl, bounds, dim=3).x) == len(minimize(bowl, bounds, x0=[2] * 3).x) == 3


@pytest.mark.parametrize("dim", [19, 20])
def test_points_as_columns_are_refused_even_in_a_square_batch(dim):
    def by_columns(x):
        return (x**2).sum(axis=0)

    box = [(-5, 5)] * dim
    for arguments in ((by_columns, box), (Problem("own", by_columns, box), None)):
        with pytest.raises(ObjectiveError, match="points as columns"):
            minimize(*arguments, vectorized=True)


def test_telling_rows_from_columns_costs_no_call_and_changes_no_run():
    seen, box = [], [(-5, 5)] * 20
    result = minimize(spy(bowl, seen), box, vectorized=True)
    assert len(seen) == result.nfev == 200
    assert result.fun == minimize(bowl, box).fun
