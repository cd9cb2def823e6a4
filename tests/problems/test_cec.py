"""The CEC suites where the reference points do not reach: all over the box, and at its oddities."""

import math
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

from lionviz import get_problem
from lionviz.problems import cec
from lionviz.problems.cec import basics, cec2011, cec2014, cec2015
from lionviz.problems.cec.blend import Blend, BlendParts
from lionviz.problems.cec.cec2015 import FUNCTIONS, Composition
from lionviz.problems.cec.instances import Instance
from lionviz.problems.functions import scalable

needs_minionpy = pytest.mark.skipif(not find_spec("minionpy"), reason="minionpy is not installed.")


def all_over(bounds, centres=()):
    """Uniform points, corners, and points on and near each centre."""
    rng = np.random.default_rng(0)
    lower, upper = np.transpose(bounds)
    centres = np.reshape(centres, (-1, len(lower)))
    return np.vstack(
        [
            rng.uniform(lower, upper, (40, len(lower))),
            np.where(rng.random((8, len(lower))) < 0.5, lower, upper),
            *(centres + scale * rng.normal(size=centres.shape) for scale in (0, 1e-3, 1)),
        ]
    )


def test_the_suites_are_complete():
    groups = [entry.group for entry in cec.entries()]
    sizes = {"CEC2005": 25, "CEC2011": 22, "CEC2014": 30, "CEC2015": 15, "Composition (CF)": 6}
    assert {group: groups.count(group) for group in groups} == sizes


def test_listing_loads_no_data(fresh_python):
    code = """
import sys, lionviz
opened = []
sys.addaudithook(lambda event, args: event == "open" and opened.append(str(args[0])))
lionviz.list_problems()
opened = [p for p in opened if not p.endswith("entry_points.txt")]  # the search for plugins
print([p for p in opened if p.endswith((".gz", ".txt", ".mat"))], "minionpy" in sys.modules)
"""
    assert fresh_python(code) == "[] False"


@pytest.mark.parametrize(
    ("name", "dim"),
    [("cec2005/f1", 20), ("cec2011/f1", 2), ("cf/f1", 30)]
    + [(f"cec2014/f{number}", 2) for number in (17, 18, 19, 20, 21, 22, 29, 30)]
    + [(f"cec2015/f{number}", 2) for number in (6, 7, 8, 10, 13)],
)
def test_a_missing_dimension_is_refused_by_name(name, dim):
    with pytest.raises(ValueError, match=f"{name} has no dimension {dim}"):
        get_problem(name, dim)


@pytest.mark.parametrize("suite", [cec2011, cec2014])
def test_without_minionpy_building_says_so(suite, monkeypatch):
    suite._build.cache_clear()
    monkeypatch.setitem(sys.modules, "minionpy", None)
    with pytest.raises(ValueError, match="needs the package minionpy"):
        get_problem(next(suite.entries()).name)


@needs_minionpy
def test_threads_agree_with_one_thread():
    def values(name):
        problem = get_problem(name, noise=False)
        return problem(all_over(problem.bounds)).tolist()

    names = ["cec2005/f24", "cec2011/f11", "cec2014/f23", "cec2014/f30", "cec2015/f15"] * 4
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(values, names)) == [values(name) for name in names]


def test_a_large_batch_keeps_its_order_and_its_noise():
    problem = get_problem("cec2005/f4", 50)
    points = np.random.default_rng(0).uniform(-100, 100, (1001, 50))
    rng = np.random.default_rng(1)
    one_by_one = [problem(x, rng) for x in points]
    assert problem(points, np.random.default_rng(1)) == pytest.approx(one_by_one, rel=1e-12)


