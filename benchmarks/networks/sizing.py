"""Size a network with exact slopes, beside SciPy's SLSQP with finite differences on our solver.

Usage: python -m benchmarks.networks.sizing [--seeds 1]
"""

import argparse
import time
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
from scipy.optimize import minimize

from nozzle.network import FlowRequest, SizingRequest, size, solve
from nozzle.network.sizing.request import split
from nozzle.network.solver.batch import Batch

Readings = Callable[[np.ndarray], np.ndarray]


def cooled_row(branches: int, cases: int = 5, seed: int = 0) -> SizingRequest:
    """A manifold that feeds heated passages, each with a metering hole and film holes to size."""
    random = np.random.default_rng(seed)
    nodes: list[Any] = [{"id": "bleed", "pressure": 1.5e6, "temperature": 700}]
    elements, variables, limits = [], [], []
    loads = [{"name": f"case {k + 1}", "values": {}} for k in range(cases)]
    for k, load in enumerate(loads):
        load["values"] = {"bleed.pressure": 1.5e6 * 0.85**k, "bleed.temperature": 700 - 15 * k}
    for i in range(branches):
        manifold, inlet, outlet, gas = (f"{name}{i}" for name in ("m", "in", "out", "gas"))
        share, hot = random.uniform(0.7, 0.85), random.uniform(1300, 1450)
        nodes += [{"id": name} for name in (manifold, inlet, outlet)]
        nodes += [{"id": gas, "pressure": 1.5e6 * share, "temperature": hot, "role": "exit"}]
        passage = {"gas_temperature": hot, "gas_htc": 1500, "wall_thickness": 0.001}
        passage |= {"wall_conductivity": 20, "length": 0.08, "diameter": 0.004}
        joins = {
            f"duct{i}": (
                f"m{i - 1}" if i else "bleed",
                manifold,
                "pipe",
                {"length": 0.1, "diameter": 0.025},
            ),
            f"feed{i}": (manifold, inlet, "orifice", {"diameter": 0.003, "cd": 0.8}),
            f"wall{i}": (inlet, outlet, "pipe", passage),
            f"film{i}": (outlet, gas, "orifice", {"diameter": 0.001, "count": 10, "cd": 0.75}),
        }
        elements += [
            {"id": name, "from": start, "to": end, "type": kind} | fields
            for name, (start, end, kind, fields) in joins.items()
        ]
        variables += [
            {"element": f"feed{i}", "name": "diameter", "bounds": [0.001, 0.004]},
            {"element": f"film{i}", "name": "diameter", "bounds": [0.0003, 0.0015]},
        ]
        limits += [
            {"reading": f"wall{i}.wall_temperature_max", "max": random.uniform(1120, 1180)},
            {"reading": f"{gas}.backflow_margin", "min": 0.05},
        ]
        for k, load in enumerate(loads):
            load["values"] |= {
                f"{gas}.pressure": 1.5e6 * 0.85**k * share * random.uniform(0.95, 1.03),
                f"wall{i}.gas_temperature": hot - 30 * k + random.uniform(-30, 30),
            }
    network = {"nodes": nodes, "elements": elements}
    return SizingRequest(
        network=network, cases=loads, variables=variables, minimize="bleed.mass_flow", limits=limits
    )


def _names(request: SizingRequest) -> list[tuple[str, str]]:
    return [split(name) for name in (request.minimize, *(each.reading for each in request.limits))]


def by_solve(request: SizingRequest) -> Readings:
    """As a user's script would: `solve` for each case. A row a case, and a column a reading."""
    networks = [request.network.under(case.values) for case in request.cases]
    columns = [f"{each.element}.{each.name}" for each in request.variables]

    def read(solution: Any, owner: str, quantity: str) -> float:
        if quantity == "backflow_margin":
            return solution.exits[owner].backflow_margin
        if quantity == "mass_flow":
            return solution.nodes[owner].mass_flow
        return getattr(solution.elements[owner].wall, quantity)

    def readings(values: np.ndarray) -> np.ndarray:
        given = dict(zip(columns, values.tolist(), strict=True))
        solutions = [solve(FlowRequest(network=each.under(given))) for each in networks]
        return np.array([[read(each, *name) for name in _names(request)] for each in solutions])

    return readings


def by_batch(request: SizingRequest) -> Readings:
    """The fastest that a peer could be given: the private compiled loop, from warm starts."""
    inputs, points = request.network.case_points(request.cases)
    properties = [(each.element, each.name) for each in request.variables]
    batch = Batch(request.network, inputs, _names(request), properties)
    states = np.full((len(points), batch.state_size), np.nan)
    return lambda values: batch.solve(np.array(points), values, states=states).readings


def slsqp(request: SizingRequest, readings: Readings) -> tuple[float, float, int]:
    """Its least flow, the worst miss of a limit there as a share, and its count of evaluations."""
    elements = {each.id: each for each in request.network.elements}
    start = np.array([getattr(elements[each.element], each.name) for each in request.variables])
    limits = np.array([each.max or each.min for each in request.limits])
    scales = np.array([-each.max if each.max else 1.0 for each in request.limits])
    at = cache(lambda x: readings(np.array(x) * start))
    first = at((1.0,) * start.size)[0, 0]

    def margins(x: np.ndarray) -> np.ndarray:
        return ((at(tuple(x))[:, 1:] - limits) / scales).ravel()

    found = minimize(
        lambda x: at(tuple(x))[0, 0] / first,
        np.ones(start.size),
        method="SLSQP",
        bounds=np.array([each.bounds for each in request.variables]) / start[:, None],
        constraints={"type": "ineq", "fun": margins},
        options={"ftol": 1e-6, "maxiter": 300, "eps": 1e-6},
    )
    return found.fun * first, max(-margins(found.x).min(), 0), at.cache_info().misses


def _timed(work: Callable[[], Any]) -> tuple[Any, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=1)
    seeds = parser.parse_args().seeds
    size(cooled_row(1))
    print("| Seed | Method | Flow, g/s | Worst miss | Evaluations | Time, s | Ratio |")
    print("|---" * 7 + "|")
    for seed in range(seeds):
        request = cooled_row(25, seed=seed)
        ours, seconds = _timed(partial(size, request))
        flow = f"{1e3 * ours.objective.value:.3f}" + ("" if ours.feasible else ", not feasible")
        print(f"| {seed} | `size` | {flow} | 0 | {ours.evaluations} | {seconds:.2f} | |")
        (least, miss, count), theirs = _timed(partial(slsqp, request, by_batch(request)))
        print(
            f"| {seed} | SLSQP on the compiled loop | {1e3 * least:.3f} | {miss:.0e} | {count:,} "
            f"| {theirs:.2f} | {theirs / seconds:.1f} |"
        )
        # That whole run on `solve` takes minutes, so a few of its evaluations stand for all.
        peer, values = by_solve(request), np.array([each.value for each in ours.variables])
        theirs = count * min(_timed(partial(peer, values))[1] for _ in range(5))
        print(
            f"| {seed} | SLSQP on `solve`, estimated | | | {count:,} "
            f"| {theirs:.0f} | {theirs / seconds:.0f} |"
        )


if __name__ == "__main__":
    main()
