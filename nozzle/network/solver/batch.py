"""Many operating points of one network, with the slopes of chosen readings."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from nozzle._cores import usable_cores
from nozzle._errors import InputError, SolverError
from nozzle._schema import suggest
from nozzle.network.model import Name, Network
from nozzle.network.quantities import HEAT, INPUTS, MASS_FLOW, PRESSURE
from nozzle.network.solver.newton import Plan
from nozzle.network.solver.points import CONSTANT, set_point, solve_points, store
from nozzle.network.solver.prepared import Prepared
from nozzle.network.solver.readings import Readings, reading_names
from nozzle.network.solver.sensitivity import Wanted
from nozzle.network.solver.settling import settle
from nozzle.network.solver.state import Array, Indices
from nozzle.network.solver.variables import Variables
from nozzle.plate.quantities import Range

__all__ = ["Batch", "Name", "Solved", "input_names", "reading_names", "thread_count"]

_LONGEST_RUN = 32
_ENTRIES_A_RUN = 1_000_000
_ENTRIES_A_THREAD = 5_000
"""Of the factors, over all its points: about a millisecond's work, which repays starting it."""
_USUAL_PRESSURE = 100.0


def input_names(network: Network) -> list[Name]:
    """What an operating point may set at the nodes. It may also set the elements' properties."""
    return [(node.id, quantity) for node in network.nodes for quantity in node.inputs()]


def thread_count() -> int:
    """The most threads that one batch uses: NOZZLE_THREADS, or else the usable cores."""
    chosen = os.environ.get("NOZZLE_THREADS", "").strip()
    if chosen and not (chosen.isdecimal() and int(chosen) > 0):
        raise InputError(f"{chosen[:40]!r} is not a whole number above 0", "NOZZLE_THREADS")
    return int(chosen) if chosen else usable_cores()


@dataclass(frozen=True)
class Solved:
    """A row for each operating point."""

    converged: NDArray[np.bool_]
    iterations: Indices
    readings: Array
    """NaN where the point failed."""
    jacobian: Array | None
    """By point, reading, and parameter or else varied input; zero where the point failed."""


