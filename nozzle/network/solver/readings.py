"""What can be read from a batch's solutions, and how each reading is made up."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from nozzle.network.elements.jet_plate import JetPlate
from nozzle.network.model import Network
from nozzle.network.solver import cooling
from nozzle.network.solver.prepared import Prepared
from nozzle.network.solver.sensitivity import FLOW, PRESSURE, TEMPERATURE, TERM
from nozzle.network.solver.state import Array

Name = tuple[str, str]
"""The id of a node or element, and one of its quantities or properties."""

_OF_NODES = {"pressure": PRESSURE, "temperature": TEMPERATURE}


def reading_names(network: Network) -> list[Name]:
    """What can be read. Where a boundary and an element share an id, the flow is the element's."""
    names = [
        (node.id, quantity)
        for node in network.nodes
        for quantity in (["mass_flow"] if node.pressure else _OF_NODES)
    ]
    for element in network.elements:
        names += [(element.id, "mass_flow"), (element.id, "pressure_drop")]
        if isinstance(element, JetPlate) and element.gas_temperature is not None:
            names += [(element.id, quantity) for quantity in cooling.WALL_READINGS]
    return list(dict.fromkeys(names))


class Readings:
    """The compiled loop fills `lines` columns, of which the first `size` are the readings.

    A wall's temperature comes afterwards, from two further lines: its plate's flow and coolant.
    """

    def __init__(self, prepared: Prepared, names: Sequence[Name]) -> None:
        self._prepared = prepared
        self._walls: dict[str, list[tuple[int, str]]] = defaultdict(list)
        terms: list[tuple[int, int, int, int]] = []
        for line, (name, quantity) in enumerate(names):
            if quantity in cooling.WALL_READINGS:
                self._walls[name].append((line, quantity))
            else:
                terms += [(line, *term) for term in self._terms(name, quantity)]
        self.size = self.lines = len(names)
        for name in self._walls:
            i = prepared.element_index[name]
            supply = prepared.links["source"][i]
            terms += [(self.lines, FLOW, i, 1), (self.lines + 1, TEMPERATURE, supply, 1)]
            self.lines += 2
        self.probes = np.zeros(len(terms), TERM)
        self.probes[["line", "kind", "item", "sign"]] = terms

    def _terms(self, name: str, quantity: str) -> list[tuple[int, int, int]]:
        """The kind, node or element, and sign of each part of a reading."""
        prepared, links = self._prepared, self._prepared.links
        ends = (("source", 1), ("target", -1))
        if quantity in _OF_NODES:
            return [(_OF_NODES[quantity], prepared.node_index[name], 1)]
        if quantity == "pressure_drop":
            return [(PRESSURE, links[end][prepared.element_index[name]], s) for end, s in ends]
        if name in prepared.element_index:
            return [(FLOW, prepared.element_index[name], 1)]
        node = prepared.node_index[name]
        return [(FLOW, int(i), s) for end, s in ends for i in np.flatnonzero(links[end] == node)]

    def finish(
        self,
        parameters: Sequence[Name],
        values: Array,
        rows: NDArray[np.bool_],
        readings: Array,
        jacobian: Array,
    ) -> None:
        """Fill in the walls' temperatures in these rows, and their slopes by the chain rule."""
        prepared = self._prepared
        for spare, (element, wanted) in enumerate(self._walls.items()):
            own = {name: j for j, (of, name) in enumerate(parameters) if of == element}
            plate = prepared.network.elements[prepared.element_index[element]]
            assert isinstance(plate, JetPlate)
            plate = plate.model_copy(update={name: float(values[j]) for name, j in own.items()})
            first = self.size + 2 * spare
            lines = {"mass_flow": first, "coolant_temperature": first + 1}
            given = {name: readings[rows, line] for name, line in lines.items()}
            outcomes = cooling.simulate(plate, given)[1]
            for line, quantity in wanted:
                readings[rows, line] = outcomes[quantity]
            for name in (*lines, *own) if jacobian.size else ():
                slopes = cooling.slopes(plate, given, name)
                for line, quantity in wanted:
                    if name in own:
                        jacobian[rows, line, own[name]] += slopes[quantity]
                    else:
                        through = jacobian[rows, lines[name]]
                        jacobian[rows, line] += slopes[quantity][:, None] * through
