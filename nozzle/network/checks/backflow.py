"""Which boundaries are exits, and how safe each is from gas flowing in."""

from collections import defaultdict
from collections.abc import Mapping

from nozzle._schema import Notice
from nozzle.network.model import Network, Node
from nozzle.network.results import ElementState, ExitState, NodeState

# No compressor delivers air this hot, so it comes from the gas path.
_HOT_GAS = 1000.0


def describe_exits(
    network: Network,
    nodes: Mapping[str, NodeState],
    elements: Mapping[str, ElementState],
    trickle: float,
) -> tuple[dict[str, ExitState], list[Notice]]:
    """Each exit's margin, and a warning for each that takes gas in."""
    boundaries = [node for node in network.nodes if node.pressure]
    # For each boundary: the element, whether it is drawn towards it, its inflow, its other end.
    ports = defaultdict(list)
    for element in network.elements:
        flow = elements[element.id].mass_flow
        if nodes[element.from_].boundary:
            ports[element.from_].append((element.id, False, flow, element.to))
        if nodes[element.to].boundary:
            ports[element.to].append((element.id, True, -flow, element.from_))
    discharging = {name for name, here in ports.items() if any(p[2] < -trickle for p in here)}
    taking = {name for name, here in ports.items() if any(p[2] > trickle for p in here)}
    clean = [node.temperature or 0 for node in boundaries if node.id in discharging - taking]
    coldest = min(node.temperature for node in network.nodes if node.temperature)
    highest = max(node.pressure or 0 for node in boundaries)

    def is_exit(node: Node) -> bool:
        if node.role is not None:
            return node.role == "exit"
        drawn_in = all(port[1] for port in ports[node.id])
        if node.id not in taking:
            return node.id in discharging or drawn_in
        temperature, on_top = node.temperature or 0, node.pressure == highest
        if temperature >= max(_HOT_GAS, 1.1 * coldest):
            return any(port[1] for port in ports[node.id]) or not on_top
        # What is left is a supply that is drawn backwards, or an exit of a cool rig.
        like_a_supply = (on_top and temperature == coldest) or temperature < 0.9 * min(clean or [0])
        return drawn_in and not like_a_supply

    exits, warnings = {}, []
    for node in boundaries:
        if not ports[node.id] or not is_exit(node):
            continue
        here = nodes[node.id]
        margin, worst = min(
            (_margin(nodes[other].pressure / here.pressure - 1, inflow, trickle), name)
            for name, _, inflow, other in ports[node.id]
        )
        ingested = sum(port[2] for port in ports[node.id] if port[2] > trickle)
        exits[node.id] = ExitState(backflow_margin=margin, element=worst, ingested=ingested)
        if ingested:
            message = (
                f"Hot gas flows in through exit '{node.id}': {ingested:.4g} kg/s at "
                f"{here.temperature:.0f} K. The backflow margin of element '{worst}' is "
                f"{100 * margin:.3g} %. If this node is meant to supply gas, give it that role."
            )
            warnings.append(Notice(code="hot_gas_ingestion", message=message))
    return exits, warnings


def _margin(excess: float, inflow: float, trickle: float) -> float:
    """A vortex can flow against its pressure difference, so the flow decides the sign."""
    return -abs(excess) if inflow > trickle else abs(excess) if inflow < -trickle else 0.0
