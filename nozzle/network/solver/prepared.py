"""A network laid out in arrays for the compiled solver."""

from itertools import chain

import numpy as np
from numpy.typing import ArrayLike

from nozzle import air
from nozzle.network.model import Network
from nozzle.network.solver.energy import look_up_gas
from nozzle.network.solver.gas import gas_table
from nozzle.network.solver.laws import address
from nozzle.network.solver.momentum import linearize
from nozzle.network.solver.newton import START_DROP, Plan, iterate
from nozzle.network.solver.pattern import build_systems
from nozzle.network.solver.state import LINK, NODE, Array, State

_TRICKLE = 1e-8
_FAINT_DROP = 1e-5
_STEPS = 60
_FROZEN_STEPS = 3
_FREE_STEPS = 6


class Prepared:
    """A network's state and equations. It changes as it is solved, so threads cannot share one."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.node_index = {node.id: i for i, node in enumerate(network.nodes)}
        self.element_index = {element.id: i for i, element in enumerate(network.elements)}
        constants = [element.constants() for element in network.elements]
        flat = np.fromiter(chain.from_iterable(constants), np.float64)
        span = network.temperature_range()
        self.nodes = np.zeros(len(network.nodes), NODE)
        self.links = np.zeros(len(network.elements), LINK)
        self.state = State(
            self.nodes,
            self.links,
            flat,
            np.zeros(flat.size),
            gas_table(network.gas, span.low, span.high),
            float(network.gas.gas_constant if network.gas else air.GAS_CONSTANT),
        )
        self._lay_out_nodes()
        self._lay_out_links([len(values) for values in constants])
        self.systems = build_systems(self.nodes, self.links)
        self.work = np.zeros(self.systems[2].matrix.roles.size)
        self.state_size = self.links.size + 2 * int(np.count_nonzero(~self.nodes["boundary"]))
        trickle = _TRICKLE * self._capacities().min() * self._faintness()
        self.plan = Plan(trickle, _STEPS, _FROZEN_STEPS, _FREE_STEPS)

    def enthalpy(self, temperature: ArrayLike) -> Array:
        gas = self.state.gas
        return np.interp(np.asarray(temperature), gas[:, 1], gas[:, 0])

    def throughflow(self) -> Array:
        """The flow through each inner node, in kg/s."""
        flow, size = np.abs(self.links["flow"]), self.nodes.size
        ends = sum(np.bincount(self.links[end], flow, size) for end in ("source", "target"))
        return (ends + np.abs(self.nodes["inflow"])) / 2

    def run(self, plan: Plan, *, cold: bool) -> int:
        """`iterate` on this network."""
        return iterate(self.state, self.systems, plan, cold, self.work)

    def _lay_out_nodes(self) -> None:
        given, nodes = self.network.nodes, self.nodes
        nodes["pressure"] = [node.pressure or 0 for node in given]
        nodes["inflow"] = [node.mass_flow or 0 for node in given]
        nodes["heat"] = [node.heat or 0 for node in given]
        nodes["inlet_enthalpy"] = self.enthalpy([node.temperature or 0 for node in given])
        nodes["enthalpy"], nodes["boundary"] = nodes["inlet_enthalpy"], nodes["pressure"] > 0

    def _lay_out_links(self, sizes: list[int]) -> None:
        given, links = self.network.elements, self.links
        links["source"] = [self.node_index[element.from_] for element in given]
        links["target"] = [self.node_index[element.to] for element in given]
        links["law"] = [address(element.law(), type(element)) for element in given]
        links["lossless"] = [not element.RESISTS for element in given]
        links["start"] = np.cumsum(sizes) - sizes

    def _faintness(self) -> float:
        """Laminar flows shrink with the boundaries' difference, and must stay above a trickle."""
        given = self.nodes["pressure"][self.nodes["boundary"]]
        spread = given.max() / given.min() - 1
        if spread == 0 or self.links["lossless"].any():
            return 1.0
        return float(np.clip(spread / _FAINT_DROP, 1e-3, 1))

    def _capacities(self) -> Array:
        """Flows that are typical of the network: the given ones, and each element's own."""
        nodes = self.nodes.copy()
        nodes["pressure"] = nodes["pressure"].max()
        state = self.state._replace(nodes=nodes)
        look_up_gas(state)
        linearize(state, START_DROP, 1.0)
        flows = START_DROP * self.links["gradient"][~self.links["lossless"], 0]
        flows = np.concatenate([flows, np.abs(nodes["inflow"][nodes["inflow"] != 0])])
        return flows.clip(1e-100) if flows.size else np.ones(1)
