"""What a batch's slopes are taken with: properties of elements, and values at nodes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from nozzle.network.model import Name
from nozzle.network.quantities import INPUTS
from nozzle.network.solver import sensitivity as kinds
from nozzle.network.solver.prepared import Prepared
from nozzle.network.solver.readings import Readings
from nozzle.network.solver.sensitivity import TERM, Wanted
from nozzle.network.solver.state import Array

_LEAST_SIZE = 1e-4
"""Of a property's usual size. The step of its differences is no smaller than for that value."""
_AT_INNER_NODES = {"temperature": kinds.INLET, "mass_flow": kinds.INFLOW, "heat": kinds.HEAT}


class Variables:
    """The columns of a batch's Jacobian."""

    def __init__(self, prepared: Prepared, names: Sequence[Name], readings: Readings) -> None:
        self._prepared, self._probes, self.names = prepared, readings.probes, list(names)
        self.places = {
            prepared.constant_of(prepared.element_index[name], quantity): j
            for j, (name, quantity) in enumerate(names)
            if quantity not in INPUTS
        }
        """The column of each property, by its place in the constants."""
        parts = [(j, *term) for j, name in enumerate(names) for term in self._terms(*name)]
        terms = np.zeros(len(parts), TERM)
        terms[["line", "kind", "item", "index", "factor"]] = parts
        of_link = defaultdict(list)
        for j, (_, kind, item, *_) in enumerate(parts):
            if kind <= kinds.END:
                of_link[item].append(j)
        pairs = [
            (k, j)
            for k, (kind, item) in enumerate(readings.probes[["kind", "item"]].tolist())
            if kind >= kinds.FLOW
            for j in of_link[item]
        ]
        self.wanted = Wanted(
            readings.probes,
            terms,
            np.array(pairs, np.int64).reshape(-1, 2),
            np.zeros((prepared.work.size, min(readings.lines, len(names)))),
            any(quantity in _AT_INNER_NODES for _, quantity in names),
        )

    def _terms(self, name: str, quantity: str) -> Iterator[tuple[int, int, int, float]]:
        prepared = self._prepared
        if quantity not in INPUTS:
            i = prepared.element_index[name]
            least = _LEAST_SIZE * prepared.elements[i].FIELDS[quantity].size
            for link in prepared.links_of(i):
                yield kinds.CONSTANT, link, prepared.constant_of(i, quantity), least
        elif prepared.nodes["boundary"][node := prepared.node_index[name]]:
            for side, end in enumerate(("source", "target")):
                for link in np.flatnonzero(prepared.links[end] == node).tolist():
                    yield kinds.END, link, side + 2 * (quantity == "temperature"), 0
        else:
            yield _AT_INNER_NODES[quantity], node, 0, 0

    def finish(self, values: dict[Name, Array], jacobian: Array) -> None:
        """Turn slopes with ln p and with enthalpy into those with the inputs, at these values."""
        prepared, probes, gas = self._prepared, self._probes, self._prepared.gas
        for j, (name, quantity) in enumerate(self.names):
            if quantity == "pressure":
                jacobian[:, :, j] /= values[name, quantity][:, None]
            elif quantity == "temperature":
                row = np.searchsorted(gas[1:-1, 1], values[name, quantity])
                rise = gas[row + 1, :2] - gas[row, :2]
                jacobian[:, :, j] *= (rise[:, 0] / rise[:, 1])[:, None]
            else:
                continue
            node = prepared.node_index[name]
            if prepared.nodes["boundary"][node]:
                own = probes[(probes["kind"] == INPUTS.index(quantity)) & (probes["item"] == node)]
                jacobian[:, own["line"], j] += own["factor"]
