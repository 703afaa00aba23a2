"""Which boundaries are exits, and how safe each is from gas flowing in."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from nozzle._schema import Notice
from nozzle.network.bulk import column
from nozzle.network.elements.orifice import Orifice
from nozzle.network.model import Node
from nozzle.network.results import ElementState, ExitState
from nozzle.network.solver.prepared import Prepared

# No compressor delivers air this hot, so it comes from the gas path.
_HOT_GAS = 1000.0
_NOTABLE_HEAD = 0.5
"""Of a hole's pressure drop. If a passage's dynamic head is more, it matters where the hole is."""


class _Port(NamedTuple):
    """An element at a boundary."""

    element: int
    drawn_towards: bool
    inflow: float
    margin: float


def describe_exits(
    prepared: Prepared, elements: Sequence[ElementState]
) -> tuple[dict[str, ExitState], list[Notice]]:
    """Each exit's margin, and a warning for each that takes gas in, or may."""
    network, trickle = prepared.network, prepared.plan.trickle
    boundaries = [network.nodes[i] for i in np.flatnonzero(prepared.nodes["boundary"])]
    ports = _ports(prepared)
    discharging = {name for name, here in ports.items() if any(p.inflow < -trickle for p in here)}
    taking = {name for name, here in ports.items() if any(p.inflow > trickle for p in here)}
    clean = [node.temperature or 0 for node in boundaries if node.id in discharging - taking]
    coldest = min(filter(None, column(network.nodes, "temperature")))
    highest = max(node.pressure or 0 for node in boundaries)

    def is_exit(node: Node) -> bool:
        if node.role is not None:
            return node.role == "exit"
        drawn_in = all(port.drawn_towards for port in ports[node.id])
        if node.id not in taking:
            return node.id in discharging or drawn_in
        temperature, on_top = node.temperature or 0, node.pressure == highest
        if temperature >= max(_HOT_GAS, 1.1 * coldest):
            return any(port.drawn_towards for port in ports[node.id]) or not on_top
        # What is left is a supply that is drawn backwards, or an exit of a cool rig.
        like_a_supply = (on_top and temperature == coldest) or temperature < 0.9 * min(clean or [0])
        return drawn_in and not like_a_supply

    exits, warnings = {}, []
    for node in boundaries:
        if not ports[node.id] or not is_exit(node):
            continue
        here = ports[node.id]
        margin, worst = min((port.margin, network.elements[port.element].id) for port in here)
        ingested = sum(port.inflow for port in here if port.inflow > trickle)
        exits[node.id] = ExitState(backflow_margin=margin, element=worst, ingested=ingested)
        if ingested:
            message = (
                f"Hot gas flows in through exit '{node.id}': {ingested:.4g} kg/s at "
                f"{node.temperature:.0f} K. The backflow margin of element '{worst}' is "
                f"{100 * margin:.3g} %. If this node is meant to supply gas, give it that role."
            )
            warnings.append(Notice(code="hot_gas_ingestion", message=message))
    outlets = [port for name in exits for port in ports[name] if port.margin > 0]
    return exits, [*warnings, *_side_holes(prepared, elements, outlets)]


def _ports(prepared: Prepared) -> dict[str, list[_Port]]:
    """A margin is taken across the element's main link, so after any pumping or static tapping."""
    ports, trickle = defaultdict(list), prepared.plan.trickle
    sides, members = np.nonzero(prepared.nodes["boundary"][prepared.ends] & (prepared.main >= 0))
    links, pressure = (
        prepared.links[["flow", "source", "target"]][prepared.main[members]],
        prepared.nodes["pressure"],
    )
    ratio = pressure[links["source"]] / pressure[links["target"]]
    inflow = np.where(sides, -links["flow"], links["flow"])
    # A vortex can flow against its pressure difference, so the flow decides the sign.
    sign = 1.0 * (inflow < -trickle) - (inflow > trickle)
    margin = sign * np.abs(np.where(sides, ratio, 1 / ratio) - 1)
    for side, i, *figures in zip(
        *(x.tolist() for x in (sides, members, inflow, margin)), strict=True
    ):
        element = prepared.elements[i]
        if not element.shut:
            ports[element.to if side else element.from_].append(_Port(i, bool(side), *figures))
    return ports


def _side_holes(
    prepared: Prepared, states: Sequence[ElementState], outlets: Sequence[_Port]
) -> Iterator[Notice]:
    """Holes that get a node's total pressure, though a fast passage runs past them there."""
    passages = defaultdict(list)
    ducts = (members for model, members in prepared.by_type.items() if model.SIGNAL)
    for i in chain.from_iterable(ducts):
        element, state = prepared.elements[i], states[i]
        if state.inlet_static_pressure and state.static_pressure:
            up, down = (element.from_, element.to)[:: -1 if state.reversed else 1]
            flow = abs(state.mass_flow)
            passages[up].append((state.inlet_static_pressure, flow, element.id))
            passages[down].append((state.static_pressure, flow, element.id))
    for port in outlets if passages else ():
        hole = prepared.elements[port.element]
        inside = hole.from_ if port.drawn_towards else hole.to
        passing = [each for each in passages[inside] if each[1] > 2 * abs(port.inflow)]
        if passing and isinstance(hole, Orifice) and not hole.passage:
            static, _, name = min(passing)
            margin = (1 + port.margin) * static / prepared.nodes["pressure"][
                prepared.node_index[inside]
            ] - 1
            if margin < (1 - _NOTABLE_HEAD) * port.margin:
                yield hole.notice(
                    "side_hole",
                    f"is fed by the total pressure at '{inside}', for a backflow margin of "
                    f"{100 * port.margin:.3g} %. If it is in the side of '{name}', static pressure "
                    f"feeds it and the margin is about {100 * margin:.3g} %; "
                    "name that as its passage",
                )
