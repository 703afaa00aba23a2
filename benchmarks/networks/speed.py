"""Time the network solver: beside CalculiX on a ladder, against size, and in batches."""

import argparse
import json
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.networks.calculix import solve_with_calculix
from benchmarks.networks.shapes import SHAPES, ladder
from benchmarks.networks.validation import difference
from nozzle.network import FlowRequest, FlowSolution, Network, solve, solve_many
from nozzle.network._warmup import warm_up
from nozzle.network.solver.batch import Batch, reading_names

_EXAMPLE = Path(__file__).parents[2] / "examples" / "network" / "flow-vane.json"


def _seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The least processor time of several runs."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def _from_text(text: str) -> FlowSolution:
    return solve(FlowRequest.model_validate_json(text))


def _beside_calculix(size: int) -> None:
    text = json.dumps({"network": ladder(size)})
    ours, seconds = _from_text(text), _seconds(partial(_from_text, text))
    # CalculiX needs pressures that fall along every orifice.
    rungs = size // 3
    guess = {
        f"{side}{i}": top - 3e4 * i / rungs
        for side, top in (("a", 9.9e5), ("b", 7.4e5))
        for i in range(rungs)
    } | {f"c{i}": 9.97e5 - 3e3 * i for i in range(size % 3)}
    peer = solve_with_calculix(FlowRequest.model_validate_json(text).network, guess)
    worst = difference(ours, {"pressure": peer.pressure, "mass_flow": peer.mass_flow})
    print("| Ladder | Nozzle | CalculiX | Ratio | Largest difference |\n|---|---|---|---|---|")
    print(
        f"| {size:,} orifices | {seconds * 1e3:.1f} ms | {peer.seconds:.1f} s "
        f"| {peer.seconds / seconds:,.0f} | {worst:.0e} |\n"
    )


def _scaling() -> None:
    sizes = (100, 1000, 10_000, 40_000)
    print("| Shape |", " | ".join(f"{size:,} elements" for size in sizes), "|")
    print("|---" * (len(sizes) + 1) + "|")
    for name, shape in SHAPES.items():
        cells = []
        for size in sizes:
            work = partial(_from_text, json.dumps({"network": shape(size)}))
            seconds = _seconds(work, 3 if size < 20_000 else 1)
            tracemalloc.start()
            work()
            cells.append(
                f"{seconds * 1e3:,.1f} ms, {tracemalloc.get_traced_memory()[1] / 1e6:.1f} MB"
            )
            tracemalloc.stop()
        print(f"| {name.replace('_', ' ')} |", " | ".join(cells), "|", flush=True)


def _batches(size: int) -> None:
    request = FlowRequest.model_validate_json(_EXAMPLE.read_text())
    print("\n| Microseconds a point | `solve` | `solve_many` | Ratio | With sensitivities |")
    print("|---|---|---|---|---|")
    for name, network in (("vane example", request.network), ("ladder", Network(**ladder(200)))):
        rng = np.random.default_rng(0)
        level = rng.uniform(0.6, 1.1, size)
        points = {
            (node.id, "pressure"): node.pressure * level * rng.uniform(0.98, 1.02, size)
            for node in network.nodes
            if node.pressure
        }
        named = {".".join(key): values for key, values in points.items()}
        single = _seconds(partial(solve, FlowRequest(network=network)))
        many = _seconds(partial(solve_many, network, named), 2) / size
        parameters = [(e.id, "cd") for e in network.elements if "cd" in e.properties()]
        readings = [name for name in reading_names(network) if name[1] == "pressure"]
        batch = Batch(network, list(points), readings, parameters)
        chunk = np.column_stack(list(points.values()))[:100]
        slopes = _seconds(partial(batch.solve, chunk, sensitivities=True)) / len(chunk)
        print(
            f"| {name}, {len(network.elements)} elements | {single * 1e6:,.0f} | {many * 1e6:.1f} "
            f"| {single / many:.0f} | {slopes * 1e6:.1f} ({len(readings)} x {len(parameters)}) |"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ladder", type=int, default=1000, help="orifices; 0 leaves CalculiX out")
    parser.add_argument("--points", type=int, default=10_000, help="operating points in a batch")
    options = parser.parse_args()
    warm_up()
    if options.ladder:
        _beside_calculix(options.ladder)
    _scaling()
    _batches(options.points)


if __name__ == "__main__":
    main()
