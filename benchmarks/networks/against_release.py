"""Time networks in this checkout and in another, such as 05e8107, in turns; and compare results."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from benchmarks.networks.generators import FAMILIES, random_network
from benchmarks.networks.shapes import heated_grid, ladder, tangled
from nozzle.network import Network
from nozzle.network.solver.prepared import Prepared

_HERE = Path(__file__).parents[2]
_WORKER = """
import json, sys, time
import numpy as np
from nozzle.network import FlowRequest, solve, solve_many

def work(text, points):
    request = FlowRequest.model_validate_json(text)
    if points:
        supply = {"supply.pressure": np.random.default_rng(0).uniform(9e5, 1.1e6, points)}
        return solve_many(request.network, supply).readings["e0.mass_flow"].tolist()
    return solve(request)

for line in sys.stdin:
    text, points = json.loads(line)
    start = time.perf_counter(), time.process_time()
    found = work(text, points)
    spent = time.perf_counter() - start[0], time.process_time() - start[1]
    flows = found if points else [state.mass_flow for state in found.elements.values()]
    print(json.dumps([*spent, flows]), flush=True)
"""


class _Checkout:
    """A process that solves with one checkout's code, and with one thread for BLAS."""

    def __init__(self, folder: Path, threads: int) -> None:
        settings = os.environ | {"NOZZLE_THREADS": str(threads), "OPENBLAS_NUM_THREADS": "1"}
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        self.process = subprocess.Popen(
            [sys.executable, "-c", _WORKER], cwd=folder, env=settings, **pipes
        )

    def run(self, network: dict, points: int = 0) -> tuple[float, float, list[float]]:
        """Seconds on the clock and of the processor, and the flows."""
        print(
            json.dumps([json.dumps({"network": network}), points]),
            file=self.process.stdin,
            flush=True,
        )
        return json.loads(self.process.stdout.readline())


def _row(
    name: str, pair: tuple[_Checkout, _Checkout], repeats: int, *work: object, clock: int = 1
) -> None:
    runs = [[checkout.run(*work) for checkout in pair] for _ in range(repeats)]
    before, after = (min(run[side][clock] for run in runs) for side in (0, 1))
    old, new = (np.array(run[2]) for run in runs[0])
    apart = np.abs(new - old).max() / np.abs(old).max()
    print(
        f"| {name} | {before * 1e3:,.1f} ms | {after * 1e3:,.1f} ms "
        f"| {before / after:.2f} | {apart:.0e} |",
        flush=True,
    )


def _beside_splu(network: dict) -> None:
    """One factorization of the pressures' matrix, with a like pattern and SciPy's best order."""
    prepared = Prepared(Network(**network))
    inner = ~prepared.nodes["boundary"]
    source, target = prepared.ends
    rows, columns = np.r_[source, target, source, target], np.r_[source, target, target, source]
    matrix = csc_array((np.repeat([1.0, -1.0], 2 * source.size), (rows, columns)))[inner][:, inner]
    start = time.process_time()
    splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    theirs = time.process_time() - start
    start = time.process_time()
    prepared.run(prepared.plan._replace(steps=1), cold=True)
    ours = time.process_time() - start
    print(f"\nOur two factorizations: {ours * 1e3:.0f} ms; `splu`: {theirs * 1e3:.0f} ms")


def _first_run(folder: Path, example: Path) -> float:
    """Processor seconds of `nozzle flow` with nothing compiled."""
    code = "import time\nfrom app.cli import main\ntry: main()\nfinally: print(time.process_time())"
    with tempfile.TemporaryDirectory() as cache:
        done = subprocess.run(
            [sys.executable, "-c", code, "flow", str(example)],
            cwd=folder,
            env=os.environ | {"NUMBA_CACHE_DIR": cache},
            capture_output=True,
            text=True,
            check=True,
        )
    return float(done.stdout.split()[-1])


def main() -> None:
    parts = ("solve", "tangled", "threads", "first")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, help="the other checkout")
    parser.add_argument("--part", choices=parts, action="append")
    options = parser.parse_args()
    release, wanted = options.release.resolve(), options.part or parts
    old, new, threaded = _Checkout(release, 1), _Checkout(_HERE, 1), _Checkout(_HERE, 2)
    print("| Work | Before | After | Ratio | Largest difference in flow |\n|---|---|---|---|---|")
    if "solve" in wanted:
        _row("1,000 orifices, from JSON to result", (old, new), 40, ladder(1000))
        _row("12 orifices, the same", (old, new), 100, ladder(12))
        _row("A heated grid of 1,000", (old, new), 10, heated_grid(1000))
        _row(
            "A random network of seven types", (old, new), 30, random_network(2, FAMILIES["large"])
        )
        _row("`solve_many`, 5,000 points of 12 orifices", (old, new), 10, ladder(12), 5000)
        _row("`solve_many`, 500 points of 200 orifices", (old, new), 5, ladder(200), 500)
    if "threads" in wanted:
        _row(
            "3,000 such points, on one thread and two",
            (new, threaded),
            5,
            ladder(200),
            3000,
            clock=0,
        )
    if "tangled" in wanted:
        for checkout in (old, new):
            checkout.run(tangled(4000))
        _row("10,000 orifices with long links", (old, new), 1, tangled(10_000))
    for checkout in (old, new, threaded):
        checkout.process.communicate()
    if "first" in wanted:
        examples = Path("examples", "network")
        vane = _first_run(release, release / examples / "flow-vane.json")
        for name in ("two-orifices", "vane", "cooled-vane"):
            file = examples / f"flow-{name}.json"
            before = _first_run(release, release / file) if name == "two-orifices" else vane
            after = _first_run(_HERE, _HERE / file)
            print(
                f"| First `nozzle flow`, {name} | {before:.1f} s | {after:.1f} s "
                f"| {before / after:.2f} | |"
            )
    if "tangled" in wanted:
        _beside_splu(tangled(10_000))


if __name__ == "__main__":
    main()
