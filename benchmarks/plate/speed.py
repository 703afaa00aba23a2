"""Time array simulation beside a plain loop, and a tolerance study beside the bare kernel."""

import argparse
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from benchmarks.plate.plain import simulate_plainly
from nozzle.plate import (
    CASES,
    PlateProblem,
    SimulationRequest,
    ToleranceRequest,
    simulate,
    simulate_many,
    tolerance_study,
)
from nozzle.plate.model.kernel import evaluate_all
from nozzle.plate.points import pack, run

_PLAIN_DESIGNS = 500


def random_designs(case: str, size: int) -> dict[str, Any]:
    """Designs drawn evenly from the part of the case's box where the correlation holds."""
    rng = np.random.default_rng(0)
    bounds, draws = CASES[case].bounds, 20 * size
    staggered = rng.random(draws) < 0.5
    d = rng.uniform(bounds["d"][0], bounds["yn"][1] / 4, draws)
    drawn = {
        "xn": d * rng.uniform(5, np.where(staggered, 10, 15)),
        "yn": d * rng.uniform(4, 8, draws),
        "zn": d * rng.uniform(1, 3, draws),
        "d": d,
    }
    inside = [(low <= drawn[name]) & (drawn[name] <= high) for name, (low, high) in bounds.items()]
    drawn["layout"] = np.where(staggered, "staggered", "inline")
    return {name: values[np.all(inside, axis=0)][:size] for name, values in drawn.items()}


def best_times(repeats: int, *works: Callable[[], Any]) -> list[float]:
    """The least processor time of each. They take turns, so that a busy spell slows them alike."""
    best = [np.inf] * len(works)
    for _ in range(repeats):
        for i, work in enumerate(works):
            start = time.process_time()
            work()
            best[i] = min(best[i], time.process_time() - start)
    return best


def time_arrays(case: str, size: int, repeats: int) -> str:
    problem, designs = PlateProblem(case=case), random_designs(case, size)
    conditions = problem.conditions.model_dump()
    singles = [{k: v[i].item() for k, v in designs.items()} for i in range(_PLAIN_DESIGNS)]

    def plain_loop() -> list[dict[str, Any]]:
        return [simulate_plainly(conditions, design) for design in singles]

    def single_loop() -> None:
        for design in singles:
            simulate(SimulationRequest(case=case, design=design))

    arrays = partial(simulate_many, problem, **designs)
    ours, theirs = arrays(), plain_loop()
    worst = max(
        np.nanmax(abs(getattr(ours, name)[:_PLAIN_DESIGNS] / [t[name] for t in theirs] - 1))
        for name in theirs[0]
    )
    array, plain, single = best_times(repeats, arrays, plain_loop, single_loop)
    array, plain, single = array / size, plain / _PLAIN_DESIGNS, single / _PLAIN_DESIGNS
    return (
        f"| {case} | {ours.rows.mean():.1f} | {array * 1e6:.2f} | {plain * 1e6:.0f} "
        f"| {plain / array:.0f} | {single * 1e6:.0f} | {worst:.0e} |"
    )


def time_tolerances(row_count: int, size: int, repeats: int) -> str:
    """With a tolerance on every input that can have one."""
    design = CASES["industrial"].start
    conditions = dict(CASES["industrial"].conditions)
    conditions |= {"length": row_count * design.xn, "mass_flow": row_count * 1e-3}
    values = dict(design) | conditions
    scattered = values.keys() - {"layout", "length", "width", "outlet_pressure"}
    tolerances = {name: 0.01 * values[name] for name in scattered} | {"nusselt_factor": 0.06}
    request = ToleranceRequest(
        case="industrial", conditions=conditions, design=design, tolerances=tolerances, samples=size
    )
    point, gas = pack(request, request.design)
    points = np.repeat(point, size)
    outcomes, rows = run(points, gas)
    study, bare = best_times(
        repeats,
        partial(tolerance_study, request),
        lambda: evaluate_all(points, gas, rows, outcomes),
    )
    return f"| {rows.size} | {study * 1e3:.0f} | {bare * 1e3:.0f} | {study / bare:.2f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--designs", type=int, default=100_000, help="and samples; 500 or more")
    parser.add_argument("--repeats", type=int, default=7)
    options = parser.parse_args()

    print(
        "| Case | Mean rows | `simulate_many`, us a design | Plain loop, us | Ratio "
        "| `simulate`, us | Largest difference |\n|---|---|---|---|---|---|---|"
    )
    for case in CASES:
        print(time_arrays(case, options.designs, options.repeats))
    print("\n| Rows | Study, ms | Bare kernel, ms | Ratio |\n|---|---|---|---|")
    for row_count in (2, 5, 10, 30):
        print(time_tolerances(row_count, options.designs, options.repeats))


if __name__ == "__main__":
    main()