class Batch:
    """A network made ready for operating points that set `inputs`. Threads cannot share one.

    The slopes are with the `parameters`, and then with those inputs that are in `varied_inputs`.
    """

    def __init__(
        self,
        network: Network,
        inputs: Sequence[Name] = (),
        readings: Sequence[Name] = (),
        parameters: Sequence[Name] = (),
        varied_inputs: Sequence[Name] = (),
    ) -> None:
        named = {name for name, _ in (*inputs, *parameters)}
        properties = [
            (element.id, name)
            for element in network.elements
            if element.id in named
            for name in element.properties()
        ]
        _check_names(inputs, input_names(network) + properties, "set by an operating point")
        _check_names(readings, reading_names(network), "read")
        _check_names(parameters, properties, "varied")
        _check_names(varied_inputs, inputs, "varied")
        for name in set(inputs).intersection(parameters):
            raise InputError("cannot be varied, since each operating point sets it", ".".join(name))
        heated = [name for name, quantity in inputs if quantity == "heat"]
        self._prepared = prepared = Prepared(network, heated)
        self._input_names, self._readings = list(inputs), Readings(prepared, readings)
        self._variables = Variables(prepared, [*parameters, *varied_inputs], self._readings)
        self._inputs = np.array([self._place(*name) for name in inputs], np.int64).reshape(-1, 2)
        self._places = np.array([self._place(*name)[0] for name in parameters], np.int64)
        self._twins = [(prepared, self._variables.wanted)]
        self._entries = prepared.systems[2].matrix.rows.size + prepared.links.size
        self.values: Array = prepared.state.constants[self._places]
        self.state_size = prepared.state_size
        self.input_ranges = [self._range(*name) for name in inputs]
        self.run = min(max(_ENTRIES_A_RUN // self._entries, 2), _LONGEST_RUN)
        """Points with no start follow each other in runs of this many, whatever the threads."""
        if prepared.pumps.any():
            # There may be two solutions, and a point must not inherit its neighbour's.
            self.run = 1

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
        size, prepared, lines = len(points), self._prepared, self._readings.lines
        self._set_values(values)
        given = self._with_enthalpies(points)
        if states is None:
            states = np.full((size, self.state_size), np.nan)
        elif states.shape != (size, self.state_size):
            raise ValueError("states needs a row of state_size for each point")
        readings = np.full((size, lines), np.nan)
        jacobian = np.zeros((size, lines, len(self._variables.names) if sensitivities else 0))
        steps = np.empty(size, np.int64)

        def run(twin: tuple[Prepared, Wanted], rows: slice, plan: Plan = prepared.plan) -> None:
            solver = twin[0].state, twin[0].systems, plan, twin[0].work
            start = self._inputs, given[rows], states[rows], twin[1]
            solve_points(*solver, *start, readings[rows], jacobian[rows], steps[rows], self.run)

        own, *others = self._shares(states)
        if others:
            with ThreadPoolExecutor(len(others)) as pool:
                waiting = pool.map(run, self._twins[1:], others)
                run(self._twins[0], own)
                list(waiting)
        else:
            run(self._twins[0], own)
        for row in np.flatnonzero(steps < 0):
            set_point(prepared.state, self._inputs, given[row])
            try:
                plan, taken = settle(prepared)
            except SolverError:
                continue
            store(prepared.state, states[row])
            run(self._twins[0], slice(row, row + 1), plan)
            steps[row] += taken if steps[row] >= 0 else 0
        converged = steps >= 0
        self._finish(np.asarray(points, np.float64), readings, jacobian)
        jacobian[~converged] = 0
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

    def _shares(self, states: Array) -> list[slice]:
        """The rows for each thread, with a twin made ready for each. No share splits a run."""
        size, unit = len(states), self.run if np.isnan(states[:, 0]).any() else 1
        units = -(-size // unit)
        count = min(units, size * self._entries // _ENTRIES_A_THREAD)
        count = min(count, thread_count()) if count > 1 else 1
        prepared, wanted = self._twins[0]
        while len(self._twins) < count:
            own = {
                name: getattr(wanted, name).copy() for name in ("probes", "variables", "columns")
            }
            self._twins.append((prepared.twin(), wanted._replace(**own)))
        for twin, _ in self._twins[1:count]:
            twin.state.constants[:] = prepared.state.constants
        return [
            slice(*ends) for ends in pairwise(units * i // count * unit for i in range(count + 1))
        ]

    def _finish(self, points: Array, readings: Array, jacobian: Array) -> None:
        if jacobian.size:
            self._variables.finish(dict(zip(self._input_names, points.T, strict=True)), jacobian)
        given = {
            place: column
            for (place, kind), column in zip(self._inputs.tolist(), points.T, strict=True)
            if kind == CONSTANT
        }
        self._readings.finish(given, self._variables.places, readings, jacobian)

    def _set_values(self, values: Array | None) -> None:
        self._prepared.state.constants[self._places] = self.values if values is None else values

    def _place(self, name: str, quantity: str) -> tuple[int, int]:
        """The node or the constant that a name sets, and the kind of input that it is."""
        prepared = self._prepared
        if quantity in INPUTS:
            return prepared.node_index[name], INPUTS.index(quantity)
        return prepared.constant_of(prepared.element_index[name], quantity), CONSTANT

    def _with_enthalpies(self, points: Array) -> Array:
        points = np.array(points, np.float64, order="C")
        if points.shape[1:] != (len(self._inputs),):
            raise ValueError("points needs a column for each input")
        columns = self._inputs[:, 1] == INPUTS.index("temperature")
        points[:, columns] = self._prepared.enthalpy(points[:, columns])
        return points

    def _range(self, name: str, quantity: str) -> Range:
        prepared, network = self._prepared, self._prepared.network
        if quantity not in INPUTS:
            span = prepared.elements[prepared.element_index[name]].FIELDS[quantity].span
            assert span is not None
            return span
        node = network.nodes[prepared.node_index[name]]
        if quantity == "temperature":
            return network.temperature_range()
        if quantity == "mass_flow" and not node.temperature:
            remedy = f"; for gas to enter, give node '{name}' a temperature"
            return Range(MASS_FLOW.low, 0, MASS_FLOW.unit, if_high=lambda _: remedy)
        if quantity == "pressure" and (node.pressure or 0) >= _USUAL_PRESSURE:
            # A batch gives no warnings, so here a value in bar must still be refused.
            return replace(PRESSURE, low=_USUAL_PRESSURE)
        return {"pressure": PRESSURE, "mass_flow": MASS_FLOW, "heat": HEAT}[quantity]


def _check_names(names: Sequence[Name], known: Sequence[Name], verb: str) -> None:
    allowed = set(known)
    for name in names:
        if name not in allowed:
            label = ".".join(name)[:160]
            raise InputError(f"cannot be {verb}; {suggest(label, map('.'.join, known))}", label)
