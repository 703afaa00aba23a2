"""Each method of calibration, as a solver of `nozzle.optimize` with settings to suit."""

from contextlib import suppress

import numpy as np

from nozzle._errors import Cancelled
from nozzle._progress import Progress
from nozzle.network.calibration.fit.misfit import Misfit, Unsolved
from nozzle.network.calibration.request import CalibrationRequest, Method
from nozzle.network.solver.state import Array
from nozzle.optimize import (
    BCASTR,
    LMBOPT,
    LMLS,
    SVRG,
    Continuous,
    LeastSquaresProblem,
    Level,
    LevenbergMarquardt,
    MUlSTREG,
    Solution,
    Solver,
    Stop,
)

LONGEST_STEP = 0.6
"""In the variables of `Unknowns`. A longer one can land where an element has no effect."""
_LARGE_CAMPAIGN = 1000
_TIGHT, _LOOSE, _ROUGH = 0.01, 0.25, 0.5
"""Standard errors: where passes are cheap, where they are dear, and without curvature."""
_ADDED_VARIANCE = 0.025
"""The share by which stopping early may raise the parameters' variance, on average."""


def default_passes(method: Method, unknowns: int, points: int) -> float:
    if method == "lmls":
        return 200 + 60 * unknowns
    if method in ("svrg", "mulstreg-first-order", "lmbopt"):
        return 1000
    return min(max(200, 200_000 / points), 2000)


def minimize(request: CalibrationRequest, misfit: Misfit, budget: float) -> tuple[Solution, Stop]:
    """The method's solution, and whether it is the least chi-square, or else why it stopped."""

    def note(progress: Progress) -> None:
        misfit.predictor.objective = progress.objective

    if request.method != "lmls":
        solver = _solver(request, misfit)
        solution = solver.solve(misfit, budget=budget, seed=request.seed, progress=note)
        return solution, solution.status
    raised: list[Exception] = []

    def residuals(x: Array) -> Array:
        # A black-box solver would take an error of the progress callback for a failed value.
        try:
            return misfit.vector(x)
        except Exception as error:
            raised.append(error)
            raise Cancelled from error

    variables = [Continuous(low, high, scale=0.05) for low, high in misfit.unknowns.bounds]
    problem = LeastSquaresProblem(residuals, misfit.start, variables=variables)
    solver = LMLS(tolerance=1e-5, difference_step=1e-6)
    try:
        solution = solver.solve(problem, budget=budget, seed=request.seed, progress=note)
    except Cancelled:
        raise raised[0] from None
    if solution.status is not Stop.FAILED and misfit.offset(solution.x).within(_ROUGH):
        return solution, Stop.CONVERGED
    return solution, Stop.STALLED if solution.success else solution.status


def _solver(request: CalibrationRequest, misfit: Misfit) -> Solver:
    tolerance = _LOOSE if misfit.terms >= _LARGE_CAMPAIGN else _TIGHT
    if misfit.terms >= _LARGE_CAMPAIGN and misfit.weighting.sigmas.inputs:
        # The true boundary values are found a pass late, and it would take a third to settle them.
        tolerance = float(np.clip(np.sqrt(_ADDED_VARIANCE * misfit.start.size), _LOOSE, 1))
    if request.method == "levenberg-marquardt":
        return LevenbergMarquardt(tolerance=tolerance, longest_step=LONGEST_STEP)
    if request.method == "bcastr":
        return BCASTR(tolerance=tolerance, longest_step=LONGEST_STEP)
    if request.method == "lmbopt":
        return LMBOPT(tolerance=_ROUGH, longest_step=LONGEST_STEP)
    if request.method == "svrg":
        batch = min(10, misfit.terms)
        steps = max(misfit.terms // batch, 10)
        return SVRG(step=_rate(misfit), batch=batch, inner_steps=steps, tolerance=_ROUGH)
    levels = [Level(10.0**-depth) for depth in range(1, request.levels)]
    if request.coarse_variables and levels:
        levels[-1] = Level(levels[-1].share, prolongation=misfit.unknowns.like_elements())
    if request.method == "mulstreg":
        return MUlSTREG(levels=levels, tolerance=tolerance, longest_step=LONGEST_STEP)
    return MUlSTREG(levels=levels, curvature="none", tolerance=_ROUGH, longest_step=LONGEST_STEP)


def _rate(misfit: Misfit) -> float:
    """SVRG's learning rate: one over the largest curvature of a term, from a few of them."""
    terms = np.unique(np.linspace(0, misfit.terms - 1, min(20, misfit.chunk)).astype(np.intp))
    with suppress(Unsolved):
        return terms.size / np.linalg.eigvalsh(misfit._squares(misfit.start, terms).curvature)[-1]
    return 1.0
