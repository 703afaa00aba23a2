"""Compare the zoned search with the best designs of a separate program, and with brute force."""

import argparse
import itertools
import json
import time
from pathlib import Path

import numpy as np

from benchmarks.plate_search.brute_force import Array, Found, Sampler, found_at, refine, shortfall
from benchmarks.plate_search.problems import zoned_request
from nozzle.plate import OptimizationRequest, optimize, simulate_many_zoned

_ZONES = {"uniform": 1, "2_zones_aligned": 2, "3_zones_aligned": 3, "per_row_aligned": 30}
_STARTS = 12


class _ZonedSampler(Sampler):
    """A pattern is staggered, holes, and each zone's rows. A place is shares of what it allows:
    of the flow, the gap, each zone's diameter, and each zone's pitch. Pitches tile the plate."""

    def patterns(self) -> Array:
        zones = self.request.zones
        return np.array(
            [
                (staggered, holes, *np.diff((0, *cuts, rows)))
                for staggered, rows, holes in {tuple(map(int, p[:3])) for p in super().patterns()}
                for cuts in itertools.combinations(range(1, rows), zones - 1)
            ],
            float,
        ).reshape(-1, 2 + zones)

    def sizes(self, patterns: Array, places: Array) -> tuple[Array, Array, Array]:
        """The gap, the diameters and the pitches, in micrometres; NaN where there are none."""

        def pick(name: str, low: Array, high: Array, share: Array) -> Array:
            low = np.ceil(np.maximum(low, self.box[name][0]))
            high = np.floor(np.minimum(high, self.box[name][1]))
            return np.where(low <= high, low + share.clip(0, 1) * (high - low), np.nan)

        zones, rows = self.request.zones, patterns[..., 2:]
        yn = self.extents["yn"] / patterns[..., 1:2]
        d = np.rint(pick("d", yn / 8, yn / 4, places[..., 2 : 2 + zones]))
        if self.request.drills:
            drills = np.rint(np.multiply(self.request.drills, 1e6))
            d = drills[abs(d[..., None] - drills).argmin(axis=-1)] + 0 * d
            d = np.where((self.box["d"][0] <= d) & (d <= self.box["d"][1]), d, np.nan)
        zn = np.rint(pick("zn", d.max(axis=-1), 3 * d.min(axis=-1), places[..., 1]))
        low = np.maximum(5 * d, 0.625 * yn)
        high = np.minimum(np.where(patterns[..., :1], 10, 15) * d, 3.75 * yn)
        # Every share is shifted alike, by bisection, until the rows fill the length.
        shift = -np.ones((*zn.shape, 1))
        for step in 0.5 ** np.arange(18):
            xn = pick("xn", low, high, places[..., 2 + zones :] + shift + step)
            shift += step * ((rows * xn).sum(axis=-1, keepdims=True) <= self.extents["xn"])
        xn = np.floor(pick("xn", low, high, places[..., 2 + zones :] + shift))
        spare = self.extents["xn"] - (rows * xn).sum(axis=-1)
        return np.where((spare >= 0) & (spare < 2 * rows.sum(axis=-1)), zn, np.nan), d, xn

    def score(self, patterns: Array, places: Array) -> Array:
        zn, d, xn = self.sizes(patterns, places)
        allowed = np.isfinite(zn)
        chosen = np.broadcast_to(patterns, (*zn.shape, patterns.shape[-1]))[allowed]
        zones = [
            {
                "layout": np.where(chosen[:, 0], "staggered", "inline"),
                "holes_per_row": chosen[:, 1],
                "rows": chosen[:, 2 + k],
                "xn": xn[allowed][:, k] / 1e6,
                "d": d[allowed][:, k] / 1e6,
            }
            for k in range(self.request.zones)
        ]
        flow = {"mass_flow": self.flow(places[allowed][:, 0])} if self.varies_flow else None
        result = simulate_many_zoned(
            self.request, zn[allowed] / 1e6, zones, conditions=flow, skip_impossible=True
        )
        return np.fmin(self.rate(result, allowed, np.where(result.possible, 0, np.inf)), np.inf)


def zoned_brute_force(request: OptimizationRequest, effort: float = 1.0) -> Found:
    """Sample every way to cut every hole pattern into `request.zones` zones."""
    sampler = _ZonedSampler(request, dict(request.bounds), None)
    patterns = sampler.patterns()
    if not patterns.size:
        return Found(False, np.nan, {})
    moves = np.array([0.15 * sampler.varies_flow, 1, *np.ones(2 * request.zones)])
    places = np.random.default_rng(0).random((len(patterns), _STARTS, moves.size))
    places[..., 0] = 0.4 + 0.3 * places[..., 0]
    scores = sampler.score(patterns[:, None], places)
    places = places[np.arange(len(patterns)), scores.argmin(axis=1)]
    pattern, place, score = refine(
        sampler.score, patterns, places, scores.min(axis=1), moves, effort
    )
    return found_at(request, score, {"pattern": pattern, "sizes": sampler.sizes(pattern, place)})


def zoned_shortfall(request: OptimizationRequest, effort: float = 1.0) -> float | None:
    """None if brute force finds nothing feasible."""
    found, result = zoned_brute_force(request, effort), optimize(request)
    plate = result.simulation
    if result.feasible and request.goal == "least-coolant" and request.conditions.mass_flow:
        # Random steps follow the ridge of least flow poorly, so also try just under the result's.
        less = plate.mass_flow / 1.011
        held = request.model_copy(
            update={"bounds": request.bounds.model_copy(update={"mass_flow": (less, less)})}
        )
        found = below if (below := zoned_brute_force(held, effort)).feasible else found
    if not found.feasible:
        return None
    return shortfall(request.goal, result.feasible, plate.htc_rms, plate.mass_flow, found)


def compare_with_targets(path: Path) -> None:
    print(
        "| Problem | Zones | Coolant, g/s | Over the best known, % | CPU s |\n|---|---|---|---|---|"
    )
    for name, problem in json.loads(path.read_text(encoding="utf-8"))["problems"].items():
        for kind, target in problem["least_coolant"].items():
            fields = {"goal": "least-coolant", "wall_cells": 1, "zones": _ZONES[kind]}
            request = OptimizationRequest(**problem["request"], **fields)
            optimize(request)
            start = time.process_time()
            flow = optimize(request).simulation.mass_flow
            seconds, excess = time.process_time() - start, 100 * (flow / target["mass_flow"] - 1)
            print(f"| {name} | {_ZONES[kind]} | {1e3 * flow:.4f} | {excess:+.2f} | {seconds:.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--targets", type=Path, help="zoned_targets.json")
    parser.add_argument("--problems", type=int, default=40)
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    if options.targets:
        compare_with_targets(options.targets)
    seeds = range(options.first_seed, options.first_seed + options.problems)
    found = {seed: zoned_shortfall(zoned_request(seed)) for seed in seeds}
    short = {seed: 100 * share for seed, share in found.items() if share is not None}
    print("\n| Problems | Over 1 % short | Median shortfall, % | Worst, % |\n|---|---|---|---|")
    missed, shares = [seed for seed in short if short[seed] > 1], list(short.values())
    print(f"| {len(short)} | {len(missed)} | {np.median(shares):.2f} | {max(shares):.2f} |")
    if missed:
        print(f"\nSeeds that fell short: {missed}")


if __name__ == "__main__":
    main()
