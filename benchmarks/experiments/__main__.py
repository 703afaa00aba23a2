"""The runs that it takes to have a feasible plate within 1 % of a stand-in's optimum.

Usage: python -m benchmarks.experiments [--plates 10] [--only clean noise ...]

A design counts by the stand-in's true outputs, and only while it is the best that was told.
COBYQA and Optuna's TPE start at our model's optimum, as we do, and then know only the runs.
"""

import argparse
import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import NonlinearConstraint, minimize

from benchmarks.experiments.optimum import true_optimum
from benchmarks.experiments.stand_ins import HELD_OUT, TUNING, StandIn
from nozzle.experiments import Experiment, ExperimentRequest
from nozzle.plate import optimize

PEERS_BUDGET = 100
_optimum = cache(true_optimum)


class Done(Exception):
    """The budget is spent, or the target is reached."""


@dataclass
class Bench:
    """Runs a stand-in, and keeps how far the best told design truly is from the optimum."""

    stand_in: StandIn
    budget: int
    noise: float = 0.0
    failures: float = 0.0
    gaps: list[float] = field(default_factory=list)
    """After each run; infinite while that design truly breaks a limit."""

    def __post_init__(self) -> None:
        self._rng = self.stand_in.rng(2)
        self._record, self._gap = -math.inf, math.inf

    def run(self, design: Any, flow: float | None = None) -> dict[str, float] | None:
        if len(self.gaps) == self.budget or (self._gap <= 0.01 and not self.noise):
            raise Done
        stand_in, told = self.stand_in, None
        with suppress(ValueError):
            if self._rng.random() >= self.failures:
                true = stand_in.run(design, flow)
                told = dict(true)
                for name in ("htc_rms", "pressure_drop"):
                    told[name] *= 1 + self.noise * self._rng.standard_normal()
                self._note(design, flow, true, told)
        self.gaps.append(self._gap)
        return told

    def _note(self, design: Any, flow: float | None, true: dict, told: dict) -> None:
        stand_in = self.stand_in
        least = flow if stand_in.goal == "least-coolant" else None
        merit = -least if least else told["htc_rms"]
        if merit > self._record and stand_in.allows(design, told):
            ratio = (least or true["htc_rms"]) / _optimum(stand_in)
            gap = ratio - 1 if least else 1 - ratio
            self._record, self._gap = merit, gap if stand_in.allows(design, true) else math.inf

    def runs(self) -> float:
        return next((i + 1 for i, gap in enumerate(self.gaps) if gap <= 0.01), math.inf)


def ours(bench: Bench, count: int = 1) -> None:
    experiment = Experiment(ExperimentRequest(plate=bench.stand_in.plate))
    while trials := experiment.ask(count).trials:
        for trial in trials:
            outputs = bench.run(trial.design, trial.mass_flow)
            experiment.tell(trial.id, outputs, failed=None if outputs else "no result")


class Ratios:
    """For the peers: d and the three ratios, each from 0 to 1, as the nearest allowed design."""

    def __init__(self, stand_in: StandIn) -> None:
        self._stand_in, start = stand_in, optimize(stand_in.plate).design
        largest = min(stand_in.bounds["yn"][1] / 4, stand_in.bounds["xn"][1] / 5)
        self._low, high = np.log([[stand_in.bounds["d"][0], 5, 4, 1], [largest, 15, 8, 3]])
        self._span, self.layout = high - self._low, start.layout
        logs = np.log([start.d, start.xn / start.d, start.yn / start.d, start.zn / start.d])
        self.start = np.clip((logs - self._low) / self._span, 0, 1)

    def design(self, shares: Any, layout: str) -> dict[str, Any]:
        plate, bounds = self._stand_in.plate, self._stand_in.bounds
        d, x, y, z = np.exp(self._low + np.array(shares) * self._span)
        longest = 10 if layout == "staggered" else 15

        def even(extent: float, pitch: float, name: str) -> float:
            return math.floor(1e6 * extent / round(extent / np.clip(pitch, *bounds[name]))) / 1e6

        xn = even(plate.conditions.length, np.clip(x, 0.625 * y, longest) * d, "xn")
        yn = even(plate.conditions.width, y * d, "yn")
        d = max(np.clip(d, max(xn / longest, yn / 8), min(xn / 5, yn / 4)), bounds["d"][0])
        d = min(plate.drills or [d], key=lambda drill: abs(drill - d) + (drill < bounds["d"][0]))
        zn = np.clip(z * d, *bounds["zn"])
        return {"xn": xn, "yn": yn, "zn": float(zn), "d": float(d), "layout": layout}


