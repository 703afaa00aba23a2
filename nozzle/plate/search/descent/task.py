"""A request as the compiled search takes it, and the designs that come back."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import NormalDist

import numpy as np

from nozzle.plate.inputs import Design, ZonedDesign
from nozzle.plate.model.mesh import MAX_MESH
from nozzle.plate.model.records import ROW, Record, Records
from nozzle.plate.points import pack
from nozzle.plate.search.descent.measure import measure_design
from nozzle.plate.search.inputs import SearchProblem
from nozzle.plate.search.space.records import (
    FLOW,
    INFEASIBLE,
    LEAST_FLOW,
    MOST_HEAT,
    PER_METRE,
    PROBE,
    REGION,
    TASK,
)

# A probe lowers its input, since a discharge coefficient cannot rise past 1; but a lower one of
# these might stop the flow.
_PROBED_UPWARD = ("inlet_pressure", "mass_flow")


@dataclass(frozen=True)
class Candidate:
    """A design of whole micrometres, as it was simulated."""

    region: Records
    """An array of one REGION, whose `x` is the design; empty if that is zoned."""
    merit: float
    point: Record
    outcome: Record
    zoned: ZonedDesign | None = None
    nominal_merit: float = math.inf
    """Of a zoned design, with no allowance for scatter."""

    @property
    def feasible(self) -> bool:
        return self.merit < INFEASIBLE / 2

    @property
    def pattern(self) -> tuple[bool, int, int]:
        """The layout, and the numbers of rows and of holes in a row."""
        point = self.point
        return bool(point["staggered"]), int(point["rows"]), int(point["holes_per_row"])

    @cached_property
    def design(self) -> Design | ZonedDesign:
        if self.zoned is not None:
            return self.zoned
        xn, yn, zn, d = (self.region["x"][0, :FLOW] / PER_METRE).tolist()
        return Design(
            xn=xn, yn=yn, zn=zn, d=d, layout="staggered" if self.point["staggered"] else "inline"
        )


class Task:
    """What is sought, with the working space of the kernels that seek it."""

    def __init__(self, problem: SearchProblem) -> None:
        points, self.gas = pack(problem)
        self.problem, self.mesh = problem, int(points[0]["mesh"])
        self.records = np.zeros(1, TASK)
        self.records["point"] = self.records["sample"] = points
        self.record = self.records[0]
        self.arguments = self.records, self.gas, np.empty(MAX_MESH, ROW)
        """What each of the search's kernels takes first."""

        self.record["goal"] = LEAST_FLOW if problem.goal == "least-coolant" else MOST_HEAT
        if problem.conditions.mass_flow is None and problem.bounds and problem.bounds.mass_flow:
            low, high = problem.bounds.mass_flow
            self.record["least_flow"], self.record["most_flow"] = low or 0, high or 0
        if problem.reliability:
            scattered = [item for item in problem.reliability.tolerances if item[1]]
            self.record["inputs"] = len(scattered)
            for i, (name, deviation) in enumerate(scattered):
                sign = 1 if name in _PROBED_UPWARD else -1
                self.record["deviations"][name][i] = sign * PROBE * deviation
            self.allow_risk(1 - problem.reliability.probability)

    @property
    def evaluations(self) -> int:
        """The simulations so far."""
        return int(self.record["evaluations"])

    def allow_risk(self, risk: float) -> None:
        """Set the sum of the limits' chances of being broken that a feasible design may have."""
        self.record["risk"] = risk
        self.record["safety"] = -NormalDist().inv_cdf(min(risk, 0.5))

    def judge(self, region: Records) -> Candidate:
        """Simulate the design of an array of one REGION."""
        region = region.copy()
        merit = measure_design(*self.arguments, region)
        point, outcome = self.records["point"].copy()[0], self.records["outcome"].copy()[0]
        return Candidate(region, math.inf if math.isnan(merit) else merit, point, outcome)

    def zoned_candidate(self, design: ZonedDesign, merit: float, nominal: float) -> Candidate:
        """The design that was simulated last."""
        point, outcome = pack(self.problem, design)[0][0], self.records["outcome"].copy()[0]
        point["mass_flow"] = self.record["point"]["mass_flow"]
        point["staggered"] = design.zones[0].layout == "staggered"
        return Candidate(np.empty(0, REGION), merit, point, outcome, design, nominal)

    def judge_nominal(self, candidate: Candidate) -> Candidate:
        """The same design, with no allowance for scatter."""
        if candidate.zoned is not None:
            return replace(candidate, merit=candidate.nominal_merit)
        with self.without_scatter():
            return self.judge(candidate.region)

    @contextmanager
    def without_scatter(self) -> Iterator[None]:
        inputs, self.record["inputs"] = self.record["inputs"], 0
        try:
            yield
        finally:
            self.record["inputs"] = inputs

    @contextmanager
    def changed(self, **fields: float) -> Iterator[None]:
        """For a while, give these fields of the point and of its samples other values."""
        point, sample = self.record["point"], self.record["sample"]
        kept = {name: point[name] for name in fields}
        for name, value in fields.items():
            point[name] = sample[name] = value
        try:
            yield
        finally:
            for name, value in kept.items():
                point[name] = sample[name] = value
