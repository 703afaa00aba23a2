"""Compile the plate's kernels, or load them from the cache, ahead of the first request."""

from nozzle.plate.cases import CASES
from nozzle.plate.search.optimization import optimize
from nozzle.plate.search.requests import OptimizationRequest
from nozzle.plate.studies.tolerances.study import ToleranceRequest, tolerance_study


def warm_up() -> None:
    start = CASES["industrial"].start
    tolerance_study(ToleranceRequest(case="industrial", design=start, tolerances={}, samples=1))
    for method in ("global", "penalty-linesearch"):
        optimize(OptimizationRequest(case="industrial", method=method))
    # Checking a request for free pitch under a gas profile has a kernel of its own.
    OptimizationRequest(case="industrial", pitch="free", conditions={"gas_htc": [900, 1100]})
