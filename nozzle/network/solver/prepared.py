"""A network laid out in arrays for the compiled solver."""

from collections.abc import Collection, Mapping, Sequence
from copy import copy
from functools import cache
from itertools import chain, count
from operator import attrgetter
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BaseModel

from nozzle import air
from nozzle._progress import Progress, ProgressCallback, report
from nozzle.network.bulk import column
from nozzle.network.elements.base import BaseElement
from nozzle.network.elements.stream import OUTPUT, OUTPUTS
from nozzle.network.model import Network
from nozzle.network.solver.gas import gas_table
from nozzle.network.solver.laws import addresses
from nozzle.network.solver.newton import PAUSED, START_DROP, Plan, iterate
from nozzle.network.solver.pattern import build_systems
from nozzle.network.solver.state import LINK, NODE, Array, Indices, State
from nozzle.network.topology import by_type

_TRICKLE = 1e-8
_FAINT_DROP = 1e-5
_STEPS = 60
_FROZEN_STEPS = 3
_FROZEN_STEPS_IF_DENSE = 20
_FREE_STEPS = 6
_ENTRIES_BETWEEN_REPORTS = 50_000
_OF_STAGE = ["law", "model", "lossless", "gains", "tap"]


class Columns(dict[str, Array]):
    """The properties of like elements whose records begin at `starts`, unless set otherwise."""

    def __init__(self, constants: Array, model: type[BaseElement], starts: Indices) -> None:
        self._constants, self._starts = constants, starts
        self._fields: Mapping[str, tuple] = model.RECORD.fields or {}

    def __missing__(self, name: str) -> Array:
        return self._constants[self._starts + self._fields[name][1] // 8]


class Prepared:
    """A network's state and equations. It changes as it is solved, so threads cannot share one.

    `heated` names the nodes whose heat an operating point will set.
    """

    def __init__(self, network: Network, heated: Collection[str] = ()) -> None:
        self.network = network
        names = column(network.nodes, "id")
        self.node_index = dict(zip(names, count(), strict=False))
        self.element_index = dict(zip(column(network.elements, "id"), count(), strict=False))
        self.ends: Indices = np.array(
            [[*map(self.node_index.get, column(network.elements, end))] for end in ("from_", "to")]
        )
        """The elements' nodes `from`, and their nodes `to`."""
        self.shut = np.array(column(network.elements, "shut"))
        self.elements: list[BaseElement] = list(network.elements)
        has_heat = np.array([heat is not None for heat in column(network.nodes, "heat")])
        has_heat[[self.node_index[name] for name in heated]] = True
        for i in np.flatnonzero(has_heat[self.ends[1]]).tolist():
            self.elements[i] = self.elements[i].before_heated_node()
        self.by_type = by_type(self.elements)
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
        # Dense factors of flow and energy together cost four times those of both apart.
        frozen = _FROZEN_STEPS_IF_DENSE if self.systems[0].matrix.finish else _FROZEN_STEPS
        self.plan = Plan(trickle, _STEPS, frozen, _FREE_STEPS)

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

    def columns(self, model: type[BaseElement], members: Sequence[int]) -> Columns:
        return Columns(self.state.constants, model, self.starts[members])

    def constant_of(self, element: int, name: str) -> int:
        """The place in the constants of one of an element's properties."""
        return int(self.starts[element]) + self.elements[element].PROPERTIES.index(name)

    def run(self, plan: Plan, progress: ProgressCallback | None = None, *, cold: bool) -> int:
        """`iterate` on this network, with a report every few steps."""
        stride = max(_ENTRIES_BETWEEN_REPORTS // self.systems[2].matrix.rows.size // 10, 1)
        steps, done = PAUSED, 0
        while steps == PAUSED:
            if progress:
                report(progress, Progress(evaluations=done))
            part = plan._replace(resume=done, pause=done + stride) if progress else plan
            steps, done = _iterate(self.state, self.systems, part, cold, self.work), done + stride
        return steps

    def _lay_out_constants(self) -> Array:
        """Each element's record: its properties, with 0 for those left out, and then the rest."""
        self.starts, blocks, filled = np.zeros(len(self.elements), np.int64), [], 0
        for model, members in self.by_type.items():
            alike, width = [self.elements[i] for i in members], len(model.PROPERTIES)
            derived = list(map(model.derived, alike))
            sizes = width + np.fromiter(map(len, derived), np.int64)
            starts, block = np.cumsum(sizes) - sizes, np.zeros(sizes.sum())
            given = set().union(*map(attrgetter("__pydantic_fields_set__"), alike))
            rest = np.ones(block.size, np.bool_)
            for j, name in enumerate(model.PROPERTIES):
                default = model.FIELDS[name].default or 0
                block[starts + j] = _numbers(alike, name) if name in given else default
                rest[starts + j] = False
            block[rest] = list(chain.from_iterable(derived))
            self.starts[members], filled = filled + starts, filled + block.size
            blocks.append(block)
        return np.concatenate(blocks)

    def _lay_out_links(self) -> None:
        elements, shut = self.elements, self.shut.copy()
        if shut.any():
            shut[self.network.sealed().anchors] = False
        # Few chains of stages differ, so each is laid out once.
        kind = np.zeros(len(elements), np.int64)
        rows: list[tuple[int, ...]] = []
        spans: list[tuple[int, int]] = []
        for model, members in self.by_type.items():
            chains = list(map(model.stages, map(elements.__getitem__, members)))
            number = dict(zip(dict.fromkeys(chains), count(len(spans)), strict=False))
            kind[members] = list(map(number.__getitem__, chains))
            for stages in number:
                spans.append((len(rows), len(stages)))
                rows += [(*addresses(s, model.RECORD), s.lossless, s.gains, s.tap) for s in stages]
        offsets, lengths = np.array(spans)[kind].T
        lengths[shut] = 0
        self._first = np.append(0, np.cumsum(lengths))
        self.owner: Indices = np.repeat(np.arange(len(elements)), lengths)
        """Each link's element."""
        self.links = links = np.zeros(self.owner.size, LINK)
        row = np.arange(links.size) + (offsets - self._first[:-1])[self.owner]
        for name, values in zip(_OF_STAGE, np.array(rows, np.int64).T, strict=True):
            links[name] = values[row]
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
        used = set().union(*map(attrgetter("__pydantic_fields_set__"), given))
        pressure, inflow, heat, temperature, held = (
            _numbers(given, name) if name in used else np.zeros(len(given))
            for name in ("pressure", "mass_flow", "heat", "temperature", "held_temperature")
        )
        nodes["pressure"], nodes["inflow"], nodes["heat"] = pressure, inflow, heat
        nodes["inlet_enthalpy"] = self.enthalpy(temperature)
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
        _iterate(
            self.state._replace(nodes=nodes), self.systems, Plan(1e-6, 0, 0, 0), True, self.work
        )
        flows = START_DROP * self.links["gradient"][~self.links["lossless"], 0]
        flows = np.concatenate([flows, np.abs(nodes["inflow"][nodes["inflow"] != 0])])
        return np.abs(flows).clip(1e-100) if flows.size else np.ones(1)


def _iterate(*arguments: Any) -> int:
    """The types never change, and Numba would take longer to find them than to solve."""
    compiled: Any = iterate
    entry = _entry_point() if compiled.overloads else iterate
    return int(entry(*arguments))


@cache
def _entry_point() -> Any:
    compiled: Any = iterate
    return next(iter(compiled.overloads.values())).entry_point


def _numbers(parts: Sequence[BaseModel], name: str) -> Array:
    return np.array([value or 0.0 for value in column(parts, name)], np.float64)
