"""The designs that may be proposed, as rows of an array, in whole micrometres."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from nozzle._errors import Cancelled, InputError
from nozzle.experiments.plates.regression import Array
from nozzle.experiments.results import Place
from nozzle.plate import Design, Optimization, OptimizationRequest, optimize

STAGGERED, XN, YN, ZN, D, FLOW = range(6)
"""The columns. Lengths are in m. FLOW is in kg/s, or 1 where the outlet pressure sets it."""

_LENGTHS = ("xn", "yn", "zn", "d")
_PER_METRE = 1e6
_MOST_SIMULATIONS = 1_000_000
# How far the flow may be from the one that the uncorrected model needs, as a factor.
_FLOW_REACH = 4.0


def as_rows(places: Sequence[Place]) -> Array:
    rows = [
        [
            place.design.layout == "staggered",
            *(getattr(place.design, name) for name in _LENGTHS),
            place.mass_flow or 1.0,
        ]
        for place in places
        if place.design
    ]
    return np.array(rows, float).reshape(-1, 6)


@lru_cache(64)
def _model_optimum(request: str) -> Optimization:
    problem = OptimizationRequest.model_validate_json(request)
    problem = problem.model_copy(update={"method": "global", "start": None})
    try:
        return optimize(problem, progress=lambda now: now.evaluations > _MOST_SIMULATIONS)
    except Cancelled:
        raise InputError(
            f"a search of these designs takes over {_MOST_SIMULATIONS:,} simulations, which is "
            "too slow for an ask; narrow the bounds on xn and yn, or give fewer drills",
            "plate.bounds",
        ) from None


class Space:
    """Its ranges of ratios are the correlation's, which every feasible design keeps to."""

    def __init__(self, request: OptimizationRequest) -> None:
        self._request = request
        self.optimum = optimum = _model_optimum(request.model_dump_json())
        self._low, self._high = np.array([optimum.bounds[name] for name in _LENGTHS]).T * _PER_METRE
        self._low, self._high = self._low.round(), self._high.round()
        drills = np.unique(np.round(np.array(request.drills or ()) * _PER_METRE))
        self._drills = drills[(drills >= self._low[3]) & (drills <= self._high[3])]
        self._given_flow = request.conditions.mass_flow is not None
        self.varies_flow = self._given_flow and request.goal == "least-coolant"
        flow = optimum.simulation.mass_flow if self._given_flow else 1.0
        self._flows = flow, flow
        if self.varies_flow:
            low, high = optimum.bounds.get("mass_flow", self._flows)
            self._flows = max(low, flow / _FLOW_REACH), min(high, flow * _FLOW_REACH)
        designs = [optimum.design, *(other.design for other in optimum.alternatives)]
        self.leaders = as_rows([Place(design=design, mass_flow=flow) for design in designs])
        """The uncorrected model's optimum, and then its alternatives."""

    def place(self, row: Array) -> Place:
        lengths = dict(zip(_LENGTHS, row[XN:FLOW].tolist(), strict=True))
        design = Design(**lengths, layout="staggered" if row[STAGGERED] else "inline")
        return Place(design=design, mass_flow=float(row[FLOW]) if self._given_flow else None)

    def features(self, rows: Array) -> Array:
        """The layout, and logarithms on which the model's error may depend, about its optimum.

        On one plate the ratios, d and the flow also fix the Reynolds number and the rows.
        """
        logs = np.log(rows[:, XN:] / self.leaders[0, XN:])
        ratios = logs[:, :3] - logs[:, 3:4]
        return np.column_stack([rows[:, STAGGERED], ratios, 0.7 * logs[:, 3], 0.4 * logs[:, 4]])

    def scatter(self, rng: np.random.Generator, size: int) -> Array:
        """Designs all over the space."""
        low, high = self._low / _PER_METRE, self._high / _PER_METRE
        smallest = max(low[3], low[0] / 15, low[1] / 8, low[2] / 3)
        largest = max(smallest, min(high[3], high[0] / 5, high[1] / 4, high[2]))
        least, most = np.log([(5, 15), (4, 8), (1, 3), (smallest, largest), self._flows]).T
        rows = np.exp(rng.uniform(least, most, (size, 5)))
        rows = np.column_stack([rng.random(size).round(), rows])
        rows[:, XN:D] *= rows[:, D, None]
        return self.snap(rows)

    def move(self, rng: np.random.Generator, rows: Array, reach: float) -> Array:
        """A design near each of these, at any distance up to `reach` in the logarithms."""
        size = len(rows)
        distance = np.exp(rng.uniform(np.log(reach / 40), np.log(reach), (size, 1)))
        steps = distance * rng.standard_normal((size, 5)) * (rng.random((size, 5)) < 0.6)
        # The gap is often at a limit of zn/d, and must then follow the diameter.
        steps[:, 2] += steps[:, 3] * (rng.random(size) < 0.7)
        flipped = (rows[:, STAGGERED] > 0) ^ (rng.random(size) < reach / 2)
        return self.snap(np.column_stack([flipped, rows[:, XN:] * np.exp(steps)]))

    def snap(self, rows: Array) -> Array:
        """The nearest design that is allowed, for each row that has one near it."""
        request, low, high = self._request, self._low, self._high
        staggered = rows[:, STAGGERED] > 0
        if request.layout:
            staggered[:] = request.layout == "staggered"
        xn, yn, zn, d = np.clip(rows[:, XN:FLOW] * _PER_METRE, low, high).T
        xn = self._pitch(xn, request.conditions.length, 0)
        yn = self._pitch(yn, request.conditions.width, 1)
        least = np.maximum.reduce([xn / np.where(staggered, 10, 15), yn / 8])
        least = np.ceil(np.maximum(least, max(low[3], low[2] / 3)))
        most = np.floor(np.minimum(np.minimum(xn / 5, yn / 4), min(high[3], high[2])))
        d = np.clip(d.round(), least, most)
        if self._drills.size:
            d = self._drills[np.searchsorted((self._drills[1:] + self._drills[:-1]) / 2, d)]
        zn = np.clip(zn.round(), np.maximum(d, low[2]), np.minimum(3 * d, high[2]))
        lengths = np.column_stack([xn, yn, zn, d])
        allowed = (d >= least) & (d <= most) & (xn >= 0.625 * yn) & (xn <= 3.75 * yn)
        allowed &= ((lengths >= low) & (lengths <= high)).all(axis=1)
        snapped = np.column_stack([staggered, lengths / _PER_METRE, self.snap_flow(rows[:, FLOW])])
        return snapped[allowed]

    def snap_flow(self, flows: Array) -> Array:
        """To five figures, within the bounds."""
        digit = 10 ** (4 - np.floor(np.log10(flows)))
        return np.clip(np.round(flows * digit) / digit, *self._flows)

    def _pitch(self, pitch: Array, extent: float, column: int) -> Array:
        if self._request.pitch == "free":
            return pitch.round()
        extent *= _PER_METRE
        fewest = np.floor(extent / (self._high[column] + 1) + 1e-9) + 1
        most = np.floor(extent / self._low[column] + 1e-9)
        count = np.clip((extent / pitch).round(), fewest, max(most, 1))
        return np.floor(extent / count + 1e-6)
