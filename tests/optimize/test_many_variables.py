"""STBBO, VSBBO and VSBBON."""

import numpy as np
import pytest
from scipy.optimize import rosen

from benchmarks.comparison.scalable import unbounded
from nozzle.optimize import STBBO, VSBBO, VSBBON, Problem

each = pytest.mark.parametrize("solver", [STBBO(), VSBBO(), VSBBON()], ids=lambda s: s.name)


@each
def test_follows_rosenbrocks_valley_to_its_end(solver):
    solution = solver.solve(Problem(rosen, [-1.2, 1]))
    assert solution.success
    assert solution.x == pytest.approx([1, 1], abs=1e-3)


@each
def test_solves_broydens_equations_in_fifty_variables(solver):
    p = next(p for p in unbounded(50) if p.name == "broydn3d")
    assert solver.solve(Problem(p.value, p.start), budget=4000).fun < 1e-4 * p.value(p.start)


def test_stbbo_learns_curvature_that_no_coordinate_shows():
    p = unbounded(20)[-1]
    stbbo, vsbbo = (s.solve(Problem(p.value, p.start), budget=1500).fun for s in (STBBO(), VSBBO()))
    assert stbbo < 1e-6 < vsbbo


def test_stbbo_widens_its_differences_past_slight_noise():
    rng = np.random.default_rng(0)
    problem = Problem(lambda x: np.square(x - 1).sum() + 1e-6 * rng.normal(), np.zeros(4))
    assert STBBO().solve(problem).x == pytest.approx(np.ones(4), abs=0.01)


@pytest.mark.parametrize("model", [True, False])
def test_vsbbon_reaches_the_noise_and_reports_a_fair_value_unasked(model):
    rng = np.random.default_rng(0)

    def bowl(x):
        return np.arange(1, 9) @ (x - 2) ** 2

    problem = Problem(lambda x: bowl(x) + rng.uniform(-0.1, 0.1), np.zeros(8))
    solution = VSBBON(model=model).solve(problem, budget=2000)
    assert bowl(solution.x) < 0.2
    assert solution.fun == pytest.approx(bowl(solution.x), abs=4 * solution.standard_error)
    assert solution.standard_error < 0.03
