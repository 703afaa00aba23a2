"""Problems, stopping reasons and the bookkeeping that the black-box solvers share."""

import math

import numpy as np
import pytest

from nozzle import Cancelled, InputError
from nozzle.optimize import (
    BCASTR,
    BFO,
    LMBOPT,
    LMLS,
    MDFO,
    STBBO,
    VSBBO,
    VSBBON,
    Categorical,
    ConstrainedProblem,
    Continuous,
    Fidelity,
    Integer,
    Interrupted,
    LeastSquaresProblem,
    LineSearch,
    Penalty,
    Problem,
    Stop,
    minimize,
)

SCALAR = [BFO(), LineSearch(), MDFO(), STBBO(), VSBBO(), VSBBON(), LMBOPT(), BCASTR()]
scalar_solvers = pytest.mark.parametrize("solver", SCALAR, ids=lambda s: s.name)


def bowl(x):
    return (x[0] - 1) ** 2 + (x[1] + 2) ** 2


def cancelled():
    with pytest.raises(Interrupted) as raised:
        minimize(Problem(bowl, [0, 0]), progress=lambda _: True)
    return raised.value.solution


RUNS = {
    Stop.CONVERGED: lambda: minimize(Problem(bowl, [0, 0])),
    Stop.BUDGET: lambda: minimize(Problem(bowl, [0, 0]), budget=5),
    Stop.ITERATIONS: lambda: Penalty(rounds=1, polish=False).solve(
        ConstrainedProblem(lambda x: (-5 * x[0], [x[0] - 1]), [0], bounds=[(0, 3)])
    ),
    Stop.STALLED: lambda: minimize(
        LeastSquaresProblem(lambda x: x - 2 if x[0] < 1 else [math.nan], [0])
    ),
    Stop.INFEASIBLE: lambda: minimize(ConstrainedProblem(lambda x: (x[0], [x[0] ** 2 + 1]), [3])),
    Stop.UNBOUNDED: lambda: minimize(Problem(lambda x: x[0], [0])),
    Stop.FAILED: lambda: minimize(Problem(lambda x: math.nan, [0])),
    Stop.CANCELLED: cancelled,
}


@pytest.mark.parametrize("reason", Stop, ids=lambda reason: reason.name)
def test_each_reason_for_stopping_is_reached_and_only_one_is_a_success(reason):
    solution = RUNS[reason]()
    assert solution.status is reason
    assert solution.success == (reason is Stop.CONVERGED)
    assert (solution.message == "the tolerance was met") == solution.success


@pytest.mark.parametrize("solver", [BFO(), LineSearch(), MDFO(), VSBBO()], ids=lambda s: s.name)
def test_counts_every_call_and_never_repeats_a_point(solver):
    seen = []
    solution = solver.solve(Problem(lambda x: seen.append(tuple(x)) or bowl(x), [0, 0]))
    assert solution.nfev == len(seen) == len(set(seen))
    assert solution.fun == min(map(bowl, seen)) == solution.history[-1].fun
    for entry in solution.history:
        assert tuple(entry.x) == seen[entry.evaluations - 1]


@scalar_solvers
def test_finds_a_working_point_when_the_start_fails(solver):
    solution = solver.solve(Problem(lambda x: x[0] - math.log(x[0]), [-0.5]))
    assert solution.x == pytest.approx([1], abs=1e-4)
    assert "ValueError" in solution.message


@scalar_solvers
@pytest.mark.parametrize("factor", [1e-14, 1e14])
def test_the_size_of_the_objective_does_not_matter(solver, factor):
    solution = solver.solve(Problem(lambda x: factor * bowl(x), [0, 0]))
    assert solution.x == pytest.approx([1, -2], abs=1e-4)


@pytest.mark.parametrize("solver", [*SCALAR, LMLS()], ids=lambda s: s.name)
class TestAwkwardVariables:
    def test_micrometres_beside_megapascals(self, solver):
        best = np.array([3e-6, 7e6])
        bounds = [(1e-6, 1e-5), (1e5, 1e7)]
        problem = LeastSquaresProblem(lambda x: x / best - 1, [9e-6, 2e5], bounds=bounds)
        assert solver.solve(problem).x == pytest.approx(best, rel=1e-4)

    def test_a_small_variable_without_bounds(self, solver):
        best = np.array([3e-7, 2])
        solution = solver.solve(
            LeastSquaresProblem(lambda x: (x / best) ** 3 + x / best - 2, [5e-7, 1])
        )
        assert solution.x == pytest.approx(best, rel=1e-4)

    def test_a_start_that_is_a_rounded_zero(self, solver):
        solution = solver.solve(LeastSquaresProblem(lambda x: x - 1, [1e-12, 1e-30]))
        assert solution.x == pytest.approx([1, 1], rel=1e-4)

    def test_a_minimizer_far_from_the_start(self, solver):
        solution = solver.solve(LeastSquaresProblem(lambda x: x - [5000, -300], [0, 0]))
        assert solution.x == pytest.approx([5000, -300], abs=1e-3)

    def test_fixed_variables_and_a_start_outside_the_bounds(self, solver):
        problem = LeastSquaresProblem(lambda x: x - 1, [9, 9], bounds=[(3, 3), (0, 2)])
        assert solver.solve(problem).x == pytest.approx([3, 1], abs=1e-4)
        solution = solver.solve(LeastSquaresProblem(lambda x: x - 1, [9], bounds=[(3, 3)]))
        assert (solution.fun, solution.nfev, solution.success) == (4, 1, True)

    def test_a_function_that_overwrites_its_argument(self, solver):
        problem = LeastSquaresProblem(lambda x: np.subtract(x, 2, out=x), [0, 0])
        assert solver.solve(problem).x == pytest.approx([2, 2], abs=1e-4)


