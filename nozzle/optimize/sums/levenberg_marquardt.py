"""The Levenberg-Marquardt method, within bounds."""

from typing import Annotated

from pydantic import Field

from nozzle._schema import Number
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.solution import Stop
from nozzle.optimize.sums.gauss_newton import GaussNewtonCycle
from nozzle.optimize.sums.run import SumRun, SumSolver


class LevenbergMarquardt(SumSolver):
    """Damped Gauss-Newton steps on all the terms, with damping in proportion to the gradient."""

    name = "levenberg-marquardt"
    handles = frozenset({Feature.SUM_OF_SQUARES, Feature.BOUNDS})

    tolerance: Annotated[Number, Field(gt=0)] | None = None
    """The Gauss-Newton step that is left, in standard errors (0.01)."""
    longest_step: Annotated[Number, Field(ge=1e-20, le=1e20)] | None = None
    """A limit to the change of a variable in one step, as a multiple of max(1, |x|)."""

    def _search(self, run: SumRun) -> Stop:
        cycle = GaussNewtonCycle(run, [], run.problem.terms, self.longest_step)
        return cycle.minimize(self.tolerance)