class TestCec2005:
    @pytest.mark.parametrize(("number", "level"), [(4, 0.4), (17, 0.2)])
    def test_noise_multiplies_the_error(self, number, level):
        problem = get_problem(f"cec2005/f{number}")
        points = all_over(problem.bounds)
        factor = 1 + level * abs(np.random.default_rng(3).standard_normal(len(points)))
        error = problem(points, np.random.default_rng(3)) - problem.f_opt
        assert error == pytest.approx((problem.function(points) - problem.f_opt) * factor)

    @pytest.mark.parametrize("number", [24, 25])
    def test_noise_in_one_part_adds_less_than_it_would_to_all(self, number):
        problem = get_problem(f"cec2005/f{number}")
        points = all_over(problem.bounds)
        draws = abs(np.random.default_rng(3).standard_normal(len(points)))
        quiet = problem.function(points)
        share = (problem(points, np.random.default_rng(3)) - quiet) / (0.1 * draws * (quiet - 260))
        assert np.all((share > 0) & (share < 0.5))

    @pytest.mark.parametrize(("number", "start"), [(7, [0, 600]), (25, [2, 5])])
    def test_the_start_box_leaves_the_optimum_out(self, number, start):
        problem = get_problem(f"cec2005/f{number}")
        assert problem.start_bounds.tolist() == [start] * 10
        assert problem.x_opt.min() < start[0]

    def test_ties_round_away_from_zero(self):
        ties = np.array([-1.25, -0.75, -0.25, 0.25, 0.74, 0.75, 1.25])
        assert scalable.in_halves(ties, centre=9).tolist() == [-1.5, -1, -0.5, 0.5, 0.5, 1, 1.5]
        stepped = basics.noncontinuous_schaffer(np.array([[0.49, -1.25, 0.5]]))
        assert stepped == scalable.expanded_schaffer(np.array([[0.49, -1.5, 0.5]]))

    def test_f23_is_f21_in_steps_except_near_the_optimum(self):
        smooth, stepped = get_problem("cec2005/f21", 2), get_problem("cec2005/f23", 2)
        near = smooth.x_opt[0] + 0.49
        assert stepped([-4.25, 4.25]) == smooth([-4.5, 4.5])
        assert stepped([near, 4.25]) == smooth([near, 4.5])

    def test_weights_that_underflow_become_equal(self):
        centres = np.arange(10.0)[:, None]
        mix = Blend(BlendParts([scalable.sphere] * 10, [1] * 10), centres, None)
        expected = np.mean([2000 * (1000 - k) ** 2 / 25 + 100 * k for k in range(10)])
        assert mix(np.array([[1000.0]])) == pytest.approx([expected])


@needs_minionpy
class TestCec2011:
    def test_the_boxes_are_the_official_ones(self):
        def box(number):
            return get_problem(f"cec2011/f{number}").bounds.tolist()

        assert box(2)[2:7] == [[0, math.pi], [-4, 4], [-4, 4], [-4, 4], [-4.25, 4.25]]
        assert box(2)[-3:] == [[-6, 6]] * 3
        assert box(3) == [[0.6, 0.9]]
        assert box(12)[8:11] + box(12)[-1:] == [[20, 80], [55, 55], [150, 470], [55, 55]]
        assert box(21)[:2] == [[1900, 2300], [2.5, 4.05]]

    @pytest.mark.parametrize("number", range(11, 21))
    def test_points_are_rounded_to_four_decimals_with_halves_upwards(self, number):
        problem = get_problem(f"cec2011/f{number}")
        whole = np.floor(problem.bounds.mean(axis=1))
        tie = whole + 1 / 32  # .03125 exactly, which half-to-even would take down
        assert problem(tie) == problem(whole + 0.0313) != problem(whole + 0.0312)
        assert problem(whole + 4e-5) == problem(whole)

    def test_only_the_departures_carry_a_caveat(self):
        assert [n for n in range(1, 23) if get_problem(f"cec2011/f{n}").caveat] == [4, 5, 6]

    def test_where_there_is_no_value_it_is_infinite(self):
        tersoff = get_problem("cec2011/f5")
        values = tersoff(np.random.default_rng(0).uniform(-4, 4, (50, 30)))
        assert np.isposinf(values).any()
        assert not np.isnan(values).any()
        cassini = get_problem("cec2011/f22")
        middle = cassini.bounds.mean(axis=1)
        batch = [-middle, middle, middle * np.nan]  # the first has negative flight times
        assert cassini(batch).tolist() == [np.inf, cassini(middle), np.inf]

    def test_a_short_row_never_reaches_the_compiled_code(self):
        with pytest.raises(ValueError, match="6 coordinates"):
            get_problem("cec2011/f1").function(np.zeros((1, 5)))


