import numpy as np
import pytest

from benchmarks.grid_problems import MinimalSurface, Poisson, l2_norm
from benchmarks.multilevel import TABLE_3, TABLE_3_OPTIONS, TABLE_6, TABLE_6_OPTIONS
from nozzle import InputError
from nozzle.optimize import GridProblem, MultilevelSearch, Stop, minimize
from nozzle.optimize.grids.problem import inner, prolong, restrict


def stretch(x):
    """The Dirichlet energy with equal spacings. Any linear function minimizes it."""
    h = 1 / (len(x) - 1)
    return sum(np.square(np.diff(x, axis=a)).sum() for a in range(x.ndim)) * h ** (x.ndim - 2) / 2


def stretch_changes(x, nodes, steps):
    around = sum(
        x[tuple(index + side * (a == axis) for a, index in enumerate(nodes))]
        for axis in range(x.ndim)
        for side in (-1, 1)
    )
    return steps * (x.ndim * (2 * x[nodes] + steps) - around) / (len(x) - 1) ** (x.ndim - 2)


@pytest.mark.parametrize("sampling", ["jacobi", "gauss-seidel"])
def test_repeats_table_3_with_work_linear_in_the_size(sampling):
    for cells in (64, 256):
        model = Poisson(cells)
        solution = MultilevelSearch(sampling=sampling, **TABLE_3_OPTIONS).solve(model.problem())
        evaluations, error = TABLE_3[cells][0]
        assert l2_norm(solution.x - model.minimizer()) < 2 * error
        assert solution.nfev < evaluations


def test_repeats_table_6():
    model = MinimalSurface(32)
    solution = MultilevelSearch(**TABLE_6_OPTIONS).solve(model.problem())
    assert l2_norm(solution.x - model.analytic) < 2 * TABLE_6[32][0][1]


@pytest.mark.parametrize(("model", "published"), [(Poisson, 6.44e-6), (MinimalSurface, 6.84e-6)])
def test_the_model_problems_have_the_published_discretization_error(model, published):
    instance = model(64)
    assert l2_norm(instance.minimizer() - instance.analytic) == pytest.approx(published, rel=0.01)


def test_v_cycles_alone_converge_from_a_poor_start():
    model = Poisson(32)
    solution = MultilevelSearch(full=False).solve(model.problem())
    assert solution.success
    assert solution.x == pytest.approx(model.minimizer(), abs=2e-5)
    assert solution.fun == model.energy(solution.x)


@pytest.mark.parametrize("shape", [(97,), (25, 49), (17, 17, 17)])
def test_any_dimension_and_shape_with_a_border_that_is_not_zero(shape):
    plane = np.tensordot(np.arange(1, len(shape) + 1), np.indices(shape), 1) / len(np.ones(shape))
    start = plane.copy()
    inner(start)[...] = 0
    solution = minimize(GridProblem(stretch, start, changes=stretch_changes))
    assert solution.success
    assert solution.x == pytest.approx(plane, abs=1e-3)


def test_a_run_cut_short_returns_the_finest_grid_with_its_true_value():
    model = Poisson(64)
    solution = minimize(model.problem(), budget=40_000)
    assert solution.status is Stop.BUDGET
    assert solution.nfev <= 40_000
    assert solution.fun == model.energy(solution.x)
    assert l2_norm(solution.x - model.minimizer()) < 0.01


def test_an_objective_without_a_minimum_is_reported():
    assert minimize(GridProblem(lambda x: -x.sum(), np.zeros(17))).status is Stop.UNBOUNDED


def test_prolongation_is_the_transpose_of_restriction():
    rng = np.random.default_rng(0)
    fine, coarse = np.pad(rng.normal(size=(7, 15)), 1), np.pad(rng.normal(size=(3, 7)), 1)
    assert np.vdot(prolong(coarse), fine) == pytest.approx(4 * np.vdot(coarse, restrict(fine)))


@pytest.mark.parametrize(
    ("function", "start", "changes", "words"),
    [
        (stretch, np.zeros((100, 100)), None, "x0: .* 65 or 129"),
        (stretch, np.zeros(2), None, "x0: .* at least 3"),
        (lambda x: x @ np.ones(17), np.zeros(17), None, "function: must work on the coarser"),
        (stretch, np.zeros(17), lambda *a: 2 * stretch_changes(*a), "changes: gives"),
    ],
)
def test_a_problem_that_would_give_a_wrong_answer_is_refused(function, start, changes, words):
    with pytest.raises(InputError, match=words):
        minimize(GridProblem(function, start, changes=changes))


def test_changes_that_always_fail_give_no_success():
    solution = minimize(GridProblem(stretch, np.eye(17), changes=lambda x, nodes, steps: 1 / 0))
    assert not solution.success
    assert "ZeroDivisionError" in solution.message
