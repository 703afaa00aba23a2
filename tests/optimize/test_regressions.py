"""Far starts, with the figures that NIST's Statistical Reference Datasets certify."""

import numpy as np
import pytest

from benchmarks.comparison.cases import classical_case
from benchmarks.comparison.classical import PROBLEMS, mgh15_kowalik_osborne
from benchmarks.comparison.contestants import compete
from benchmarks.solvers.nist import fit, is_stationary
from nozzle.optimize import LeastSquaresSum, LevenbergMarquardt

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
MEYER = [34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744]
MEYER += [8261, 7030, 6005, 5147, 4427, 3820, 3307, 2872]


def mgh10(b):
    return b[0] * np.exp(b[1] / (np.arange(50, 126, 5) + b[2])) - MEYER


@pytest.mark.parametrize(
    ("residuals", "start", "certified"),
    [
        (mgh15_kowalik_osborne, [25, 39, 41.5, 39], [0.192807, 0.191282, 0.123057, 0.136062]),
        (mgh10, [2, 4e5, 2.5e4], [0.00560964, 6181.35, 345.224]),
    ],
    ids=["MGH09", "MGH10"],
)
def test_lmls_reaches_the_certified_values(residuals, start, certified):
    solution = fit("lmls", residuals, np.array(start))
    assert solution.success
    assert solution.x == pytest.approx(certified, rel=1e-4)


@pytest.mark.parametrize("name", ["levenberg-marquardt", "mulstreg", "bcastr"])
def test_success_is_claimed_only_at_a_stationary_point(name):
    solution = fit(name, mgh10, np.array([2, 4e5, 2.5e4]), passes=300)
    assert solution.success == is_stationary(mgh10, solution.x)


def test_a_singular_root_at_zero_is_still_a_success():
    problem = LeastSquaresSum(lambda x, _: (x**2, np.diag(2 * x)), [1, 2], terms=1)
    solution = LevenbergMarquardt().solve(problem, budget=100)
    assert solution.success
    assert solution.x == pytest.approx([0, 0], abs=1e-6)


@pytest.mark.parametrize("name", ["levenberg-marquardt", "mulstreg"])
def test_nearly_exact_data_are_fitted_to_within_their_standard_errors(name):
    t = np.linspace(0, 1.15, 24)

    def decays(b):
        return b[::2] @ np.exp(-np.outer(b[1::2], t))

    data = decays(np.array([0.0951, 1, 0.8607, 3, 1.5576, 5])).round(12)
    solution = fit(name, lambda b: decays(b) - data, np.array([0.5, 0.7, 3.6, 4.2, 4, 6.3]))
    assert solution.success
    assert is_stationary(lambda b: decays(b) - data, solution.x)


@pytest.mark.parametrize("seed", [0, 2])
def test_lmls_keeps_one_scale_for_like_variables_of_which_one_starts_small(seed):
    chebyquad = next(problem for problem in PROBLEMS if "chebyquad" in problem.name)
    assert compete("lmls", classical_case(chebyquad, seed), 100).ending == "solved"
