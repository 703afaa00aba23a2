"""LMBOPT and BCASTR, and the quasi-Newton matrices that they share with STBBO and VSBBO."""

import tracemalloc

import numpy as np
import pytest
from scipy.optimize import lsq_linear, minimize, rosen, rosen_der

from benchmarks.comparison.scalable import bounded
from nozzle.optimize import BCASTR, LMBOPT, FiniteSum, Problem, Stop
from nozzle.optimize.gradient.quasi_newton import Memory
from tests.optimize.finite_sums.sums import regression, squares

both = pytest.mark.parametrize("solver", [LMBOPT(), BCASTR()], ids=lambda s: s.name)


def as_problem(p):
    return Problem(p.value, p.start, bounds=p.bounds, gradient=p.gradient)


@both
@pytest.mark.parametrize("p", bounded(16), ids=lambda p: p.name)
def test_solves_what_l_bfgs_b_solves(solver, p):
    peer = minimize(p.both, p.start, jac=True, bounds=p.bounds, method="L-BFGS-B", tol=1e-14)
    solution = solver.solve(as_problem(p))
    assert solution.success
    assert solution.fun <= peer.fun + 1e-8 * (1 + abs(peer.fun))
    moved = np.clip(solution.x - p.gradient(solution.x), p.bounds.lb, p.bounds.ub)
    assert abs(moved - solution.x).max() < 1e-5


@both
def test_ten_thousand_variables_take_a_few_hundred_vectors_of_memory(solver):
    problem = as_problem(next(p for p in bounded(10_000) if p.name == "broydn3d"))
    tracemalloc.start()
    solution = solver.solve(problem)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert solution.success
    assert peak < 200 * solution.x.nbytes


def test_lmbopt_ends_on_a_quadratic_as_conjugate_gradients_do():
    weights = np.geomspace(1, 100, 8)
    problem = Problem(lambda x: weights @ x**2, np.ones(8), gradient=lambda x: 2 * weights * x)
    solution = LMBOPT().solve(problem)
    assert solution.success
    assert solution.nit <= 8 + 1


@both
def test_a_linear_objective_reaches_its_bound(solver):
    # The published test of BCASTR rejects every step here.
    solution = solver.solve(Problem(sum, [50, 7], bounds=[(0, None)], gradient=np.ones_like))
    assert solution.success
    assert solution.x.tolist() == [0, 0]


@both
@pytest.mark.parametrize(("factor", "offset"), [(1e-14, 0), (1e14, 0), (1, 1e9)])
def test_the_size_of_the_objective_does_not_matter(solver, factor, offset):
    problem = Problem(
        lambda x: factor * rosen(x) + offset, [-1.2, 1], gradient=lambda x: factor * rosen_der(x)
    )
    solution = solver.solve(problem)
    assert solution.success
    assert solution.x == pytest.approx([1, 1], abs=1e-3)


@both
@pytest.mark.parametrize(
    "gradient", [lambda x: -rosen_der(x), lambda x: rosen_der(x)[::-1], lambda x: rosen_der(x) + 5]
)
def test_a_wrong_gradient_is_no_success(solver, gradient):
    assert not solver.solve(Problem(rosen, [-1.2, 1], gradient=gradient), budget=200).success


@both
def test_a_gradient_of_the_wrong_size_is_named(solver):
    solution = solver.solve(Problem(rosen, [0, 0], gradient=lambda x: [1.0]))
    assert solution.status is Stop.STALLED
    assert "gradient must hold 2 values" in solution.message


@both
def test_values_and_gradients_are_counted_apart_and_steps_are_limited(solver):
    values, gradients = [], []
    problem = Problem(
        lambda x: values.append(x) or rosen(x),
        [0, 0],
        gradient=lambda x: gradients.append(x) or rosen_der(x),
    )
    solution = type(solver)(longest_step=0.02).solve(problem)
    assert solution.success
    assert (solution.nfev, solution.njev) == (len(values), len(gradients))
    assert solution.nit >= 1 / 0.02


@both
def test_both_kinds_of_finite_sum_give_the_solution_of_bounded_least_squares(solver):
    matrix, b = regression()
    mean = FiniteSum(
        lambda x, i: np.mean((matrix[i] @ x - b[i]) ** 2) / 2,
        lambda x, i: (matrix[i] @ x - b[i]) @ matrix[i] / len(i),
        np.zeros(6),
        terms=len(b),
        bounds=[(-0.5, 1)],
    )
    for problem in (mean, squares(matrix, b, bounds=[(-0.5, 1)])):
        solution = solver.solve(problem)
        assert solution.success
        assert solution.x == pytest.approx(lsq_linear(matrix, b, (-0.5, 1)).x, abs=3e-3)


def test_the_matrices_keep_their_secant_equations_and_are_inverted_on_any_face():
    rng = np.random.default_rng(0)
    root = rng.normal(size=(9, 9))
    hessian, memory = root @ root.T, Memory(9, 4)
    for s in rng.normal(size=(6, 9)):
        memory.add(s, hessian @ s)
    secant, bfgs = memory.secant(memory.diagonal(slice(None))), memory.bfgs()
    assert np.array([secant.times(s) for s in memory.s]) == pytest.approx(memory.s @ hessian)
    assert bfgs.times(s) == pytest.approx(hessian @ s)
    free, gradient = np.arange(9) % 3 > 0, rng.normal(size=9)
    for matrix in (secant, bfgs):
        p = matrix.newton(gradient, free)
        assert matrix.times(p)[free] == pytest.approx(-gradient[free])
        assert not p[~free].any()


@both
def test_a_value_too_large_to_show_the_last_gains_does_not_end_the_search(solver):
    tridia = next(problem for problem in bounded(300) if problem.name == "tridia")
    problem = Problem(
        lambda x: tridia.value(x) + 1e10,
        tridia.start,
        gradient=tridia.gradient,
        bounds=tridia.bounds,
    )
    solution = solver.solve(problem)
    moved = np.clip(solution.x - tridia.gradient(solution.x), tridia.bounds.lb, tridia.bounds.ub)
    assert solution.success
    assert abs(moved - solution.x).max() < 1e-5
