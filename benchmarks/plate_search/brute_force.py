"""The best design by sheer sampling. It shares the simulator with the searches, and nothing else.

Every hole pattern gets a grid that includes its edges. The best grid points of each then move at
random, in ever smaller steps, and the worst of them drop out.
"""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nozzle.plate import FrontRequest, OptimizationRequest, SimulationArrays, simulate_many

Array = NDArray[np.float64]
Box = dict[str, tuple[float, float]]

_BROKEN = 1e3
_FLOW_REACH = 300.0


@dataclass(frozen=True)
class Found:
    feasible: bool
    value: float
    """The heat-transfer coefficient, or for least coolant the mass flow."""
    design: dict[str, float | str]


def brute_force(
    request: OptimizationRequest | FrontRequest,
    box: Box,
    *,
    effort: float = 1.0,
    extra: Callable[[dict[str, Array], Array], Array] | None = None,
) -> Found:
    """Search `box`, in metres. `extra` gives a further violation for designs and their flows."""
    sampler = Sampler(request, box, extra)
    free = request.pitch == "free"
    axes = [
        [0, 1] if free else [1],
        [0, 1] if free else [1],
        [0] if request.drills else np.linspace(0, 1, 4),
        np.linspace(0, 1, 4),
        np.linspace(0.2, 0.8, 5) if sampler.varies_flow else [0],
    ]
    moves = np.array([len(axis) > 1 for axis in axes])
    grid = np.array(list(itertools.product(*axes)))
    patterns = sampler.patterns()
    scores = sampler.score(patterns[:, None], grid[None])
    halves = [np.where((grid[:, 3] < 0.5) == half, scores, np.inf) for half in (True, False)]
    patterns = np.concatenate([patterns, patterns])
    places = np.concatenate([grid[half.argmin(axis=1)] for half in halves])
    scores = np.concatenate([half.min(axis=1) for half in halves])

    reach = moves * [1, 1, 1, 1, 0.15]
    pattern, place, score = refine(sampler.score, patterns, places, scores, reach, effort)
    design, flow = sampler.decode(pattern, place)
    return found_at(
        request, score, {k: v.item() for k, v in design.items()} | {"flow": float(flow)}
    )


def refine(
    score: Callable[[Array, Array], Array],
    patterns: Array,
    places: Array,
    scores: Array,
    moves: Array,
    effort: float,
) -> tuple[Array, Array, float]:
    """The winner's pattern, place and score. `moves` scales the random steps along each axis."""
    rng = np.random.default_rng(0)
    for keep, rounds, tries in ((3000, 3, 6), (300, 10, 12), (60, 25, 30), (12, 50, 120)):
        # Those that all but meet the limits may lead once they do, so as many of them are kept.
        near = np.where(scores > _BROKEN / 2, scores, np.inf)
        order = np.unique([np.argsort(s)[: int(keep * effort)] for s in (scores, near)])
        patterns, places, scores = patterns[order], places[order], scores[order]
        for _ in range(rounds):
            shape = (len(places), tries, len(moves))
            reach = 10 ** rng.uniform(-1.5 - rounds / 20, -0.3, (*shape[:2], 1))
            steps = reach * rng.standard_normal(shape) * moves * (rng.random(shape) < 0.7)
            trials = np.clip(places[:, None] + steps, 0, 1)
            found = score(patterns[:, None], trials)
            best, index = found.min(axis=1), found.argmin(axis=1)
            better = best < scores
            places[better], scores[better] = trials[better, index[better]], best[better]

    winner = scores.argmin()
    return patterns[winner], places[winner], scores[winner]


def found_at(request: OptimizationRequest | FrontRequest, score: float, design: dict) -> Found:
    sign = 1 if request.goal == "least-coolant" else -1
    feasible = bool(score < _BROKEN / 2)
    return Found(feasible, math.exp(sign * score) if feasible else math.nan, design)


