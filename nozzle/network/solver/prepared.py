"""A network laid out in arrays for the compiled solver."""

from collections.abc import Collection
from copy import copy
from itertools import chain
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from nozzle import air
from nozzle._progress import Progress, ProgressCallback, report
from nozzle.network.elements.base import BaseElement
from nozzle.network.elements.stream import OUTPUT, OUTPUTS
from nozzle.network.model import Network
from nozzle.network.solver.gas import gas_table
from nozzle.network.solver.laws import addresses
from nozzle.network.solver.newton import PAUSED, START_DROP, Plan, iterate
from nozzle.network.solver.pattern import build_systems
from nozzle.network.solver.state import LINK, NODE, Array, Indices, State

_TRICKLE = 1e-8
_FAINT_DROP = 1e-5
_STEPS = 60
_FROZEN_STEPS = 3
_FREE_STEPS = 6
_ENTRIES_BETWEEN_REPORTS = 50_000
_OF_STAGE = ["law", "model", "lossless", "gains", "tap"]


class Prepared:
    """A network's state and equations. It changes as it is solved, so threads cannot share one.

    `heated` names the nodes whose heat an operating point will set.
    """

    def __init__(self, network: Network, heated: Collection[str] = ()) -> None:
        self.network = network
        heated = {*heated, *(node.id for node in network.nodes if node.heat is not None)}
        self.elements: list[BaseElement] = [
            element.before_heated_node() if element.to in heated else element
            for element in network.elements
        ]
        self.node_index = {node.id: i for i, node in enumerate(network.nodes)}
        self.element_index = {element.id: i for i, element in enumerate(network.elements)}
        span = network.temperature_range()
        gas = gas_table(network.gas, span.low, span.high)
        self.gas: Array = gas["table"][0]
        constants = self._lay_out_constants()
        self._lay_out_links()
        self._lay_out_nodes()
        links = self.links
        self.state = State(
            self.nodes,
            links,
            constants,
            np.zeros(constants.size),
            np.zeros((links.size + 1, len(OUTPUTS))),
            np.zeros(6),
            np.zeros(6),
            gas,
            float(network.gas.gas_constant if network.gas else air.GAS_CONSTANT),
            bool(links["gains"].any()),
            bool(links["signal_model"].any()),
        )
        self.outputs = self.state.outputs.view(OUTPUT)[:, 0]
        self.pumps = links["lossless"] & ~links["tap"]
        """Which links can raise the pressure."""
        self.systems = build_systems(self.nodes, links, len(network.nodes))
        self.work = np.zeros(self.systems[2].matrix.roles.size)
        self.state_size = max(links.size + 2 * int(np.count_nonzero(~self.nodes["boundary"])), 1)
        trickle = _TRICKLE * self._capacities().min() * self._faintness()
        self.plan = Plan(trickle, _STEPS, _FROZEN_STEPS, _FREE_STEPS)

    def twin(self) -> Self:
        """A copy for another thread, which shares all that solving does not change."""
        other, state = copy(self), self.state
        changing = ("nodes", "links", "constants", "slopes", "outputs", "point", "by_point")
        other.state = state._replace(**{name: getattr(state, name).copy() for name in changing})
        other.nodes, other.links, other.work = (
            other.state.nodes,
            other.state.links,
            self.work.copy(),
        )
        flow, energy, both = (
            system._replace(matrix=system.matrix._replace(values=system.matrix.values.copy()))
            for system in self.systems
        )
        other.systems = flow, energy, both
        return other

    def enthalpy(self, temperature: ArrayLike) -> Array:
        return np.interp(np.asarray(temperature), self.gas[:, 1], self.gas[:, 0])

    def throughflow(self) -> Array:
        """The flow through each inner node, in kg/s."""
        flow, size = np.abs(self.links["flow"]), self.nodes.size
        ends = sum(np.bincount(self.links[end], flow, size) for end in ("source", "target"))
        return (ends + np.abs(self.nodes["inflow"])) / 2

    def links_of(self, element: int) -> range:
        return range(self._first[element], self._first[element + 1])

    def constant_of(self, element: int, name: str) -> int:
        """The place in the constants of one of an element's properties."""
        return int(self.starts[element]) + self.elements[element].PROPERTIES.index(name)

    def run(self, plan: Plan, progress: ProgressCallback | None = None, *, cold: bool) -> int:
        """`iterate` on this network, with a report every few steps."""
        stride = max(_ENTRIES_BETWEEN_REPORTS // self.systems[2].matrix.rows.size // 10, 1)
        steps, done = PAUSED, 0
        while steps == PAUSED:
            report(progress, Progress(evaluations=done))
            part = plan._replace(resume=done, pause=done + stride) if progress else plan
            steps, done = iterate(self.state, self.systems, part, cold, self.work), done + stride
        return steps

    def _lay_out_constants(self) -> Array:
        """Each element's record: its properties, with 0 for those left out, and then the rest."""
        records = [element.constants() for element in self.elements]
        sizes = np.fromiter(map(len, records), np.int64)
        self.starts = np.cumsum(sizes) - sizes
        return np.fromiter(chain.from_iterable(records), np.float64)

    def _lay_out_links(self) -> None:
        elements = self.elements
        chains = [() if element.shut else element.stages() for element in elements]
        for i in self.network.sealed().anchors if () in chains else ():
            chains[i] = elements[i].stages()
        lengths = np.fromiter(map(len, chains), np.int64)
        self._first = np.append(0, np.cumsum(lengths))
        self.owner: Indices = np.repeat(np.arange(len(elements)), lengths)
        """Each link's element."""
        self.ends = np.array(
            [
                [self.node_index[element.from_] for element in elements],
                [self.node_index[element.to] for element in elements],
            ]
        )
        """The elements' nodes `from`, and their nodes `to`."""
        self.links = links = np.zeros(self.owner.size, LINK)
        kinds: dict[tuple, int] = {}
        kind = [
            kinds.setdefault((stage, type(element)), len(kinds))
            for element, stages in zip(elements, chains, strict=True)
            for stage in stages
        ]
        table = [(*addresses(s, model.RECORD), s.lossless, s.gains, s.tap) for s, model in kinds]
        for name, column in zip(_OF_STAGE, np.array(table, np.int64).reshape(-1, 5).T, strict=True):
            links[name] = column[kind]
        links["start"] = self.starts[self.owner]
        links["source"], links["target"] = self.ends[:, self.owner]
        joints = np.flatnonzero(self.owner[1:] == self.owner[:-1])
        hidden = len(self.node_index) + np.arange(joints.size)
        links["target"][joints] = links["source"][joints + 1] = hidden

        self.main = np.full(len(elements), -1)
        """Each element's link that resists the flow, or else its only one; -1 if it has none."""
        self.main[self.owner] = np.arange(links.size)
        resisting = np.flatnonzero(~links["lossless"])
        self.main[self.owner[resisting]] = resisting
        links["sender"] = -1
        for i in np.unique(self.owner[links["model"] != 0]).tolist():
            if followed := elements[i].follows():
                self._connect(i, self.element_index[followed[1]])
        links["plain"] = (
            ~(links["lossless"] | links["gains"])
            & (links["signal_model"] == 0)
            & (links["sender"] < 0)
        )

    def _connect(self, receiver: int, sender: int) -> None:
        """Hand a signal to those of an element's links that can read it."""
        links, source = self.links, self.elements[sender]
        if not source.shut:
            links["signal_model"][self.main[sender]] = addresses(source.SIGNAL, source.RECORD)[1]
            readers = [i for i in self.links_of(receiver) if links["model"][i]]
            links["sender"][readers] = self.main[sender]

    def _lay_out_nodes(self) -> None:
        given = self.network.nodes
        hidden = self.links.size - np.count_nonzero(self.main >= 0)
        self.nodes = np.zeros(len(given) + hidden, NODE)
        nodes = self.nodes[: len(given)]
        nodes["pressure"] = [node.pressure or 0 for node in given]
        nodes["inflow"] = [node.mass_flow or 0 for node in given]
        nodes["heat"] = [node.heat or 0 for node in given]
        nodes["inlet_enthalpy"] = self.enthalpy([node.temperature or 0 for node in given])
        held = np.array([node.held_temperature or 0 for node in given])
        nodes["held_enthalpy"] = np.where(held, self.enthalpy(held), 0)
        nodes["enthalpy"], nodes["boundary"] = nodes["inlet_enthalpy"], nodes["pressure"] > 0

    def _faintness(self) -> float:
        """Laminar flows shrink with the boundaries' difference, and must stay above a trickle."""
        given = self.nodes["pressure"][self.nodes["boundary"]]
        spread = given.max() / given.min() - 1
        if spread == 0 or self.pumps.any():
            return 1.0
        return float(np.clip(spread / _FAINT_DROP, 1e-3, 1))

    def _capacities(self) -> Array:
        """Flows that are typical of the network: the given ones, and each element's own."""
        nodes = self.nodes.copy()
        nodes["pressure"], nodes["boundary"] = nodes["pressure"].max(), True
        nodes["enthalpy"] = nodes["enthalpy"].clip(self.gas[0, 0])
        # A run of no steps leaves the laws linearized as they are for the first.
        iterate(
            self.state._replace(nodes=nodes), self.systems, Plan(1e-6, 0, 0, 0), True, self.work
        )
        flows = START_DROP * self.links["gradient"][~self.links["lossless"], 0]
        flows = np.concatenate([flows, np.abs(nodes["inflow"][nodes["inflow"] != 0])])
        return np.abs(flows).clip(1e-100) if flows.size else np.ones(1)
