"""MUlSTREG, the multilevel stochastic regularized gradient method.

Marini, Porcelli and Riccietti (2024), arXiv:2412.11630.
"""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, InstanceOf, field_validator, model_validator

from nozzle._errors import InputError
from nozzle._schema import Number
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.solution import Stop
from nozzle.optimize.sums.first_order import GradientCycle
from nozzle.optimize.sums.gauss_newton import GaussNewtonCycle
from nozzle.optimize.sums.levels import Level, coarse_levels
from nozzle.optimize.sums.run import SumRun, SumSolver

_MOST_LEVELS = 100


class MUlSTREG(SumSolver):
    """Adaptive regularization that takes most of its steps on small samples of the terms."""

    name = "mulstreg"
    handles = frozenset({Feature.FINITE_SUM, Feature.SUM_OF_SQUARES, Feature.BOUNDS})

    levels: tuple[InstanceOf[Level], ...] = (Level(0.1), Level(0.01))
    """Those below the finest, from fine to coarse: each a `Level`, or just its share of the
    terms. A whole number is the count of all levels, each a tenth of the last; 1 gives AR1."""
    curvature: Literal["gauss-newton", "none"] | None = None
    """`none` is the published form. The default is Gauss-Newton for a `LeastSquaresSum`."""
    finest: Annotated[Number, Field(gt=0, le=1)] = 1
    """The share of the terms on the finest level."""
    full_gradient: bool = False
    """With `finest` below 1, for a `FiniteSum`: sample the values, but not the gradient."""
    tolerance: Annotated[Number, Field(gt=0)] | None = None
    """For a `FiniteSum`, the norm of the gradient (1e-3). For a `LeastSquaresSum`, the
    Gauss-Newton step that is left, in standard errors (0.01)."""
    longest_step: Annotated[Number, Field(ge=1e-20, le=1e20)] | None = None
    """A limit to the change of a variable in one step, as a multiple of max(1, |x|)."""

    @field_validator("levels", mode="before")
    @classmethod
    def _as_levels(cls, levels: Any) -> Any:
        if isinstance(levels, int):
            if not 1 <= levels <= _MOST_LEVELS:
                raise InputError(f"must be from 1 to {_MOST_LEVELS}")
            levels = [10.0**-depth for depth in range(1, levels)]
        if not isinstance(levels, list | tuple) or len(levels) >= _MOST_LEVELS:
            raise InputError(f"must be a whole number, or a list of under {_MOST_LEVELS} levels")
        return tuple(level if isinstance(level, Level) else Level(level) for level in levels)

    @model_validator(mode="after")
    def _check_nested(self) -> Self:
        shares = [level.share for level in self.levels]
        if shares != sorted(shares, reverse=True):
            raise InputError("list them from fine to coarse, with shares that fall", "levels")
        return self

    def _search(self, run: SumRun) -> Stop:
        if self.full_gradient and run.squares:
            raise InputError("is for a FiniteSum only", "full_gradient")
        terms = max(1, round(self.finest * run.problem.terms))
        coarse = coarse_levels(run, self.levels)
        if self.curvature == "none" or (self.curvature is None and not run.squares):
            cycle = GradientCycle(run, coarse, self.longest_step)
            return cycle.minimize(terms, self.full_gradient, self.tolerance)
        if not run.squares:
            raise InputError("Gauss-Newton needs residuals; give a LeastSquaresSum", "curvature")
        return GaussNewtonCycle(run, coarse, terms, self.longest_step).minimize(self.tolerance)
