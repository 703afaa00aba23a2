"""The plate's problem for the local solvers of `nozzle.optimize`, and a sound start for them.

The variables are the logarithms of xn/d, yn/d, zn/d and d, in which the correlation's ranges are
nearly a box. Each point stands for the nearest design that the request allows, so only designs
that can be made are simulated, and none outside those ranges. For least coolant, each design is
run at the least flow that meets its limits.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nozzle.optimize import Categorical, ConstrainedProblem, Continuous
from nozzle.plate.inputs import Design
from nozzle.plate.model.correlation import XN_D_INLINE, YN_D, ZN_D
from nozzle.plate.model.records import MAX_HOLES_PER_ROW, MAX_ROWS
from nozzle.plate.search.descent.stages import round_design
from nozzle.plate.search.descent.task import Candidate, Task
from nozzle.plate.search.space.bounds import Space
from nozzle.plate.search.space.records import FLOW, PER_METRE, REGION, XN, YN, Array, D
from nozzle.plate.search.space.regions import nearest_design

_RATIO_RANGES = (XN_D_INLINE, YN_D, ZN_D)
# Lengths over d: middling ones, and those with the least pressure drop.
_START_RATIOS = np.array([(8.0, 6.0, 2.0, 1.0), (5.0, 4.0, 3.0, 1.0)])
_STARTS_TRIED = 10

_SCALE = 0.1
"""The unit of the solvers' steps, in every logarithm."""


class LocalView:
    """The designs of a space as a local solver sees them. None is simulated twice."""

    def __init__(
        self, task: Task, space: Space, watch: Callable[[Candidate], object] | None = None
    ) -> None:
        self._task, self._space, self._watch = task, space, watch
        staggered = space.regions["staggered"]
        self._regions = {
            bool(kind): space.regions[staggered == kind] for kind in np.unique(staggered)
        }
        self._diameters = space.boxes["low"][:, D].min(), space.boxes["high"][:, D].max()
        self._flow = float(task.record["point"]["mass_flow"]) or 1.0
        self._known: dict[bytes, tuple[Candidate, Array]] = {}

    @property
    def layouts(self) -> list[bool]:
        """The values that `staggered` can take."""
        return list(self._regions)

    @property
    def best(self) -> Candidate:
        """Of those simulated so far."""
        return min((known[0] for known in self._known.values()), key=lambda best: best.merit)

    def near(self, design: Design) -> Candidate:
        """The allowed design that is nearest to this one."""
        lengths = PER_METRE * np.array([design.xn, design.yn, design.zn, design.d])
        return self._simulate(lengths, design.layout == "staggered")[0]

    def sound_start(self) -> Candidate:
        """The best of a few sizes of hole, each with two sets of ratios."""
        for d in np.geomspace(*self._diameters, _STARTS_TRIED):
            for ratios in _START_RATIOS:
                self._simulate(d * ratios, False)
        return self.best

    def problem(self, start: Candidate, layouts: list[bool]) -> ConstrainedProblem:
        """Minimize the logarithm of the goal, from `start`. With two layouts, one is chosen."""
        x = start.region["x"][0]
        first: list[Any] = np.log([*(x[:D] / x[D]), x[D]]).tolist()
        variables: list[Any] = [
            Continuous(math.log(low), math.log(high), scale=_SCALE)
            for low, high in (*_RATIO_RANGES, self._diameters)
        ]
        if len(layouts) > 1:
            variables.append(Categorical(layouts))
            first.append(start.pattern[0])

        def function(point: NDArray[Any]) -> tuple[float, Array]:
            lengths = np.exp(point[:FLOW].astype(float))
            lengths[:D] *= lengths[D]
            values = self._simulate(lengths, bool(point[-1] if layouts[1:] else layouts[0]))[1]
            return values[0], values[1:]

        return ConstrainedProblem(function, first, variables=variables)

    def _simulate(self, lengths: Array, staggered: bool) -> tuple[Candidate, Array]:
        """The design nearest to these micrometres, with its objective and constraints."""
        space, task = self._space, self._task
        regions = self._regions.get(staggered, space.regions)
        if space.thinned:
            around = np.arange(-1, 2)
            rows = np.clip(round(space.length / lengths[XN]) + around, 1, MAX_ROWS)
            holes = np.clip(round(space.width / lengths[YN]) + around, 1, MAX_HOLES_PER_ROW)
            close = space.regions_of(rows, holes)
            close = close[close["staggered"] == regions[0]["staggered"]]
            regions = close if close.size else regions
        region = np.zeros(1, REGION)
        nearest_design(regions, lengths, region)
        key = region["x"][0, :FLOW].tobytes() + region["staggered"].tobytes()
        if key not in self._known:
            region["x"][0, FLOW] = space.low[FLOW]
            if space.low[FLOW] < space.high[FLOW]:
                region["x"][0, FLOW], region["merit"] = self._flow, math.inf
                round_design(*task.arguments, region)
                self._flow = region["x"][0, FLOW]
            candidate = task.judge(region)
            self._known[key] = candidate, task.record["values"][: task.record["measures"]].copy()
            if self._watch is not None:
                self._watch(candidate)
        return self._known[key]