class TestCec2015:
    # CEC2014's number: the same function in CEC2015's terms. Between them they hold every formula.
    IN_CEC2014 = (
        *zip((1, 2, 5, 9, 11, 17, 19, 21, 24, 27), FUNCTIONS[:9] + FUNCTIONS[10:11], strict=True),
        *((4, Composition((cec2015.ROS,))), (6, Composition((cec2015.WEI,)))),
        *((7, Composition((cec2015.GRI,))), (12, Composition((cec2015.KAT,)))),
        *((13, Composition((cec2015.HAP,))), (14, Composition((cec2015.HGB,)))),
        *((15, Composition((cec2015.GRR,))), (16, Composition((cec2015.SCA,)))),
    )

    @needs_minionpy
    @pytest.mark.parametrize("dim", [10, 30, 50])
    @pytest.mark.parametrize(("number", "function"), IN_CEC2014)
    def test_on_cec2014s_data_it_equals_the_organisers_compiled_code(self, number, function, dim):
        import minionpy

        folder = Path(minionpy.__path__[0], "cec_input_data", "input_data_2014")
        count = len(function.components)

        def read(name):
            return np.loadtxt(folder / f"{name}.txt", ndmin=2)

        orders = read(f"shuffle_data_{number}_D{dim}") if function.shuffled else np.ones((10, dim))
        placed = Instance(
            read(f"shift_data_{number}")[:count, :dim],
            read(f"M_{number}_D{dim}").reshape(-1, dim, dim)[:count],
            orders.reshape(-1, dim)[:count].astype(int) - 1,
            100.0 * np.arange(count),
        )
        theirs = get_problem(f"cec2014/f{number}", dim)
        points = all_over(theirs.bounds, placed.centres)
        ours = function.error(placed, points) + theirs.f_opt
        assert ours == pytest.approx(theirs(points), rel=1e-8)

    @pytest.mark.parametrize("u", [-1500.5, -1000.5, -500.001, -499, 0, 499, 500.001, 730, 1200])
    def test_schwefel_folds_back_beyond_500(self, u):
        if abs(u) <= 500:
            h = u * math.sin(math.sqrt(abs(u)))
        else:
            m = 500 - math.fmod(abs(u), 500)
            h = math.copysign(m, u) * math.sin(math.sqrt(m)) - (abs(u) - 500) ** 2 / 30_000
        z = np.array([[u - 420.9687462275036, 0, 0]])
        assert basics.folded_schwefel(z) == pytest.approx([418.9828872724338 - h], abs=1e-9)

    @pytest.mark.parametrize("number", range(9, 16))
    def test_a_composition_equals_its_definition_point_by_point(self, number):
        function, placed = FUNCTIONS[number - 1], cec2015.instance(number, 10, "seeded")

        def definition(x):
            weights, values = [], []
            for k, component in enumerate(function.components):
                y = x - placed.centres[k]
                d = math.fsum(y * y)
                spread = 20 * function.reaches[k] ** 2
                weights.append(math.exp(-d / spread) / math.sqrt(d) if d else 1e99)
                g = component(y[None], placed.matrices[k], placed.orders[k])[0]
                values.append(function.factors[k] * g + placed.biases[k])
            return np.average(values, weights=weights if any(weights) else None) + 100 * number

        problem = get_problem(f"cec2015/f{number}", data="seeded")
        underflowing = np.full(10, 1e4)
        points = np.vstack([all_over(problem.bounds, placed.centres)[35:], underflowing])
        assert problem(points) == pytest.approx([definition(x) for x in points], rel=1e-9)

    def test_a_seeded_hybrid_keeps_its_groups_apart(self):
        placed = cec2015.instance(7, 10, "seeded")
        used = placed.matrices[0][placed.orders[0]] != 0
        groups = [rows.any(axis=0) for rows in np.split(used, [2, 4, 7])]
        assert [group.sum() for group in groups] == [2, 2, 3, 3]
        assert np.sum(groups, axis=0).tolist() == [1] * 10
