"""Many operating points of one network, with the slopes of chosen readings."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nozzle._errors import InputError, SolverError
from nozzle._schema import suggest
from nozzle.network.model import Network, Node
from nozzle.network.quantities import HEAT, MASS_FLOW, PRESSURE
from nozzle.network.solver.newton import Plan
from nozzle.network.solver.points import INPUTS, set_point, solve_points, store
from nozzle.network.solver.prepared import Prepared
from nozzle.network.solver.readings import Name, Readings, reading_names
from nozzle.network.solver.sensitivity import FLOW, TERM, Wanted
from nozzle.network.solver.settling import settle
from nozzle.network.solver.state import Array, Indices
from nozzle.plate.quantities import Range

__all__ = ["Batch", "Name", "Solved", "input_names", "reading_names"]


def input_names(network: Network) -> list[Name]:
    """What an operating point may set."""
    return [(node.id, quantity) for node in network.nodes for quantity in _inputs_of(node)]


def _inputs_of(node: Node) -> list[str]:
    given = [quantity for quantity in INPUTS[:-1] if getattr(node, quantity) is not None]
    return given if node.pressure else [*given, "heat"]


@dataclass(frozen=True)
class Solved:
    """A row for each operating point."""

    converged: NDArray[np.bool_]
    iterations: Indices
    readings: Array
    """NaN where the point failed."""
    jacobian: Array | None
    """By point, reading and parameter; zero where the point failed."""


class Batch:
    """A network made ready for operating points that set `inputs`. Threads cannot share one."""

    def __init__(
        self,
        network: Network,
        inputs: Sequence[Name] = (),
        readings: Sequence[Name] = (),
        parameters: Sequence[Name] = (),
    ) -> None:
        elements = network.elements
        _check_names(inputs, input_names(network), "set by an operating point")
        _check_names(readings, reading_names(network), "read")
        if parameters:
            known = [(element.id, name) for element in elements for name in element.properties()]
            _check_names(parameters, known, "varied")
        self._prepared = prepared = Prepared(network)
        self._input_names, self._readings = list(inputs), Readings(prepared, readings)
        self._parameter_names = list(parameters)
        self._inputs = np.array(
            [(prepared.node_index[node], INPUTS.index(quantity)) for node, quantity in inputs],
            np.int64,
        ).reshape(-1, 2)
        self._wanted = self._describe_wanted()
        self.values: Array = prepared.state.constants[self._wanted.parameters["constant"]]
        self.state_size = prepared.state_size
        self.input_ranges = [self._range(*name) for name in inputs]

    def check_points(self, points: Array) -> None:
        """Refuse the first value that is out of its input's range."""
        for name, span, column in zip(self._input_names, self.input_ranges, points.T, strict=True):
            for row in np.flatnonzero(~span.holds(column))[:1]:
                try:
                    span.check(column[row])
                except InputError as error:
                    raise InputError(f"point {row + 1}: {error.message}", ".".join(name)) from None

    def solve(
        self,
        points: Array,
        values: Array | None = None,
        *,
        states: Array | None = None,
        sensitivities: bool = False,
    ) -> Solved:
        """Solve `points` with the parameters at `values`.

        Each row of `states` is a start, unless it begins with NaN, and receives the solution.
        """
        size, prepared = len(points), self._prepared
        values = self._set_values(values)
        points = self._with_enthalpies(points)
        if states is None:
            states = np.full((size, self.state_size), np.nan)
        elif states.shape != (size, self.state_size):
            raise ValueError("states needs a row of state_size for each point")
        readings = np.full((size, self._readings.lines), np.nan)
        jacobian = np.zeros((size, self._readings.lines, values.size if sensitivities else 0))
        steps = np.empty(size, np.int64)

        def run(rows: slice, plan: Plan) -> None:
            solver = prepared.state, prepared.systems, plan, prepared.work
            given = self._inputs, points[rows], states[rows], self._wanted
            solve_points(*solver, *given, readings[rows], jacobian[rows], steps[rows])

        run(slice(None), prepared.plan)
        for row in np.flatnonzero(steps < 0):
            set_point(prepared.state, self._inputs, points[row])
            try:
                plan, taken = settle(prepared)
            except SolverError:
                continue
            store(prepared.state, states[row])
            run(slice(row, row + 1), plan)
            steps[row] += taken if steps[row] >= 0 else 0
        converged = steps >= 0
        self._readings.finish(self._parameter_names, values, converged, readings, jacobian)
        shown = self._readings.size
        slopes = np.ascontiguousarray(jacobian[:, :shown]) if sensitivities else None
        return Solved(converged, steps.clip(0), readings[:, :shown], slopes)

    def explain(self, point: Array, values: Array | None = None) -> str:
        """Why a point fails; empty if it does not."""
        self._set_values(values)
        set_point(self._prepared.state, self._inputs, self._with_enthalpies(point[None])[0])
        try:
            settle(self._prepared)
        except SolverError as error:
            return error.message
        return ""

    def _set_values(self, values: Array | None) -> Array:
        values = self.values if values is None else np.asarray(values, np.float64)
        self._prepared.state.constants[self._wanted.parameters["constant"]] = values
        return values

    def _with_enthalpies(self, points: Array) -> Array:
        points = np.array(points, np.float64, order="C")
        if points.shape[1:] != (len(self._inputs),):
            raise ValueError("points needs a column for each input")
        columns = self._inputs[:, 1] == INPUTS.index("temperature")
        points[:, columns] = self._prepared.enthalpy(points[:, columns])
        return points

    def _range(self, node: str, quantity: str) -> Range:
        network = self._prepared.network
        if quantity == "temperature":
            return network.temperature_range()
        if (
            quantity == "mass_flow"
            and not network.nodes[self._prepared.node_index[node]].temperature
        ):
            remedy = f"; for gas to enter, give node '{node}' a temperature"
            return Range(MASS_FLOW.low, 0, MASS_FLOW.unit, if_high=lambda _: remedy)
        return {"pressure": PRESSURE, "mass_flow": MASS_FLOW, "heat": HEAT}[quantity]

    def _describe_wanted(self) -> Wanted:
        prepared, links = self._prepared, self._prepared.links
        parameters = np.zeros(len(self._parameter_names), TERM)
        of_link = defaultdict(list)
        for j, (element, name) in enumerate(self._parameter_names):
            i = prepared.element_index[element]
            constant = links["start"][i] + prepared.network.elements[i].PROPERTIES.index(name)
            parameters[["line", "item", "constant"]][j] = j, i, constant
            of_link[i].append(j)
        probes = self._readings.probes
        pairs = [
            (k, j)
            for k, (kind, i) in enumerate(probes[["kind", "item"]].tolist())
            if kind == FLOW
            for j in of_link[i]
            if not links["lossless"][i]
        ]
        columns = np.zeros((prepared.work.size, min(self._readings.lines, parameters.size)))
        return Wanted(probes, parameters, np.array(pairs, np.int64).reshape(-1, 2), columns)


def _check_names(names: Sequence[Name], known: Sequence[Name], verb: str) -> None:
    allowed = set(known)
    for name in names:
        if name not in allowed:
            label = ".".join(name)[:160]
            raise InputError(f"cannot be {verb}; {suggest(label, map('.'.join, known))}", label)
