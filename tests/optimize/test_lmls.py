import numpy as np
import pytest
from scipy.optimize import least_squares

from benchmarks.comparison.classical import PROBLEMS
from nozzle.optimize import LMLS, LeastSquaresProblem
from nozzle.optimize.blackbox.dogleg import Dogleg

TIMES = np.linspace(0, 4, 200)


def decay(x):
    return x[0] * np.exp(-x[1] * TIMES) + x[2] - (2 * np.exp(-1.5 * TIMES) + 0.3)


@pytest.mark.parametrize("p", [p for p in PROBLEMS if p.squares], ids=lambda p: p.name)
@pytest.mark.filterwarnings("ignore:overflow")
def test_reaches_the_published_minimum_from_the_published_start(p):
    solution = LMLS().solve(LeastSquaresProblem(p.function, p.start, bounds=p.bounds))
    assert solution.success
    assert solution.fun == pytest.approx(p.minimum, rel=1e-5, abs=1e-15)
    assert solution.residuals == pytest.approx(p.function(solution.x))


def test_fits_29_bounded_parameters_to_11000_readings_as_scipy_does_with_derivatives():
    rng = np.random.default_rng(0)
    design = rng.normal(size=(11_000, 29)) / 10 + rng.normal(size=(11_000, 1)) / 10
    readings = np.exp(design @ rng.uniform(-0.6, 0.6, 29)) + 0.01 * rng.normal(size=11_000)

    def residuals(x):
        return (np.exp(design @ x) - readings) / 0.01

    def jacobian(x):
        return np.exp(design @ x)[:, None] * design / 0.01

    peer = least_squares(residuals, np.zeros(29), jacobian, bounds=(-0.5, 0.5), ftol=1e-12)
    errors = np.sqrt(np.linalg.inv(peer.jac.T @ peer.jac).diagonal())
    solution = LMLS().solve(LeastSquaresProblem(residuals, np.zeros(29), bounds=[(-0.5, 0.5)]))
    assert solution.success
    assert peer.active_mask.any()
    assert (abs(solution.x - peer.x) < 0.01 * errors).all()
    assert solution.nfev < 400


@pytest.mark.parametrize("block", [1, 4, 7])
def test_a_block_moves_only_its_own_variables_and_all_blocks_get_their_turn(block):
    best = np.arange(1.0, 13.0) / 20
    problem = LeastSquaresProblem(lambda x: x - best + 0.1 * np.roll(x - best, 1) ** 2, 0 * best)
    solution = LMLS(block=block).solve(problem)
    assert solution.x == pytest.approx(best, abs=1e-7)
    first_step = next(entry.x for entry in solution.history if abs(entry.x).max() > 0.01)
    assert (abs(first_step) > 0.01).sum() <= block


def test_noise_widens_the_differences():
    rng = np.random.default_rng(0)
    problem = LeastSquaresProblem(lambda x: decay(x) + 1e-6 * rng.normal(size=200), [1, 1, 1])
    assert LMLS().solve(problem).x == pytest.approx([2, 1.5, 0.3], abs=1e-5)


def test_residuals_printed_to_five_places_are_not_taken_for_flat():
    solution = LMLS().solve(LeastSquaresProblem(lambda x: decay(x).round(5), [1, 1, 1]))
    assert solution.x == pytest.approx([2, 1.5, 0.3], abs=1e-4)


def test_a_slope_that_rounding_hides_is_found_with_a_longer_difference():
    solution = LMLS().solve(LeastSquaresProblem(lambda x: x - [1, 1e10], [0, 0]))
    assert solution.x == pytest.approx([1, 1e10])


def test_fewer_residuals_than_variables_and_an_unused_variable():
    solution = LMLS().solve(LeastSquaresProblem(lambda x: [x[0] * x[1] - 6], [1, 1, 5]))
    assert solution.success
    assert (solution.x[0] * solution.x[1], solution.x[2]) == pytest.approx((6, 5))


@pytest.mark.parametrize("seed", range(10))
def test_the_dogleg_stays_in_the_box_and_the_region_and_gains_with_the_radius(seed):
    rng = np.random.default_rng(seed)
    jacobian, residuals = rng.normal(size=(9, 4)) * [1, 5, 0.2, 1], 3 * rng.normal(size=9)
    lower, upper = -rng.integers(0, 3, 4) / 2, rng.integers(1, 3, 4) / 2
    path = Dogleg(jacobian, residuals, lower, upper)
    values = [residuals @ residuals]
    for radius in np.geomspace(0.01, 3, 12):
        step = path.step(radius)
        assert step == pytest.approx(step.clip(lower, upper))
        assert np.linalg.norm(step) == pytest.approx(min(radius, np.linalg.norm(path.newton)))
        values.append(np.square(residuals + jacobian @ step).sum())
        assert path.decrease(step) == pytest.approx(values[0] - values[-1])
    assert (np.diff(values) <= 1e-12).all()