@scalar_solvers
def test_an_objective_without_a_floor_is_no_success(solver):
    assert not solver.solve(Problem(lambda x: x[0] + x[1] ** 2, [0, 1]), budget=600).success


@pytest.mark.parametrize(
    "solver", [MDFO(), STBBO(), VSBBO(), LMBOPT(), BCASTR()], ids=lambda s: s.name
)
def test_steps_that_noise_has_shrunk_are_no_success(solver):
    rng = np.random.default_rng(0)
    solution = solver.solve(Problem(lambda x: bowl(x) + 0.1 * rng.normal(), [0, 0]))
    assert solution.status is Stop.STALLED


@pytest.mark.parametrize("budget", [200, 5000])
def test_the_value_of_a_noisy_problem_is_a_mean_of_fresh_samples(budget):
    rng, seen = np.random.default_rng(0), []

    def sample(x):
        seen.append(bowl(x) + rng.normal())
        return seen[-1]

    solution = LineSearch().solve(Problem(sample, [0, 0], noisy=True), budget=budget)
    assert solution.nfev == len(seen) <= budget
    assert solution.fun == pytest.approx(np.mean(seen[-16:]))
    assert solution.standard_error == pytest.approx(1 / 4, rel=0.5)
    assert min(seen) < bowl(solution.x) - 1.5
    assert solution.fun == pytest.approx(bowl(solution.x), abs=0.75)


def test_the_default_solver_uses_what_the_problem_offers():
    def run(**offer):
        return minimize(Problem(bowl, [0, 0], **offer))

    assert run(gradient=lambda x: 2 * (x - [1, -2])).njev > 0
    coarse = [Fidelity(bowl, 0.1)]
    assert (
        run(fidelities=coarse).nfev == MDFO().solve(Problem(bowl, [0, 0], fidelities=coarse)).nfev
    )


@pytest.mark.parametrize("error", [Cancelled, KeyboardInterrupt, MemoryError])
def test_an_interruption_inside_the_function_is_not_taken_for_a_failure(error):
    def function(_):
        raise error

    with pytest.raises(error):
        minimize(Problem(function, [0]))


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (Problem(lambda x: x, [0, 0]), "must be one number, not 2"),
        (Problem(lambda x: None, [0]), "NoneType"),
        (ConstrainedProblem(lambda x: 1.0, [0]), "(objective, constraint values)"),
        (ConstrainedProblem(lambda x: (1.0, [math.nan]), [0]), "a constraint was nan"),
        (LeastSquaresProblem(lambda x: [], [0]), "one or more residuals"),
    ],
)
def test_a_function_of_the_wrong_form_is_explained(problem, words):
    solution = minimize(problem)
    assert solution.status is Stop.FAILED
    assert words in solution.message


@pytest.mark.parametrize(
    ("call", "field"),
    [
        (lambda: Problem(3, [0]), "function"),
        (lambda: Problem(bowl, []), "x0"),
        (lambda: Problem(bowl, [[0, 0]]), "x0.0"),
        (lambda: Problem(bowl, [0, math.nan]), "x0.1"),
        (lambda: Problem(bowl, [0, 0], bounds=[(0, 1)] * 3), "bounds"),
        (lambda: Problem(bowl, [0, 0], bounds=(0, 1)), "bounds"),
        (lambda: Problem(bowl, [0, 0], bounds=[(0, 1), (2, 1)]), "bounds.1"),
        (lambda: Problem(bowl, [0], bounds=[(0, 1)], variables=[Continuous()]), "bounds"),
        (lambda: Problem(bowl, [0, 0], variables=[Continuous()]), "x0"),
        (lambda: Problem(bowl, [0], variables=[(0, 1)]), "variables.0"),
        (lambda: Problem(bowl, [0], variables=[Continuous(scale=0)]), "variables.0.scale"),
        (lambda: Problem(bowl, [0.5], variables=[Integer()]), "x0.0"),
        (lambda: Problem(bowl, [0], variables=[Integer(0.2, 0.8)]), "variables.0"),
        (lambda: Problem(bowl, ["c"], variables=[Categorical(["a", "b"])]), "x0.0"),
        (lambda: Problem(bowl, [0], gradient=True), "gradient"),
        (lambda: Problem(bowl, [0], fidelities=[bowl]), "fidelities"),
        (lambda: Fidelity(bowl, 2), "cost"),
        (lambda: MDFO().solve(Problem(sum, np.zeros(201))), "x0"),
        (lambda: minimize(bowl), "problem"),
        (lambda: minimize(Problem(bowl, [0, 0]), solver="BFGS"), "solver"),
        (lambda: minimize(Problem(bowl, [0, 0]), budget=0), "budget"),
        (lambda: minimize(Problem(bowl, [0, 0]), seed=-1), "seed"),
        (lambda: minimize(Problem(bowl, [0, 0]), solver=BFO), "solver"),
        (lambda: BFO().solve(Problem(sum, np.zeros(1001))), "x0"),
        (lambda: Penalty(inner="lmls"), "inner"),
    ],
)
def test_bad_input_names_its_field(call, field):
    with pytest.raises(InputError) as raised:
        call()
    assert raised.value.field == field
