"""A search by values claims no minimum at a lucky value, or in a valley that goes on down."""

import numpy as np
import pytest

from nozzle.optimize import ConstrainedProblem, Penalty, Problem, Stop, minimize

each = pytest.mark.parametrize("name", ["linesearch", "bfo", "vsbbo", "vsbbon", "stbbo", "mdfo"])


@each
@pytest.mark.parametrize(
    "valley",
    [
        lambda x: 100 * abs(x[0] - x[1]) + (x[0] + x[1] - 2) ** 2,
        lambda x: 30 * abs(x[1] - x[0] ** 2) + abs(1 - x[0]),
    ],
    ids=["straight", "curved"],
)
def test_success_in_a_kinked_valley_is_at_its_lowest_point(name, valley):
    solution = minimize(Problem(valley, [-1.2, -1.2]), solver=name, budget=1500)
    assert not solution.success or solution.x == pytest.approx([1, 1], abs=0.01)


@each
def test_noise_that_hides_the_minimum_is_no_success(name):
    rng = np.random.default_rng(0)
    problem = Problem(lambda x: np.square(x - 1).sum() + 0.01 * rng.normal(), [3, -2])
    assert minimize(problem, solver=name).status is Stop.STALLED


@pytest.mark.parametrize("name", ["linesearch", "bfo"])
def test_a_minimum_at_a_kink_is_a_success_with_a_caveat(name):
    solution = minimize(Problem(lambda x: abs(x - [0.31, 2.7]).sum(), [0, 0]), solver=name)
    assert solution.x == pytest.approx([0.31, 2.7], abs=1e-4)
    assert solution.success
    assert "does not prove a minimum" in solution.message


@each
def test_a_smooth_minimum_has_no_caveat(name):
    problem = Problem(lambda x: np.cosh(x - [0.31, 2.7]).sum() + x[0] * x[1] / 9, [0, 0])
    assert minimize(problem, solver=name).message == "the tolerance was met"


@each
def test_the_edge_of_where_the_function_works_is_no_minimum(name):
    def bowl(x):
        return [1, 3] @ (x - [1, 2]) ** 2 if x.sum() < 2 else np.nan

    solution = minimize(Problem(bowl, [0, 0]), solver=name)
    assert not solution.success or solution.x == pytest.approx([0.25, 1.75], abs=0.01)


@pytest.mark.parametrize("polish", [True, False])
def test_the_penalty_method_says_when_no_slopes_confirmed_its_point(polish):
    problem = ConstrainedProblem(lambda x: (x @ x, [1 - x[0]]), [3, 2])
    solution = Penalty(polish=polish).solve(problem)
    assert solution.success
    assert bool(solution.caveat) != polish
