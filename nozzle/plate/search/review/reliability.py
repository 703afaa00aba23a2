"""Designs that meet their limits with a given probability.

The searches hold a linear estimate of the risk to an allowance. Here that allowance is tuned until
samples agree, and the design is then verified on samples that played no part in choosing it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from nozzle.plate.model.mesh import wall_size
from nozzle.plate.points import batches, pack_zones
from nozzle.plate.search.descent.task import Candidate, Task
from nozzle.plate.search.inputs import Reliability
from nozzle.plate.search.methods.history import History
from nozzle.plate.search.results import Verification
from nozzle.plate.studies.tolerances.sampling import Sampler, confidence_interval, run_samples

_FAILURES_EXPECTED = 2000
_SAMPLES = (20_000, 400_000)

# Standard errors by which the aim is safer than the demand, so that fresh samples agree.
_CUSHION = 4.0
_CLOSE_ENOUGH = 0.92
_GREATEST_STEP = 3.0
_ANY_RISK = 1.5
_TUNINGS = 12
_VERIFICATIONS = 3

# A uniform plate is the easier to make, and has been measured.
_ZONING_MUST_GAIN = 1e-4

# Stream 0 is a tolerance study's, which therefore checks a result independently.
_TUNING_STREAM = 1


@dataclass(frozen=True)
class Choice:
    """A design to hand over. Its candidate's merit is that of the nominal design."""

    candidate: Candidate
    verification: Verification | None = None

    @property
    def feasible(self) -> bool:
        return self.candidate.feasible and (self.verification is None or self.verification.verified)

    @property
    def rank(self) -> tuple[bool, float, float]:
        """Lower is better: feasible designs by their merit, and then the safest."""
        chance = 0.0 if self.feasible or not self.verification else self.verification.probability
        merit = self.candidate.merit + _ZONING_MUST_GAIN * (self.candidate.zoned is not None)
        return not self.feasible, -chance, merit


Chooser = Callable[[Callable[[], Candidate]], Choice]
"""Runs a search, as often as it takes, and gives the design to hand over."""


def chooser(demand: Reliability | None, seed: int, task: Task, history: History) -> Chooser:
    """Without a demand, a search is run once and its design is taken as it is."""
    if demand is None:
        return lambda search: Choice(search())
    return _Sampling(demand, seed, task, history).choose


class _Sampling:
    def __init__(self, demand: Reliability, seed: int, task: Task, history: History) -> None:
        self._demand, self._seed, self._task, self._history = demand, seed, task, history
        risk = 1 - demand.probability
        self._samples = min(max(round(_FAILURES_EXPECTED / risk), _SAMPLES[0]), _SAMPLES[1])
        self._error = math.sqrt(risk * demand.probability / self._samples)
        self._aim = risk - _CUSHION * self._error
        self._stream = _TUNING_STREAM
        self._risks: dict[tuple[str, float], float] = {}
        task.allow_risk(self._aim)

    def choose(self, search: Callable[[], Candidate]) -> Choice:
        aim = self._aim
        for _ in range(_VERIFICATIONS):
            candidate = self._tune(search, aim)
            choice = Choice(candidate, self._verify(candidate))
            if choice.feasible or self._risk(candidate) > aim:
                break
            aim = self._risk(candidate) - self._error
        return choice

    def _tune(self, search: Callable[[], Candidate], aim: float) -> Candidate:
        """The best design whose sampled risk is within `aim`, or else the safest."""
        task = self._task
        allowance, tight, loose = float(task.record["risk"]), 0.0, math.inf
        tried = []
        for _ in range(_TUNINGS):
            task.allow_risk(allowance)
            found = search()
            candidate = task.judge_nominal(found)
            risk = self._risk(candidate)
            rank = max(risk, aim), candidate.merit, abs(math.log(allowance / aim))
            tried.append((rank, allowance, candidate))
            if risk <= aim and (risk >= _CLOSE_ENOUGH * aim or allowance >= _GREATEST_STEP * aim):
                break
            factor = (1 + _CLOSE_ENOUGH) / 2 * aim / max(risk, 1e-12)
            if risk <= aim:
                tight = allowance
            elif found.feasible:
                loose = allowance
            else:
                # No design is within this allowance, and the safest is at the least that has one.
                tight, factor = allowance, _GREATEST_STEP
            if tight >= min(0.97 * loose, _ANY_RISK):
                break
            allowance *= min(max(factor, 0.1), _GREATEST_STEP)
            if not tight < allowance < loose:
                allowance = math.sqrt(tight * loose)
        _, allowance, candidate = min(tried, key=lambda trial: trial[0])
        # The next search starts from what was learnt here, unless that was all in vain.
        task.allow_risk(allowance if self._risk(candidate) <= aim else aim)
        return candidate

    def _risk(self, candidate: Candidate) -> float:
        """The share of the tuning samples that fail; 1 if the nominal design does."""
        key = candidate.design.model_dump_json(), float(candidate.point["mass_flow"])
        if not candidate.feasible:
            return 1.0
        if key not in self._risks:
            self._risks[key] = 1 - self._passes(candidate, _TUNING_STREAM) / self._samples
        return self._risks[key]

    def _verify(self, candidate: Candidate) -> Verification:
        self._stream += 1
        passes = self._passes(candidate, self._stream)
        interval = confidence_interval(passes, self._samples)
        return Verification(
            required=self._demand.probability,
            probability=passes / self._samples,
            interval=interval,
            samples=self._samples,
            verified=interval[0] >= self._demand.probability,
        )

    def _passes(self, candidate: Candidate, stream: int) -> int:
        sampler, gas = Sampler(self._demand.tolerances, self._seed, stream), self._task.gas
        passes = 0
        point, zones = candidate.point, pack_zones(candidate.design)
        for batch in batches(self._samples, wall_size(point, point["rows"]) + gas.size):
            deviations = sampler.draw(batch.stop - batch.start)
            passes += int(np.count_nonzero(run_samples(point, gas, zones, deviations)[0] >= 0))
            self._task.record["evaluations"] += deviations.size
            self._history.tick()
        return passes
