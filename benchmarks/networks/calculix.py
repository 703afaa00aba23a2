"""Solve a network with CalculiX (`ccx`), the peer for accuracy and speed.

It takes a gas with constant properties, and orifices, pipes, losses and vortices. Each boundary
may have one element.
"""

import math
import os
import resource
import subprocess
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from nozzle.network import Loss, Network, Orifice, Pipe, Vortex
from nozzle.network.elements.base import BaseElement


@dataclass(frozen=True)
class PeerSolution:
    """By the ids of the network, to the seven digits that CalculiX prints."""

    pressure: dict[str, float]
    temperature: dict[str, float]
    mass_flow: dict[str, float]
    seconds: float
    """Of processor time."""


def solve_with_calculix(
    network: Network, pressures: Mapping[str, float], flow: float | None = None
) -> PeerSolution:
    """CalculiX needs a first guess of the inner `pressures`, and for a vortex one of the `flow`."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "net.inp").write_text(deck(network, pressures, flow))
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        run = subprocess.run(
            ["ccx", "net"],
            cwd=folder,
            capture_output=True,
            text=True,
            env=os.environ | {"OMP_NUM_THREADS": "1"},
        )
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        tables = _tables(Path(folder, "net.dat").read_text())
    if "*ERROR" in run.stdout or len(tables) < 3:
        raise RuntimeError(f"CalculiX failed:\n{run.stdout[-1500:]}")
    nodes = {node.id: i for i, node in enumerate(network.nodes, 1)}
    middles = {element.id: i for i, element in enumerate(network.elements, len(nodes) + 1)}
    return PeerSolution(
        {name: tables["pressures"][i] for name, i in nodes.items()},
        {name: tables["temperatures"][i] for name, i in nodes.items()},
        {name: tables["flows"][i] for name, i in middles.items()},
        after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime,
    )


def deck(network: Network, pressures: Mapping[str, float], flow: float | None) -> str:
    """Each element has a middle node that holds its flow; each boundary, an element to nowhere."""
    gas = network.gas
    number = {node.id: i for i, node in enumerate(network.nodes, 1)}
    sources = {element.from_ for element in network.elements}
    boundaries = [node for node in network.nodes if node.pressure]
    paths = [(number[e.from_], number[e.to], *_section(e)) for e in network.elements]
    for node in boundaries:
        ends = (0, number[node.id]) if node.id in sources else (number[node.id], 0)
        paths.append((*ends, "INOUT", ()))
    last = len(number) + len(paths)
    specific_heat = gas.gas_constant * gas.gamma / (gas.gamma - 1)
    lines = ["*NODE,NSET=NALL", *(f"{i},{i},0,0" for i in range(1, last + 1))]
    for i, (source, target, _, _) in enumerate(paths, 1):
        lines += [f"*ELEMENT,TYPE=D,ELSET=E{i}", f"{i},{source},{len(number) + i},{target}"]
    lines += ["*MATERIAL,NAME=GAS", "*SPECIFIC GAS CONSTANT", _numbers(gas.gas_constant)]
    lines += ["*FLUID CONSTANTS", _numbers(specific_heat, gas.viscosity or 3e-5, 300)]
    for i, (_, _, kind, constants) in enumerate(paths, 1):
        lines += [f"*FLUID SECTION,ELSET=E{i},TYPE={kind},MATERIAL=GAS", _numbers(*constants)]
    lines += ["*PHYSICAL CONSTANTS,ABSOLUTE ZERO=0", "*INITIAL CONDITIONS,TYPE=TOTAL PRESSURE"]
    lines += [f"{number[name]},{_numbers(value)}" for name, value in pressures.items()]
    lines += ["*INITIAL CONDITIONS,TYPE=TEMPERATURE", f"NALL,{_numbers(boundaries[0].temperature)}"]
    if flow is not None:
        lines += ["*INITIAL CONDITIONS,TYPE=MASS FLOW"]
        lines += [f"{i},{_numbers(flow)}" for i in range(len(number) + 1, last + 1)]
    lines += ["*STEP", "*HEAT TRANSFER,STEADY STATE", "1.,1.", "*BOUNDARY"]
    for node in boundaries:
        lines.append(f"{number[node.id]},2,2,{_numbers(node.pressure)}")
        if node.id in sources:
            lines.append(f"{number[node.id]},11,11,{_numbers(node.temperature)}")
    lines += ["*NODE PRINT,NSET=NALL", "MF,PN,NT", "*END STEP", ""]
    return "\n".join(lines)


def _section(element: BaseElement) -> tuple[str, tuple[float, ...]]:
    """The type of fluid section, and its constants."""
    if isinstance(element, Vortex):
        omega = element.angular_velocity or element.rpm * math.pi / 30
        radii = element.radius_to, element.radius_from
        if element.kind == "forced":
            return "VORTEX FORCED", (*radii, 1, element.swirl_ratio, omega, 0)
        return "VORTEX FREE", (*radii, 1, 1, 0, 0, omega * element.swirl_ratio, 0)
    assert isinstance(element, Orifice | Loss | Pipe)
    area = element.area or math.pi / 4 * element.diameter**2
    if isinstance(element, Orifice):
        return "ORIFICE CD1", (element.cd * element.count * area, math.sqrt(area), math.sqrt(area))
    if isinstance(element, Loss):
        # A wider outlet keeps CalculiX's Mach number at the inlet, where ours is.
        return "RESTRICTOR USER", (area, 100 * area, math.sqrt(area), element.zeta)
    if isinstance(element, Pipe):
        sizes = area, element.diameter, element.length, element.roughness
        return "GAS PIPE FANNO ADIABATIC", (*sizes, 1)
    raise ValueError(f"no deck is written for a {type(element).__name__}")


def _numbers(*values: float) -> str:
    return ",".join(f"{value:.12e}" if value else "0" for value in values)


def _tables(text: str) -> dict[str, dict[int, float]]:
    tables: dict[str, dict[int, float]] = {}
    for line in text.splitlines():
        words = line.split()
        if words and not words[0].isdigit():
            name = next(word for word in ("flows", "pressures", "temperatures") if word in line)
            table = tables[name] = {}
        elif words:
            table[int(words[0])] = float(words[1])
    return tables
