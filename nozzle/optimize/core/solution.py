"""What every solver returns."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nozzle._errors import Cancelled

Vector = NDArray[np.float64]
Mask = NDArray[np.bool_]


class Stop(IntEnum):
    """Why a solver stopped. Only CONVERGED is a success."""

    CONVERGED = 0
    BUDGET = 1
    ITERATIONS = 2
    STALLED = 3
    INFEASIBLE = 4
    UNBOUNDED = 5
    FAILED = 6
    CANCELLED = 7


_MESSAGES = {
    Stop.CONVERGED: "the tolerance was met",
    Stop.BUDGET: "the budget of evaluations ran out before the tolerance was met",
    Stop.ITERATIONS: "the limit of iterations was reached before the tolerance was met",
    Stop.STALLED: "no further progress could be made, and the tolerance was not met",
    Stop.INFEASIBLE: "no point was found that meets the constraints",
    Stop.UNBOUNDED: "the objective seems to fall without limit; add bounds",
    Stop.FAILED: "the function never gave a finite value",
    Stop.CANCELLED: "the callback asked to stop",
}


class Iterate(NamedTuple):
    """An entry of a solver's history."""

    evaluations: float
    """The work done when this point was reached."""
    fun: float
    violation: float = 0.0
    x: NDArray[Any] | None = None
    """The point, where the problem is small enough to keep one for each entry."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Solution:
    """The best point found, under the names of SciPy's `OptimizeResult`."""

    x: NDArray[Any]
    fun: float
    """The objective at `x`; for residuals, the sum of their squares. NaN if it never evaluated."""
    status: Stop
    nfev: float
    """Calls of the function; for a finite sum, weighted passes over its terms."""
    nit: int
    njev: int = 0
    """Calls of a `Problem`'s gradient, which neither `nfev` nor the budget counts."""
    coarse_nfev: tuple[int, ...] = ()
    """Calls on each cheaper level of fidelity that was used, the cheapest first."""
    coarse_cost: float = 0.0
    """What those calls cost, in calls of the function itself. The budget counts it."""
    standard_error: float | None = None
    """That of `fun`, where the function is noisy and `fun` is a mean of fresh samples at `x`."""
    history: tuple[Iterate, ...] = field(default=(), repr=False)
    violation: float = 0.0
    """The sum of the amounts by which `x` exceeds the constraints."""
    constraints: Vector | None = field(default=None, repr=False)
    """Their values at `x`."""
    residuals: Vector | None = field(default=None, repr=False)
    failures: int = 0
    """Evaluations that raised an exception or gave a value that is not finite."""
    cause: BaseException | None = None
    """What went wrong in the first of those, with its traceback."""
    caveat: str = ""
    """Why `x` may be no minimum though the steps became short: noise or a kink, for instance."""

    @property
    def success(self) -> bool:
        """Whether the solver's own test of convergence was met."""
        return self.status is Stop.CONVERGED

    @property
    def message(self) -> str:
        """The reason for stopping, in words, with any failures and their first cause."""
        text = _MESSAGES[self.status]
        if self.caveat:
            text += f"; {self.caveat}"
        if self.violation > 0 and not self.success:
            text += f"; the constraints are exceeded by {self.violation:.3g}"
        if self.failures:
            text += f"; {self.failures} of the evaluations failed"
        if self.cause is not None:
            text += f" (first cause: {type(self.cause).__name__}: {self.cause})"
        return text


class Interrupted(Cancelled):
    """The progress callback stopped a solver. `solution` is the best that it had by then."""

    def __init__(self, solution: Solution) -> None:
        super().__init__()
        self.solution = solution
        self.args = (solution,)
