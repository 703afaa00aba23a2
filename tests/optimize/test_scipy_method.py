import numpy as np
import pytest
from scipy.optimize import (
    Bounds,
    LinearConstraint,
    NonlinearConstraint,
    OptimizeResult,
    basinhopping,
    minimize,
    rosen,
    rosen_der,
    shgo,
)

from nozzle import InputError
from nozzle.optimize import (
    BFO,
    LMBOPT,
    LMLS,
    SOLVERS,
    Feature,
    LineSearch,
    MultilevelSearch,
    Penalty,
    Stop,
)


def offsets(x, a=1.0, b=-2.0):
    return np.append(np.sinh(x - [a, b]), 1)


def bowl(x, *centre):
    return np.square(offsets(x, *centre)).sum()


SCALAR = [cls() for cls in SOLVERS.values() if Feature.SCALAR in cls.handles]


@pytest.mark.parametrize(
    ("method", "fun"),
    [*((method, bowl) for method in SCALAR), (LMLS(), offsets)],
    ids=[*(method.name for method in SCALAR), "lmls"],
)
class TestEachMethod:
    @pytest.mark.parametrize("bounds", [[(None, 2), (0, None)], Bounds([-np.inf, 0], [2, np.inf])])
    def test_takes_args_and_both_forms_of_bounds(self, method, fun, bounds):
        result = minimize(fun, [0, 0], args=(3, 4), method=method, bounds=bounds)
        assert isinstance(result, OptimizeResult)
        assert result.success
        assert result["x"] == pytest.approx([2, 4], abs=1e-4)
        assert result.fun == pytest.approx(np.cosh(1) ** 2)

    def test_calls_back_with_the_point_at_each_iteration(self, method, fun):
        points = []
        result = minimize(fun, [0, 0], method=method, callback=points.append)
        assert len(points) == result.nit
        assert points[-1] == pytest.approx([1, -2], abs=1e-4)

    def test_calls_back_with_a_result_and_obeys_stop_iteration(self, method, fun):
        def callback(intermediate_result):
            assert intermediate_result.fun == pytest.approx(bowl(intermediate_result.x))
            if intermediate_result.nit == 2:
                raise StopIteration

        result = minimize(fun, [0, 0], method=method, callback=callback)
        assert (result.nit, result.status, result.success) == (2, 99, False)

    def test_a_loose_tol_ends_sooner(self, method, fun):
        loose, tight = (minimize(fun, [0, 0], method=method, tol=tol) for tol in (0.5, 1e-8))
        assert loose.nfev < tight.nfev

    def test_takes_a_tol_of_zero_and_no_limit(self, method, fun):
        result = minimize(fun, [0, 0], method=method, tol=0, options={"maxfev": np.inf})
        assert result.x == pytest.approx([1, -2], abs=1e-6)

    def test_keeps_to_maxfev_and_maxiter(self, method, fun):
        result = minimize(fun, [0, 0], method=method, options={"maxfev": 7})
        assert (result.nfev, result.status) == (7, Stop.BUDGET)
        result = minimize(fun, [0, 0], method=method, options={"maxiter": 2})
        assert (result.nit, result.status) == (2, Stop.ITERATIONS)

    def test_refuses_an_unknown_option(self, method, fun):
        with pytest.raises(InputError, match="did you mean 'tolerance'"):
            minimize(fun, [0, 0], method=method, options={"tolerence": 1})


def test_options_replace_the_solvers_own_and_set_the_seed():
    def run(method, **options):
        return minimize(rosen, [0, 0], method=method, options={"maxfev": 40} | options).fun

    assert run(BFO(), step=0.5) == run(BFO(step=0.5)) != run(BFO()) != run(BFO(), seed=1)


@pytest.mark.parametrize("method", [BFO(), LineSearch(), Penalty()], ids=lambda s: s.name)
@pytest.mark.parametrize(
    "constraints",
    [
        {"type": "ineq", "fun": lambda x, total: x.sum() - total, "args": (2,)},
        [{"type": "eq", "fun": lambda x: x.sum() - 2}],
        LinearConstraint([[1, 1], [1, 0]], [2, -np.inf], [np.inf, 9]),
        NonlinearConstraint(np.prod, 1, np.inf),
    ],
)
def test_every_form_of_constraint_is_met(method, constraints):
    result = minimize(lambda x: x @ x, [3, 2], method=method, constraints=constraints)
    assert result.success
    assert abs(result.x) == pytest.approx([1, 1], abs=2e-3)


@pytest.mark.parametrize(
    ("method", "fun", "constraints", "words"),
    [
        (LMLS(), offsets, LinearConstraint([1, 1], 0, 1), "takes bounds only"),
        (LMLS(), bowl, (), "array of residuals"),
        (BFO(), bowl, {"type": "less", "fun": sum}, "constraints.0: must be"),
        (BFO(), bowl, LinearConstraint([1, 1], 0, 1, keep_feasible=True), "keep_feasible"),
        (MultilevelSearch(), bowl, (), "its own kind of problem"),
    ],
)
def test_what_cannot_be_done_is_refused(method, fun, constraints, words):
    with pytest.raises(InputError, match=words):
        minimize(fun, [0, 0], method=method, constraints=constraints)


def test_the_class_in_place_of_a_solver_gets_the_remedy():
    with pytest.raises(TypeError, match=r"method=BFO\(\)"):
        minimize(bowl, [0, 0], method=BFO)


def test_warns_that_a_gradient_goes_unused():
    with pytest.warns(RuntimeWarning, match="derivatives"):
        result = minimize(lambda x: (x @ x, 2 * x), [1, 1], jac=True, method=LineSearch())
    assert result.fun == pytest.approx(0, abs=1e-10)


def test_serves_as_the_local_search_of_basin_hopping():
    result = basinhopping(bowl, [0, 0], niter=1, minimizer_kwargs={"method": LineSearch()}, rng=0)
    assert result.x == pytest.approx([1, -2], abs=1e-4)


def test_serves_as_the_local_search_of_shgo_within_its_bounds():
    result = shgo(bowl, [(-3, 0.5), (-3, 3)], minimizer_kwargs={"method": LineSearch()})
    assert result.x == pytest.approx([0.5, -2], abs=1e-4)


@pytest.mark.parametrize("generator", [np.random.default_rng, np.random.RandomState])
def test_a_seed_may_be_a_generator_or_none(generator):
    def run(seed):
        return minimize(rosen, [0, 0], method=BFO(), options={"maxfev": 40, "seed": seed}).fun

    assert run(generator(1)) == run(generator(1)) != run(generator(2))
    assert len({run(None) for _ in range(8)}) > 1


def test_maxcv_is_the_largest_violation():
    unmet = NonlinearConstraint(lambda x: [x @ x + 2, x @ x + 3], -np.inf, 0)
    result = minimize(bowl, [1, 1], method=LineSearch(), constraints=unmet)
    assert not result.success
    assert (result.maxcv, result.violation) == pytest.approx((3, 5))


def test_jac_gets_the_args_and_is_counted_apart():
    result = minimize(
        lambda x, k: k * rosen(x), [0, 0], (2,), LMBOPT(), jac=lambda x, k: k * rosen_der(x)
    )
    assert result.x == pytest.approx([1, 1], abs=1e-6)
    assert 0 < result.njev < result.nfev < 150
