"""A request as general-purpose optimizers take it, on the same compiled kernel as our searches."""

import numpy as np
from numpy.typing import NDArray

from nozzle.plate import FrontRequest, OptimizationRequest
from nozzle.plate.model.kernel import evaluate_all
from nozzle.plate.model.records import MAX_ROWS, OUTCOME, ROW, Records
from nozzle.plate.points import pack

Array = NDArray[np.float64]


class PeerProblem:
    """Five variables: the logarithms of xn/d, yn/d, zn/d and d, and a number for the layout.

    In these the correlation's ranges are nearly a box, which serves the peers far better than the
    lengths themselves. Lengths are clipped to their bounds, and need not be whole micrometres.
    """

    def __init__(
        self, request: OptimizationRequest | FrontRequest, box: dict[str, tuple[float, float]]
    ) -> None:
        self._base, self._gas = pack(request)
        self._box, self._even = box, request.pitch == "even"
        self._extents = request.conditions.length, request.conditions.width
        self._rows = np.empty(MAX_ROWS, ROW)
        largest = min(box["d"][1], box["xn"][1] / 5, box["yn"][1] / 4, box["zn"][1])
        self.low = np.array([*np.log([5, 4, 1, box["d"][0]]), 0])
        self.high = np.array([*np.log([15, 8, 3, largest]), 1])
        self.evaluations = 0

    def outcomes(self, x: Array) -> Records:
        """The OUTCOME of each column of `x`."""
        sizes = np.exp(x[:4])
        points = np.repeat(self._base, x.shape[1])
        points["d"], points["staggered"] = sizes[3], x[4] > 0.5
        points["zn"] = np.clip(sizes[2] * sizes[3], *self._box["zn"])
        for j, (name, count) in enumerate((("xn", "rows"), ("yn", "holes_per_row"))):
            pitch, extent = np.clip(sizes[j] * sizes[3], *self._box[name]), self._extents[j]
            points[count] = np.rint(extent / pitch) if self._even else extent / pitch + 1e-9
            points[name] = extent / points[count] if self._even else pitch
        outcomes = np.empty(points.size, OUTCOME)
        evaluate_all(points, self._gas, self._rows, outcomes)
        self.evaluations += points.size
        return outcomes
