"""Passes and time of a calibration, beside SciPy's `least_squares` with the same Jacobian."""

import argparse
import os
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from benchmarks.calibration import peer
from benchmarks.calibration.campaigns import campaign
from nozzle.network import calibrate


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    """By the wall clock: processor time would charge SciPy for the idle spin of BLAS threads."""
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def compare(points: int, stages: int, seed: int) -> list[float]:
    made = campaign(points, seed, stages=stages)
    table = made.table()
    ours, seconds = timed(partial(calibrate, made.request(), table))
    single, single_seconds = timed(
        partial(calibrate, made.request(method="levenberg-marquardt"), table)
    )
    scipy, scipy_seconds = timed(partial(peer.fit, made))
    excess = ours.chi_square - 2 * scipy.cost if ours.converged else np.inf
    ratios = single_seconds / seconds, scipy_seconds / seconds
    return [len(made.truth), ours.passes, excess, seconds, single.passes, scipy.nfev, *ratios]


def threads(points: int, stages: int, rounds: int = 3) -> None:
    made = campaign(points, 0, stages=stages)
    work, best, results = partial(calibrate, made.request(), made.table()), {}, {}
    for count in "12" * rounds:
        os.environ["NOZZLE_THREADS"] = count
        results[count], seconds = timed(work)
        best[count] = min(seconds, best.get(count, seconds))
    same, ratio = results["1"] == results["2"], best["1"] / best["2"]
    print(
        f"| {len(made.truth)} | {points:,} | {best['1']:.1f} | {ratio:.2f} | {same} |", flush=True
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--threads", action="store_true", help="compare two threads with one")
    given = parser.parse_args()
    seeds = given.seeds
    compare(50, 2, 0)
    if given.threads:
        print("| Parameters | Points | Seconds on one | Times as fast on two | Same result |")
        print("|---" * 5 + "|")
        threads(20_000, 4)
        threads(10_000, 14)
        return
    os.environ["NOZZLE_THREADS"] = "1"
    print(
        "| Parameters | Points | Passes, most | Chi-square above SciPy's, most | Seconds "
        "| Passes of LM | Passes of SciPy | Times as fast as LM | as SciPy |"
    )
    print("|---" * 9 + "|")
    for points, stages in ((500, 2), (2000, 2), (2000, 4), (10_000, 2)):
        runs = np.array([compare(points, stages, seed) for seed in range(seeds)])
        _, passes, excess, *_ = runs.max(axis=0)
        count, _, _, seconds, single, scipy, over_single, over_scipy = np.median(runs, axis=0)
        print(
            f"| {count:.0f} | {points:,} | {passes:.2f} | {excess:.3f} | {seconds:.2f} "
            f"| {single:.1f} | {scipy:.0f} | {over_single:.1f} | {over_scipy:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
