import numpy as np
import pytest
from scipy.optimize import lsq_linear, rosen

from benchmarks.comparison.classical import PROBLEMS
from benchmarks.comparison.line_search import outcomes
from nozzle.optimize import Continuous, LineSearch, Problem
from nozzle.optimize.blackbox.quadratic_model import fit, minimum_in_box


def test_algorithm_1_tries_both_ways_and_then_expands_by_four():
    seen = []
    variables = [Continuous(-20, 5, scale=1)]
    problem = Problem(lambda x: seen.append(x[0]) or x[0], [0], variables=variables)
    solution = LineSearch(model=False, step=0.5).solve(problem)
    assert seen[:6] == [0, 0.5, -0.5, -2, -8, -20]
    assert solution.x.tolist() == [-20]


def test_a_variable_that_has_rested_on_a_bound_can_leave_it():
    # x[0] is pressed against 0 until x[1] has passed 1.
    problem = Problem(
        lambda x: (x[0] - x[1] + 1) ** 2 + (x[1] - 3) ** 2, [0, -9], bounds=[(0, 9), (-9, 9)]
    )
    assert LineSearch(model=False, step=0.1).solve(problem).x == pytest.approx([2, 3], abs=1e-3)


def test_the_model_saves_evaluations_and_slight_noise_adds_no_failure():
    plain, _ = outcomes(PROBLEMS[::2], "linesearch, no model", 0.0)
    modelled, _ = outcomes(PROBLEMS[::2], "linesearch", 0.0)
    noisy, _ = outcomes(PROBLEMS[::2], "linesearch", 1e-9**0.5)
    both = np.isfinite(plain) & np.isfinite(modelled)
    assert modelled[both].sum() < 0.8 * plain[both].sum()
    assert np.isinf(modelled).sum() < np.isinf(plain).sum()
    # The last accuracy is left out: on some problems it is finer than the noise.
    assert np.isinf(noisy[:, :2]).sum() <= np.isinf(modelled[:, :2]).sum()


def test_noise_that_hides_the_first_steps_does_not_end_the_search():
    rng = np.random.default_rng(0)
    problem = Problem(lambda x: (x[0] - 1e4) ** 2 * (1 + 1e-3 * rng.standard_normal()), [0])
    assert LineSearch().solve(problem).x == pytest.approx([1e4], abs=1e-2)


def test_solves_rosenbrocks_valley_against_a_bound():
    solution = LineSearch().solve(Problem(rosen, [-1.2, 1], bounds=[(-2, 0.5), (None, None)]))
    assert solution.x == pytest.approx([0.5, 0.25], abs=1e-6)


def test_thirty_variables_are_solved_with_a_model_without_cross_terms():
    best = np.sin(np.arange(30))
    solution = LineSearch(tolerance=1e-3).solve(
        Problem(lambda x: np.square(x - best).sum(), 0 * best)
    )
    assert solution.x == pytest.approx(best, abs=1e-7)


@pytest.mark.parametrize("seed", range(20))
def test_the_fitted_models_minimum_in_a_box_is_that_of_bounded_least_squares(seed):
    rng = np.random.default_rng(seed)
    matrix, target, points = (
        rng.normal(size=(6, 4)),
        3 * rng.normal(size=6),
        rng.normal(size=(20, 4)),
    )
    lower, upper = -rng.integers(0, 3, 4) / 2, rng.integers(1, 3, 4) / 2
    model = fit(points, np.square(points @ matrix.T - target).sum(axis=1))
    expected = lsq_linear(matrix, target, (lower, upper), method="bvls").x
    assert minimum_in_box(*model, lower, upper) == pytest.approx(expected, abs=1e-8)


def test_a_saddles_minimum_in_a_box_is_on_a_face():
    step = minimum_in_box(np.array([0.1, -1]), np.diag([-1.0, 2]), -np.ones(2), np.ones(2))
    assert step == pytest.approx([-1, 0.5])
