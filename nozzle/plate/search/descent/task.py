"""A request as the compiled search takes it, and the designs that come back."""

import math
from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist

import numpy as np

from nozzle.plate.inputs import Design
from nozzle.plate.model.mesh import MAX_MESH, wall_size
from nozzle.plate.model.records import MAX_ROWS, ROW, Record, Records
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
    TASK,
)

# A probe lowers its input, since a discharge coefficient cannot rise past 1; but a lower one of
# these might stop the flow.
_PROBED_UPWARD = ("inlet_pressure", "mass_flow")


@dataclass(frozen=True)
class Candidate:
    """A design of whole micrometres, as it was simulated."""

    region: Records
    """An array of one REGION, whose `x` is the design."""
    merit: float
    point: Record
    outcome: Record

    @property
    def feasible(self) -> bool:
        return self.merit < INFEASIBLE / 2

    @property
    def pattern(self) -> tuple[bool, int, int]:
        """The layout, and the numbers of rows and of holes in a row."""
        point = self.point
        return bool(point["staggered"]), int(point["rows"]), int(point["holes_per_row"])

    @cached_property
    def design(self) -> Design:
        xn, yn, zn, d = (self.region["x"][0, :FLOW] / PER_METRE).tolist()
        return Design(
            xn=xn, yn=yn, zn=zn, d=d, layout="staggered" if self.point["staggered"] else "inline"
        )


class Task:
    """What is sought, with the working space of the kernels that seek it."""

    def __init__(self, problem: SearchProblem) -> None:
        points, self.gas = pack(problem)
        self.records = np.zeros(1, TASK)
        self.records["point"] = self.records["sample"] = points
        self.record = self.records[0]
        room = MAX_MESH if problem.wall_cells else wall_size(points[0], MAX_ROWS)
        self.arguments = self.records, self.gas, np.empty(room, ROW)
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

    def judge_nominal(self, region: Records) -> Candidate:
        """As `judge`, with no allowance for scatter."""
        inputs, self.record["inputs"] = self.record["inputs"], 0
        candidate = self.judge(region)
        self.record["inputs"] = inputs
        return candidate
