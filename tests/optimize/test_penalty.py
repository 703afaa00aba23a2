import numpy as np
import pytest

from nozzle import InputError
from nozzle.optimize import (
    BFO,
    Categorical,
    ConstrainedProblem,
    Continuous,
    Fidelity,
    Integer,
    Penalty,
    Stop,
    minimize,
)

inner_solvers = pytest.mark.parametrize("inner", ["bfo", "linesearch"])


def hock_schittkowski_71(x):
    sphere = x @ x - 40
    return x[0] * x[3] * x[:3].sum() + x[2], [25 - x.prod(), sphere, -sphere]


@inner_solvers
def test_reaches_the_published_minimum_of_hock_and_schittkowskis_problem_71(inner):
    problem = ConstrainedProblem(hock_schittkowski_71, [1, 5, 5, 1], bounds=[(1, 5)])
    solution = Penalty(inner=inner).solve(problem)
    assert solution.success
    assert solution.fun == pytest.approx(17.0140173, abs=1e-5)
    assert solution.violation <= 1e-6


@inner_solvers
def test_the_published_form_raises_the_penalty_until_it_passes_the_multiplier(inner):
    # The multiplier is 40, so the penalties 1.5 and 15 are too small, and 150 is exact.
    problem = ConstrainedProblem(lambda x: (-40 * x[0], [x[0] - 1]), [2], bounds=[(0, 3)])
    assert Penalty(inner=inner, rounds=2, polish=False).solve(problem).status is not Stop.CONVERGED
    solution = Penalty(inner=inner, rounds=3, polish=False).solve(problem)
    assert solution.success
    assert solution.x == pytest.approx([1], abs=1e-4)


@inner_solvers
def test_comes_back_when_the_first_penalty_leaves_no_minimum(inner):
    solution = Penalty(inner=inner).solve(ConstrainedProblem(lambda x: (-100 * x[0], x - 1), [0]))
    assert solution.success
    assert solution.x == pytest.approx([1], abs=1e-5)


@pytest.mark.parametrize("inner", ["mdfo", "stbbo", "vsbbo", "vsbbon", "lmbopt", "bcastr"])
def test_any_scalar_solver_can_do_the_rounds(inner):
    problem = ConstrainedProblem(lambda x: (-4 * x[0], [x[0] - 1]), [2], bounds=[(0, 3)])
    assert Penalty(inner=inner, polish=False).solve(problem).x == pytest.approx([1], abs=1e-3)


def test_no_point_is_evaluated_again_in_a_later_round():
    seen = []
    problem = ConstrainedProblem(
        lambda x: (seen.append(x[0]) or -40 * x[0], [x[0] - 1]), [2], bounds=[(0, 3)]
    )
    assert Penalty(polish=False).solve(problem).nfev == len(set(seen))


def test_where_nothing_is_feasible_the_least_violation_is_returned():
    solution = minimize(ConstrainedProblem(lambda x: (x[0], [(x[0] - 2) ** 2 + 0.5]), [0]))
    assert solution.status is Stop.INFEASIBLE
    assert solution.x == pytest.approx([2], abs=1e-3)
    assert "exceeded by 0.5" in solution.message


def test_takes_the_variables_that_its_inner_solver_takes():
    def cost(x):
        return {"dear": 5, "cheap": 0}[x[2]] - x[0] - x[1], np.array([x[0] - 0.5, x[1] - 6.5])

    variables = [Continuous(0, 1), Integer(0, 9), Categorical(["dear", "cheap"])]
    problem = ConstrainedProblem(cost, [0, 0, "dear"], variables=variables)
    assert minimize(problem).fun == pytest.approx(-6.5, abs=1e-5)
    with pytest.raises(InputError, match="integer variables or categorical"):
        Penalty(inner="linesearch").solve(problem)


def test_a_smooth_problem_takes_a_few_dozen_evaluations():
    problem = ConstrainedProblem(hock_schittkowski_71, [1, 5, 5, 1], bounds=[(1, 5)])
    solution = minimize(problem)
    assert solution.success
    assert solution.nfev < 50


@pytest.mark.parametrize("solver", [Penalty(), Penalty(polish=False)], ids=["polish", "rounds"])
@pytest.mark.parametrize(
    ("start", "bounds"), [(5e-4, (1e-4, 1.3e-3)), (1.2e-3, (0, None)), (0.5, (0, 1))]
)
def test_a_limit_on_an_area_in_square_metres_is_kept(solver, start, bounds):
    def hole(x):
        return -1e3 * x[0], [np.pi / 4 * x[0] ** 2 - 5e-7]

    solution = solver.solve(ConstrainedProblem(hole, [start], bounds=[bounds]))
    assert solution.success
    assert solution.x == pytest.approx([(4 * 5e-7 / np.pi) ** 0.5], rel=2e-3)


def test_a_small_limit_on_a_whole_number_is_kept():
    problem = ConstrainedProblem(
        lambda x: (-x[0], [1e-8 * (x[0] - 4.5)]), [1], variables=[Integer(0, 9)]
    )
    assert minimize(problem).x == [4]


@pytest.mark.parametrize(
    "objective",
    [
        lambda x: np.floor(abs(x[0] - 2)) + np.floor(abs(x[1] + 1)),
        lambda x: np.floor(abs(x[0] - 2)) + x[1] ** 2,
        lambda x: abs(x[0] - 2) + 3 * abs(x[1] + 1),
    ],
    ids=["plateau", "steps in one variable", "kinks"],
)
def test_what_slsqp_cannot_see_is_left_to_the_rounds(objective):
    problem = ConstrainedProblem(
        lambda x: (objective(x), [x[0] - 4]), [-2.5, 3.5], bounds=[(-6, 6)]
    )
    assert minimize(problem).fun == pytest.approx(0, abs=1e-4)


def test_a_run_that_the_budget_ends_is_still_polished():
    # The idle integer keeps the polish from going first.
    variables = [*[Continuous(1, 5)] * 4, Integer(0, 1)]
    problem = ConstrainedProblem(
        lambda x: hock_schittkowski_71(x[:4]), [1, 5, 5, 1, 0], variables=variables
    )
    assert minimize(problem, budget=300).fun == pytest.approx(17.0140173, abs=1e-5)


def test_coarse_levels_give_a_constrained_problem_its_start():
    def shifted(x):
        return hock_schittkowski_71(x + 0.01)

    def solve(*levels):
        start, bounds = [5, 2, 2, 5], [(1, 5)]
        return minimize(
            ConstrainedProblem(hock_schittkowski_71, start, bounds=bounds, fidelities=levels)
        )

    warm = solve(Fidelity(shifted, 0.01))
    assert warm.success
    assert warm.nfev < solve().nfev


def test_the_published_form_keeps_its_numbers():
    # Plates rely on these settings. The figures are those of the first release.
    def inequalities(x):
        objective, constraints = hock_schittkowski_71(x)
        return objective, constraints[:2]

    variables = [Continuous(1, 5, scale=0.1)] * 4
    solver = Penalty(inner=BFO(step=8, tolerance=0.01), tolerance=0, polish=False, rounds=5)
    solution = solver.solve(
        ConstrainedProblem(inequalities, [1, 5, 5, 1], variables=variables), seed=3
    )
    assert (solution.nfev, solution.fun) == (409, pytest.approx(17.72085765205196))
