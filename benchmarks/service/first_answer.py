"""How long a local command takes, beside the first release: at its first run, and at later ones."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.service.common import print_table
from scripts.release import COMMIT, ROOT, checkout

_COMMANDS = {
    "optimize": "examples/plate/optimize-industrial.json",
    "flow": "examples/network/flow-vane.json",
}


def _run(tree: Path, command: list[str], environment: dict[str, str]) -> tuple[float, float]:
    """The seconds that pass, and those of processor time."""
    package = "nozzle" if (tree / "nozzle/__main__.py").exists() else "app.cli"
    started, before = time.perf_counter(), os.times()
    run = [sys.executable, "-m", package, *command]
    subprocess.run(run, cwd=tree, env=environment, check=True, capture_output=True)
    after = os.times()
    return time.perf_counter() - started, sum(after[2:4]) - sum(before[2:4])


def _row(label: str, old: list[tuple[float, float]], new: list[tuple[float, float]]) -> list[str]:
    cells = [label]
    for clock in (0, 1):
        was, now = (statistics.median(run[clock] for run in runs) for runs in (old, new))
        cells += [f"{was:.2f}", f"{now:.2f}", f"{now / was:.2f}"]
    return cells


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", type=Path, help=f"a checkout of {COMMIT}; else from git")
    parser.add_argument("--rounds", type=int, default=7, help="of later runs")
    options, rows = parser.parse_args(), []
    with checkout(options.release) as release, tempfile.TemporaryDirectory() as scratch:
        # As after pip, Python's bytecode is there and Numba's cache is empty.
        usual = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": scratch}
        for tree in (release, ROOT):
            warm = "import app.cli, app.cli.results, app.jobs.kinds, numba.np.arraymath"
            subprocess.run([sys.executable, "-c", warm], cwd=tree, env=usual, check=True)
        for name, example in _COMMANDS.items():
            command = [name, str(release / example)]
            trees = [
                (tree, usual | {"NUMBA_CACHE_DIR": tempfile.mkdtemp(dir=scratch)})
                for tree in (release, ROOT)
            ]
            rounds = [
                [_run(tree, command, environment) for tree, environment in trees]
                for _ in range(1 + options.rounds)
            ]
            for label, runs in (("first run", rounds[:1]), ("later runs", rounds[1:])):
                rows.append(_row(f"`nozzle {name}`, {label}", *map(list, zip(*runs, strict=True))))
    times = [f"{COMMIT}, s", "Now, s", "Ratio"]
    print_table(["Command", *times, f"Processor time: {times[0]}", *times[1:]], rows)


if __name__ == "__main__":
    main()
