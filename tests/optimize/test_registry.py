"""The rules that every registered solver keeps, each on a small problem of its own kind."""

import math
import pickle

import numpy as np
import pytest
from pydantic import ValidationError

from nozzle import Cancelled, InputError
from nozzle.optimize import (
    SOLVERS,
    Categorical,
    ConstrainedProblem,
    Continuous,
    Feature,
    FiniteSum,
    GridProblem,
    Integer,
    LeastSquaresProblem,
    LeastSquaresSum,
    Problem,
    Stop,
    minimize,
)

pytestmark = pytest.mark.parametrize("name", SOLVERS)

# Forty residuals x_j - CENTRE_j + a little, which cancel in pairs: the minimizer is CENTRE.
CENTRE = np.array([1.0, -2.0])
ROWS = np.tile(np.eye(2), (20, 1))
TARGETS = ROWS @ CENTRE + np.tile([0.1, 0.1, -0.1, -0.1], 10)
# A string under a uniform load, whose nodes lie on a parabola.
NODES = np.linspace(0, 1, 17)
PARABOLA = NODES * (1 - NODES) / 2


def problem_for(name, visit=lambda x: 0.0, bounds=None):
    """`visit(x)` is called at every evaluation, and what it returns is added to the values."""

    def residuals(x, rows=slice(None)):
        return ROWS[rows] @ x - TARGETS[rows] + visit(x)

    def total(x):
        return np.square(residuals(x)).sum()

    def energy(x):
        h = 1 / (x.size - 1)
        return np.square(np.diff(x)).sum() / (2 * h) - h * x.sum() + visit(x)

    handles, start = SOLVERS[name].handles, [0.0, 0.0]
    if Feature.GRIDS in handles:
        return GridProblem(energy, 0 * NODES)
    if Feature.SUM_OF_SQUARES in handles:
        return LeastSquaresSum(
            lambda x, rows: (residuals(x, rows), ROWS[rows]), start, terms=40, bounds=bounds
        )
    if Feature.CONSTRAINTS in handles:
        return ConstrainedProblem(lambda x: (total(x), [x[0] - 5]), start, bounds=bounds)
    if Feature.SCALAR in handles:
        return Problem(total, start, bounds=bounds)
    return LeastSquaresProblem(residuals, start, bounds=bounds)


def minimizer(name):
    return PARABOLA if Feature.GRIDS in SOLVERS[name].handles else CENTRE


def test_finds_the_minimizer_and_reports_it_as_scipy_does(name):
    solution = minimize(problem_for(name), solver=name)
    assert solution.success
    assert solution.status is Stop.CONVERGED
    assert solution.x == pytest.approx(minimizer(name), abs=2e-3)
    assert solution.nit >= 1
    assert solution.failures == 0
    work = [entry.evaluations for entry in solution.history]
    assert work == sorted(work)
    assert 0 < work[-1] <= solution.nfev


def test_never_evaluates_outside_the_bounds(name):
    if Feature.BOUNDS not in SOLVERS[name].handles:
        with pytest.raises(InputError, match="bounds"):
            minimize(Problem(sum, [0], bounds=[(0, 1)]), solver=name)
        return
    seen = []
    problem = problem_for(name, lambda x: seen.append(x.copy()) or 0.0, [(-1, 0.5), (-3, None)])
    assert minimize(problem, solver=name).x == pytest.approx([0.5, -2], abs=2e-3)
    assert (np.array(seen) >= [-1, -3]).all()
    assert np.array(seen)[:, 0].max() <= 0.5


@pytest.mark.parametrize("share", [0, 0.3, 0.7])
def test_stops_at_the_budget(name, share):
    budget = max(1, int(share * minimize(problem_for(name), solver=name).nfev))
    solution = minimize(problem_for(name), solver=name, budget=budget)
    assert solution.nfev <= budget
    assert solution.status is Stop.BUDGET
    assert not solution.success


def test_the_same_seed_gives_the_same_run(name):
    first, second = (minimize(problem_for(name), solver=name, seed=7) for _ in range(2))
    assert first.x.tolist() == second.x.tolist()
    assert (first.fun, first.nfev) == (second.fun, second.nfev)


@pytest.mark.parametrize("failure", [lambda: math.nan, lambda: math.inf, lambda: 1 / 0])
def test_survives_failed_evaluations(name, failure):
    points = set()

    def visit(x):
        points.add(x.tobytes())
        return failure() if len(points) in (4, 9) else 0.0

    solution = minimize(problem_for(name, visit), solver=name)
    assert solution.x == pytest.approx(minimizer(name), abs=2e-3)
    assert math.isfinite(solution.fun)
    assert solution.failures or len(points) < 4


def test_a_function_that_never_works_is_reported_with_its_cause(name):
    solution = minimize(problem_for(name, lambda x: {}["licence"]), solver=name)
    assert solution.status is Stop.FAILED
    assert not solution.success
    assert math.isnan(solution.fun)
    assert isinstance(solution.cause, KeyError)
    assert "licence" in solution.message


@pytest.mark.parametrize("mistake", [NameError, TypeError, AttributeError])
def test_a_mistake_in_one_branch_of_the_function_is_raised(name, mistake):
    def visit(x):
        if x.any():
            raise mistake
        return 0.0

    with pytest.raises(mistake):
        minimize(problem_for(name, visit), solver=name)


def test_a_function_that_works_only_at_the_start_is_no_success(name):
    solution = minimize(problem_for(name, lambda x: math.nan if x.any() else 0.0), solver=name)
    assert not solution.success
    assert not solution.x.any()


def test_obeys_a_cancel_at_once_and_hands_back_its_best_point(name):
    reports = []
    with pytest.raises(Cancelled) as raised:
        minimize(
            problem_for(name), solver=name, progress=lambda p: reports.append(p) or len(reports) > 1
        )
    assert len(reports) == 2
    solution = pickle.loads(pickle.dumps(raised.value)).solution
    assert solution.status is Stop.CANCELLED
    assert solution.x.shape == minimizer(name).shape


def test_an_exception_from_the_callback_passes_through(name):
    with pytest.raises(ZeroDivisionError):
        minimize(problem_for(name), solver=name, progress=lambda _: 1 / 0)


def test_refuses_what_it_cannot_handle_and_names_a_solver_that_can(name):
    def unused(*_):
        pytest.fail("a refused problem must not be evaluated")

    problems = [
        Problem(unused, [0]),
        Problem(unused, [0, 0], variables=[Continuous(), Integer()]),
        Problem(unused, ["a"], variables=[Categorical(["a", "b"])]),
        ConstrainedProblem(unused, [0]),
        FiniteSum(unused, unused, [0], terms=3),
        GridProblem(unused, NODES),
    ]
    refused = [problem for problem in problems if not problem.needs <= SOLVERS[name].handles]
    assert refused
    for problem in refused:
        with pytest.raises(InputError, match=rf"^solver: {name} cannot handle .+; use \w+"):
            minimize(problem, solver=name)


def test_options_are_frozen_and_checked(name):
    solver = SOLVERS[name]()
    option = next(iter(type(solver).model_fields))
    with pytest.raises(ValidationError, match="frozen"):
        setattr(solver, option, getattr(solver, option))
    with pytest.raises(InputError, match=f"did you mean '{option}'"):
        SOLVERS[name](**{f"{option}x": 1})
    with pytest.raises(InputError, match=f"^{option}"):
        SOLVERS[name](**{option: math.nan})
