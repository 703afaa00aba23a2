"""What can be read from a batch's solutions, and how each reading is made up."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from nozzle.network.elements.stream import OUTPUTS
from nozzle.network.model import Name, Network
from nozzle.network.solver.ends import ends_of
from nozzle.network.solver.prepared import Prepared
from nozzle.network.solver.sensitivity import FLOW, OUTPUT, PRESSURE, TEMPERATURE, TERM
from nozzle.network.solver.state import Array

_OF_NODES = {"pressure": PRESSURE, "temperature": TEMPERATURE}
_STATIC = ("mach", "static_pressure", "inlet_static_pressure")
_STEP = 1e-7

Term = tuple[int, int, int, float]
"""The kind, the node or link, the index and the sign of one part of a reading."""


def reading_names(network: Network, *, every: bool = True) -> list[Name]:
    """What can be read; without `every`, less the margins, Mach numbers and static pressures.

    Where a boundary and an element share an id, the flow is the element's.
    """
    names = [
        (node.id, quantity)
        for node in network.nodes
        for quantity in (["mass_flow"] if node.pressure else _OF_NODES)
    ]
    joined = set()
    for element in network.elements:
        names += [(element.id, "mass_flow"), (element.id, "pressure_drop")]
        if not element.shut:
            joined |= {element.from_, element.to}
            names += [
                (element.id, quantity)
                for quantity, needs in element.READINGS.items()
                if (every or quantity not in _STATIC) and element.has_any(needs)
            ]
    exits = (node for node in network.nodes if node.pressure and node.role != "supply")
    names += [(node.id, "backflow_margin") for node in exits if every and node.id in joined]
    return list(dict.fromkeys(names))


class Readings:
    """The compiled loop fills `lines` columns, of which the first `size` are the readings.

    Margins and what follows from the gas at an element's ends come afterwards, from further lines.
    """

    def __init__(self, prepared: Prepared, names: Sequence[Name]) -> None:
        self._prepared = prepared
        self.size = self.lines = len(names)
        self._terms: list[tuple[int, int, int, int, float]] = []
        self._margins: list[tuple[int, list[list[int]], Array]] = []
        at_ends = defaultdict(list)
        for line, (name, quantity) in enumerate(names):
            if quantity == "backflow_margin":
                self._add_margin(line, prepared.node_index[name])
            elif quantity in (*_STATIC, "outlet_temperature"):
                at_ends[prepared.element_index[name]].append((line, quantity))
            else:
                self._terms += [(line, *term) for term in self._parts(name, quantity)]
        self._at_ends = [(i, self._add_ends(i), wanted) for i, wanted in at_ends.items()]
        self.probes = np.zeros(len(self._terms), TERM)
        self.probes[["line", "kind", "item", "index", "factor"]] = self._terms

    def _parts(self, name: str, quantity: str) -> list[Term]:
        prepared, links = self._prepared, self._prepared.links
        if quantity in _OF_NODES:
            return [(_OF_NODES[quantity], prepared.node_index[name], 0, 1)]
        if name not in prepared.element_index:
            node, ends = prepared.node_index[name], (("source", 1), ("target", -1))
            return [
                (FLOW, int(i), 0, s) for end, s in ends for i in np.flatnonzero(links[end] == node)
            ]
        i = prepared.element_index[name]
        if quantity == "pressure_drop":
            return [(PRESSURE, prepared.ends[0, i], 0, 1), (PRESSURE, prepared.ends[1, i], 0, -1)]
        if quantity == "mass_flow":
            return [] if prepared.elements[i].shut else [(FLOW, prepared.main[i], 0, 1)]
        return [(OUTPUT, prepared.main[i], OUTPUTS.index(quantity), 1)]

    def _add_line(self, terms: Iterable[Term]) -> int:
        self._terms += [(self.lines, *term) for term in terms]
        self.lines += 1
        return self.lines - 1

    def _add_ends(self, i: int) -> list[int]:
        """The lines that `ends_of` reads."""
        prepared, links = self._prepared, self._prepared.links
        main, gain = links[prepared.main[i]], OUTPUTS.index("gain")
        parts: list[Sequence[Term]] = [
            [(FLOW, prepared.main[i], 0, 1)],
            [(OUTPUT, j, gain, 1) for j in prepared.links_of(i) if links["gains"][j]],
            *([(kind, node, 0, 1)] for kind in _OF_NODES.values() for node in prepared.ends[:, i]),
            *([(PRESSURE, main[end], 0, 1)] for end in ("source", "target")),
        ]
        return [self._add_line(terms) for terms in parts]

    def _add_margin(self, line: int, node: int) -> None:
        """For each element here: the pressures on both sides of its main link, and its outflow."""
        prepared, ports, lossless = self._prepared, [], []
        for side, i in np.argwhere(prepared.ends == node).tolist():
            if not prepared.elements[i].shut:
                link = prepared.links[prepared.main[i]]
                inside, outside = [link["target"], link["source"]][:: 1 - 2 * side]
                terms = [(PRESSURE, inside, 0, 1), (PRESSURE, outside, 0, 1)]
                terms += [(FLOW, prepared.main[i], 0, 2 * side - 1)] * int(link["lossless"])
                lines = [self._add_line([term]) for term in terms]
                ports.append([*lines[:2], lines[-1]])
                lossless.append(link["lossless"])
        self._margins.append((line, ports, np.array(lossless)))

    def finish(
        self, given: dict[int, Array], variables: dict[int, int], readings: Array, jacobian: Array
    ) -> None:
        """Fill in the readings that come afterwards, and their slopes by the chain rule.

        By their places in the constants, `given` has the properties that differ from point to
        point, and `variables` the columns of `jacobian` of those that are varied.
        """
        rows = np.arange(len(readings))
        for line, ports, lossless in self._margins:
            inside, outside, outflow = (readings[:, lines] for lines in np.transpose(ports))
            excess = inside / outside - 1
            # A lossless link can flow against its pressures, so its flow decides the sign.
            sign = np.where(lossless, np.sign(outflow * excess), 1)
            worst = (sign * excess).argmin(1)
            at, lines = (rows, worst), np.array(ports)[worst]
            readings[:, line] = (sign * excess)[at]
            slopes = (
                jacobian[rows, lines[:, 0]]
                - (1 + excess[at])[:, None] * jacobian[rows, lines[:, 1]]
            )
            jacobian[:, line] = (sign / outside)[at][:, None] * slopes
        for i, lines, wanted in self._at_ends:
            self._finish_ends(i, lines, wanted, given, variables, readings, jacobian)

    def _finish_ends(
        self,
        i: int,
        lines: list[int],
        wanted: list[tuple[int, str]],
        given: dict[int, Array],
        variables: dict[int, int],
        readings: Array,
        jacobian: Array,
    ) -> None:
        prepared, element = self._prepared, self._prepared.elements[i]
        constants, size = prepared.state.constants, len(readings)
        own = {
            name: place
            for place, name in enumerate(element.PROPERTIES, prepared.starts[i])
            if place in given or place in variables
        }
        properties = [given.get(place, np.full(size, constants[place])) for place in own.values()]
        centre = np.vstack([readings[:, lines].T, *properties])
        # Each argument in turn is moved up, and then each down; the last is not moved.
        count = len(centre) if jacobian.size else 0
        steps = _STEP * np.abs(centre) + 1e-300
        steps[1] += 0.01 * prepared.state.gains
        moves = np.eye(len(centre), count)
        moves = np.hstack([moves, -moves, np.zeros((len(centre), 1))])
        values = (centre[:, None] + moves[..., None] * steps[:, None]).reshape(len(centre), -1)
        ends = ends_of(prepared, values[: len(lines)])
        found = {"outlet_temperature": ends.outlet.temperature}
        if any(quantity in _STATIC for _, quantity in wanted):
            c = prepared.columns(type(element), [i])
            c.update(zip(own, values[len(lines) :], strict=True))
            found |= element.statics(c, ends)
        for line, quantity in wanted:
            moved = found[quantity].reshape(2 * count + 1, size)
            readings[:, line] = moved[-1]
            if count:
                slopes = (moved[:count] - moved[count:-1]) / (2 * steps)
                jacobian[:, line] = np.einsum(
                    "lp,plv->pv", slopes[: len(lines)], jacobian[:, lines]
                )
                for place, slope in zip(own.values(), slopes[len(lines) :], strict=True):
                    if place in variables:
                        jacobian[:, line, variables[place]] += slope
