"""Read folders of CalculiX decks, and count those that agree with CalculiX within 1 % and 1 K.

A deck's reference is NAME.dat.ref, as in Debian's calculix-ccx-test, or NAME.json with `steps`,
each holding `pressure`, `temperature` and `mass_flow` by number, in SI.
"""

import argparse
import gzip
import json
import os
import re
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

from nozzle import NozzleError
from nozzle.network import FlowRequest, solve
from nozzle.network.calculix.cards import read_cards
from nozzle.network.calculix.deck import Deck, read_step
from nozzle.network.calculix.units import SCALES, units_of
from nozzle.network.files import NetworkFile, read_network

Reference = dict[str, dict[int, float]]
"""Pressures and temperatures by node, and flows by element, in SI."""

_LIQUID = re.compile(rb"TYPE *= *(PIPE|CHANNEL)|\* *FLUID *SECTION.*LIQUID", re.IGNORECASE)
_TITLES = {"flows": "mass_flow", "pressures": "pressure", "temperatures": "temperature"}


def run_ccx(text: str, seconds: float = 60) -> Reference:
    """The results of a deck that prints MF, PN and NT. Empty if CalculiX fails."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "net.inp").write_text(text)
        environment = os.environ | {"OMP_NUM_THREADS": "1"}
        # On some decks it iterates without end.
        run = subprocess.run(
            ["ccx", "net"], cwd=folder, capture_output=True, env=environment, timeout=seconds
        )
        printed = Path(folder, "net.dat").read_text()
    return {} if b"*ERROR" in run.stdout else parse_printed(printed, text.encode())


def parse_printed(printed: str, deck: bytes) -> Reference:
    """Older versions print a node's flow and pressure as its displacements."""
    tables: Reference = {}
    names: list[str] = []
    for words in map(str.split, printed.splitlines()):
        if words and not words[0].isdigit():
            titled = [name for title, name in _TITLES.items() if title in words]
            names = ["mass_flow", "pressure"] if "displacements" in words else titled
        elif words:
            for name, value in zip(names, words[1:], strict=False):
                tables.setdefault(name, {})[int(words[0])] = float(value)
    if len(tables) < 3:
        return {}
    model: Deck = read_step(read_cards(deck, lambda _: b""), None)
    constant = next(m.gas_constant.value for m in model.materials.values() if m.gas_constant)
    scales = SCALES[units_of(constant) or "m"]
    return {
        "pressure": {n: scales.pressure * value for n, value in tables["pressure"].items()},
        "temperature": {n: t - model.absolute_zero for n, t in tables["temperature"].items()},
        "mass_flow": {
            e: scales.mass * tables["mass_flow"][p.middle] for e, p in model.paths.items()
        },
    }


def misses(read: NetworkFile, reference: Reference) -> tuple[float, float, float]:
    """The greatest in any flow and in any pressure, as shares, and in any temperature, in K."""
    solution = solve(FlowRequest(network=read.network))
    nodes = {int(name[1:]): state for name, state in solution.nodes.items()}
    flows = {int(name[1:]): state.mass_flow for name, state in solution.elements.items()}
    least = 1e-6 * max(map(abs, flows.values()))
    expected = reference["mass_flow"]
    return (
        max(abs(flow - expected[e]) / max(abs(expected[e]), least) for e, flow in flows.items()),
        max(abs(state.pressure / reference["pressure"][n] - 1) for n, state in nodes.items()),
        max(abs(state.temperature - reference["temperature"][n]) for n, state in nodes.items()),
    )


def agrees(flow: float, pressure: float, temperature: float) -> bool:
    return flow <= 0.01 and pressure <= 0.01 and temperature <= 1


def _content(path: Path) -> bytes | None:
    packed = path.with_name(f"{path.name}.gz")
    if path.exists() or packed.exists():
        return path.read_bytes() if path.exists() else gzip.decompress(packed.read_bytes())
    return None


def _references(path: Path, deck: bytes) -> dict[int | None, Reference]:
    if saved := _content(path.with_suffix(".json")):
        return {
            number: {name: {int(n): v for n, v in values.items()} for name, values in step.items()}
            for number, step in enumerate(json.loads(saved)["steps"], 1)
        }
    printed = _content(path.with_suffix(".dat.ref")) or b""
    return {None: parse_printed(printed.decode(), deck)}


def _judge(path: Path, deck: bytes) -> tuple[str, str]:
    includes = {other.name: other.read_bytes() for other in path.parent.glob("*.inc")}
    try:
        read = read_network(deck, includes=includes)
    except NozzleError as error:
        return "refused", error.message
    worst, warned = (0.0, 0.0, 0.0), set()
    for step, reference in _references(path, deck).items():
        if not reference:
            return "read, with no reference", ""
        read = read_network(deck, step=step, includes=includes)
        worst = tuple(map(max, worst, misses(read, reference)))
        warned |= {notice.code for notice in read.warnings}
    verdict = "agrees" if agrees(*worst) else "differs, and warns" if warned else "DIFFERS"
    figures = f"flow {100 * worst[0]:.3f} %, pressure {100 * worst[1]:.3f} %, {worst[2]:.2f} K"
    return verdict, "; ".join([figures, *sorted(warned)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    counts: Counter[str] = Counter()
    print("| Deck | Outcome | |\n|---|---|---|")
    for found in sorted(parser.parse_args().folder.glob("*.inp*")):
        path = found.with_name(found.name.removesuffix(".gz"))
        deck = _content(path) or b""
        if re.search(rb"(?im)^\* *FLUID *SECTION.*TYPE", deck) and not _LIQUID.search(deck):
            verdict, details = _judge(path, deck)
            counts[verdict] += 1
            print(f"| {path.stem} | {verdict} | {details} |")
    print(
        f"\n{counts.total()} gas decks: {', '.join(f'{n} {what}' for what, n in counts.items())}."
    )


if __name__ == "__main__":
    main()