class Sampler:
    """A pattern is staggered, rows, holes and drill. A place is five shares of what it allows."""

    def __init__(
        self,
        request: OptimizationRequest | FrontRequest,
        box: Box,
        extra: Callable[[dict[str, Array], Array], Array] | None,
    ) -> None:
        self.request, self.extra = request, extra
        self.box = {
            name: (math.ceil(box[name][0] * 1e6 - 1e-6), math.floor(box[name][1] * 1e6 + 1e-6))
            for name in ("xn", "yn", "zn", "d")
        }
        self.extents = {"xn": request.conditions.length * 1e6, "yn": request.conditions.width * 1e6}
        self.varies_flow = request.goal == "least-coolant" and bool(request.conditions.mass_flow)
        low, high = (request.bounds and request.bounds.mass_flow) or (None, None)
        self.flows = low or 1e-9, high or 1e3

    def patterns(self) -> Array:
        request = self.request
        layouts = [request.layout == "staggered"] if request.layout else [False, True]
        counts = [
            range(max(int(extent / self.box[name][1]), 1), int(extent / self.box[name][0]) + 2)
            for name, extent in self.extents.items()
        ]
        drills = [round(d * 1e6) for d in request.drills or [0]]
        patterns = np.array(list(itertools.product(layouts, *counts, drills)), float)
        shares = [0, 0.25, 0.5, 0.75, 1]
        probes = np.array(list(itertools.product(shares, shares, [0], [0], [0])))
        return patterns[self._allowed(self.decode(patterns[:, None], probes[None])[0]).any(axis=1)]

    def decode(self, patterns: Array, places: Array) -> tuple[dict[str, Array], Array]:
        def pick(name: str, low: Array, high: Array, share: Array) -> Array:
            low = np.ceil(np.maximum(low, self.box[name][0]))
            high = np.floor(np.minimum(high, self.box[name][1]))
            return np.where(low <= high, np.rint(low + share * (high - low)), np.nan)

        pitches = []
        for j, (name, extent) in enumerate(self.extents.items()):
            longest = np.floor(extent / patterns[..., 1 + j] + 1e-7)
            shortest = np.floor(extent / (patterns[..., 1 + j] + 1) + 1e-7) + 1
            low = longest if self.request.pitch == "even" else shortest
            pitches.append(pick(name, low, longest, places[..., j]))
        xn, yn = pitches
        staggered, drill = patterns[..., 0] == 1, patterns[..., 3]
        low = np.maximum(
            np.maximum(xn / np.where(staggered, 10, 15), yn / 8), self.box["zn"][0] / 3
        )
        high = np.minimum(np.minimum(xn / 5, yn / 4), self.box["zn"][1])
        if self.request.drills:
            low, high = np.maximum(low, drill), np.minimum(high, drill)
        d = pick("d", low, high, places[..., 2])
        zn = pick("zn", d, 3 * d, places[..., 3])
        flow = self.flow(np.broadcast_to(places[..., 4], zn.shape))
        layout = np.broadcast_to(np.where(staggered, "staggered", "inline"), zn.shape)
        lengths = {"xn": xn, "yn": yn, "zn": zn, "d": d}
        return {name: value / 1e6 for name, value in lengths.items()} | {"layout": layout}, flow

    def flow(self, share: Array) -> Array:
        flow = (self.request.conditions.mass_flow or 0) * np.ones_like(share)
        if self.varies_flow:
            return np.clip(flow * _FLOW_REACH ** (2 * share - 1), *self.flows)
        return flow

    def score(self, patterns: Array, places: Array) -> Array:
        """The logarithm of what is minimized or, far above any such, the violation."""
        design, flow = self.decode(patterns, places)
        allowed = self._allowed(design)
        design, flow = {name: value[allowed] for name, value in design.items()}, flow[allowed]
        conditions = {"mass_flow": flow} if self.varies_flow else None
        result = simulate_many(self.request, **design, conditions=conditions)
        return self.rate(result, allowed, 0 if self.extra is None else self.extra(design, flow))

    def rate(
        self, result: SimulationArrays, allowed: NDArray[np.bool_], extra: Array | float
    ) -> Array:
        broken = extra + sum(np.maximum(-margin, 0) for margin in result.margins.values())
        broken += np.maximum(result.mass_flow / self.flows[1] - 1, 0)
        broken += np.maximum(1 - result.mass_flow / self.flows[0], 0)
        least = self.request.goal == "least-coolant"
        objective = np.log(result.mass_flow) if least else -np.log(result.htc_rms)
        scores = np.full(allowed.shape, np.inf)
        scores[allowed] = np.where(broken > 0, _BROKEN + broken, objective)
        return scores

    @staticmethod
    def _allowed(design: dict[str, Array]) -> NDArray[np.bool_]:
        return np.isfinite(design["zn"])


def shortfall(goal: str, feasible: bool, heat: float, flow: float, found: Found) -> float:
    """The share by which a search's design is worse than a feasible one that was `found`."""
    if not feasible:
        return math.inf
    return flow / found.value - 1 if goal == "least-coolant" else 1 - heat / found.value
