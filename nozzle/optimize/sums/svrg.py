"""Mini-batch SVRG (Johnson and Zhang, 2013), as Algorithm 7 of the thesis gives it."""

from typing import Annotated

import numpy as np
from pydantic import Field

from nozzle._schema import Count, Number
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.solution import Stop
from nozzle.optimize.sums.run import Point, SumRun, SumSolver
from nozzle.optimize.sums.steps import is_converged

_MOST_HALVINGS = 60


class SVRG(SumSolver):
    """Stochastic gradient steps, with their variance reduced by a full gradient now and then."""

    name = "svrg"
    handles = frozenset({Feature.FINITE_SUM, Feature.SUM_OF_SQUARES, Feature.BOUNDS})

    step: Annotated[Number, Field(gt=0)] = 0.1
    """The learning rate, alpha. For a `LeastSquaresSum`, on the mean of half the squares."""
    batch: Annotated[Count, Field(ge=1)] = 10
    """The terms in a mini-batch, b."""
    inner_steps: Annotated[Count, Field(ge=1)] | None = None
    """The steps between full gradients. Without it, the number of terms over `batch`."""
    safeguard: bool = True
    """Undo a round of steps that raises the objective, and halve the rate. Off, as published."""
    tolerance: Annotated[Number, Field(gt=0)] | None = None
    """As for `MUlSTREG`."""

    def _search(self, run: SumRun) -> Stop:
        point = run.start(run.at(run.space.start, run.everything))
        halvings = 0
        while not is_converged(run, point, run.problem.terms, self.tolerance):
            trial = self._round(run, point, self.step / 2**halvings)
            run.iterations += 1
            if trial and not (self.safeguard and trial.value >= point.value) and trial.usable:
                point = trial
                run.keep(point)
            elif self.safeguard and halvings < _MOST_HALVINGS:
                halvings += 1
            else:
                return Stop.STALLED
        return Stop.CONVERGED

    def _round(self, run: SumRun, anchor: Point, rate: float) -> Point | None:
        """Steps 3 to 9. None if a gradient fails on the way."""
        # At the anchor the two sampled gradients cancel, so the first step needs neither.
        x = run.space.clip(anchor.x - rate * anchor.gradient)
        for _ in range((self.inner_steps or run.problem.terms // self.batch) - 1):
            batch = run.draw(run.everything, self.batch)
            change = run.at(x, batch).gradient - run.at(anchor.x, batch).gradient
            x = run.space.clip(x - rate * (change + anchor.gradient))
            if not np.isfinite(x).all():
                return None
        return run.at(x, run.everything)