def _evaluator(bench: Bench, ratios: Ratios) -> Callable[..., tuple[float, ...]]:
    """The objective and the limits' excesses. A design that was run before costs nothing."""

    @cache
    def run(*design: tuple[str, Any]) -> tuple[float, ...]:
        outputs = bench.run(dict(design))
        if outputs is None:
            return 0.0, 1.0, 1.0, 3.0
        return -math.log(outputs["htc_rms"]), *bench.stand_in.excess(outputs)

    return lambda shares, layout: run(*ratios.design(shares, layout).items())


def cobyqa(bench: Bench) -> None:
    """On the layout of our model's optimum, and then on the other."""
    ratios = Ratios(bench.stand_in)
    evaluate = _evaluator(bench, ratios)
    evaluate(ratios.start, ratios.layout)  # COBYQA itself would first move it off the bounds.
    for layout in sorted(("inline", "staggered"), key=ratios.layout.__ne__):
        at = partial(evaluate, layout=layout)
        minimize(
            lambda shares, at=at: at(shares)[0],
            ratios.start,
            method="COBYQA",
            bounds=[(0, 1)] * 4,
            constraints=NonlinearConstraint(lambda shares, at=at: at(shares)[1:], -np.inf, -1e-4),
            options={"initial_tr_radius": 0.15, "final_tr_radius": 1e-3, "maxfev": 200},
        )


def tpe(bench: Bench) -> None:
    import optuna

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    ratios, names = Ratios(bench.stand_in), ("d", "x", "y", "z")
    evaluate = _evaluator(bench, ratios)
    sampler = optuna.samplers.TPESampler(seed=bench.stand_in.seed)
    study = optuna.create_study(sampler=sampler)
    study.enqueue_trial(dict(zip(names, ratios.start, strict=True)) | {"layout": ratios.layout})
    for _ in range(2 * PEERS_BUDGET):
        trial = study.ask()
        shares = [trial.suggest_float(name, 0, 1) for name in names]
        value, *excess = evaluate(
            shares, trial.suggest_categorical("layout", ["inline", "staggered"])
        )
        trial.set_constraint("limits", max(excess))
        study.tell(trial, value)


class Row(NamedTuple):
    contestant: Callable[[Bench], None] = ours
    families: tuple[str, ...] = HELD_OUT
    goal: str = "heat-transfer"
    strength: float = 1.0
    budget: int = 30
    noise: float = 0.0
    failures: float = 0.0


ROWS = {
    "tuning": Row(families=TUNING),
    "clean": Row(),
    "doubled": Row(strength=2),
    "four-at-once": Row(partial(ours, count=4)),
    "failures": Row(failures=0.2),
    "noise": Row(noise=0.01, budget=12),
    "least-coolant": Row(goal="least-coolant"),
    "cobyqa": Row(cobyqa, budget=PEERS_BUDGET),
    "optuna": Row(tpe, budget=PEERS_BUDGET),
}


def measure(row: Row, stand_in: StandIn) -> Bench:
    bench = Bench(stand_in, row.budget, row.noise, row.failures)
    with suppress(Done):
        row.contestant(bench)
    return bench


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plates", type=int, default=10, help="for each family")
    parser.add_argument("--only", nargs="+", choices=ROWS, default=list(ROWS))
    options = parser.parse_args()
    for name in options.only:
        row, seeds = ROWS[name], range(options.plates)
        stand_ins = [
            StandIn(f, seed, row.goal, row.strength) for f in row.families for seed in seeds
        ]
        benches = [measure(row, each) for each in stand_ins if not math.isnan(_optimum(each))]
        runs = np.array([bench.runs() for bench in benches])
        within = ", ".join(f"{(runs <= most).sum()} by run {most}" for most in (1, 12, 30, 100))
        print(f"{name}: of {runs.size}, {within}")
        print(f"  median where the first run is not enough: {np.median(runs[runs > 1]):g}")
        print("  runs:", *(f"{each:g}" for each in runs))
        if row.noise:
            print("  % short at the end:", *(f"{100 * b.gaps[-1]:.1f}" for b in benches))


if __name__ == "__main__":
    main()
