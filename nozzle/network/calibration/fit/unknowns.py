"""The parameters, and the variables in which the methods see them."""

import numpy as np
from pydantic import ValidationError

from nozzle._errors import SolverError
from nozzle._schema import input_errors
from nozzle.network.calibration.request import (
    CalibrationRequest,
    Parameter,
    accepted_range,
    label,
    members,
)
from nozzle.network.elements.base import BaseElement
from nozzle.network.model import Network
from nozzle.network.solver.state import Array

_SIZE_IF_ZERO = {"roughness": 1e-5, "angular_velocity": 500, "rpm": 5000, "swirl_velocity": 100}


class Unknowns:
    """A parameter is seen in units of its starting value, so an area is as large as a cd.

    Not in logarithms: flows add, so the valleys of chi-square are nearly straight as they are.
    """

    def __init__(self, request: CalibrationRequest) -> None:
        self.parameters = parameters = request.parameters
        self.labels = [label(parameter) for parameter in parameters]
        self._network = request.network
        self._elements: dict[str, BaseElement] = {each.id: each for each in self._network.elements}
        self.properties = [(member, each.name) for each in parameters for member in members(each)]
        """Those of the elements. They are more than the parameters if there are groups."""
        counts = [len(members(parameter)) for parameter in parameters]
        self._owner = np.repeat(np.arange(len(counts)), counts)
        self._first = np.cumsum(counts) - counts
        own = np.array([self._elements[member].properties()[n] for member, n in self.properties])
        grouped = np.array([parameter.element is None for parameter in parameters])
        self._grouped = bool(grouped.any())
        self._factor = np.where(grouped[self._owner], own, 1.0)
        self.given: Array = np.where(grouped, 1.0, own[self._first])
        """The network's own values."""
        limits = map(self._limits, parameters, self.given)
        self.lower, self.upper = np.array(list(limits)).T
        inside = np.clip(self.given, self.lower, self.upper)
        usual = np.minimum([_SIZE_IF_ZERO.get(each.name, 1) for each in parameters], self.upper)
        self.size: Array = np.where(inside > 0, inside, usual)
        # A swirl acts by its square, so has no slope at zero.
        stuck = (inside == 0) & np.array([each.name != "roughness" for each in parameters])
        self.start: Array = np.where(stuck, 0.5, inside / self.size)
        self.bounds = np.column_stack([self.lower, self.upper]) / self.size[:, None]
        self.prior_weight = np.array([1 / p.prior.sigma if p.prior else 0.0 for p in parameters])
        self.prior_mean = np.array(
            [
                value if each.prior is None or each.prior.mean is None else each.prior.mean
                for each, value in zip(parameters, self.given, strict=True)
            ]
        )

    def values(self, x: Array) -> Array:
        """The parameters. A variable on its bound gives that bound exactly."""
        ends = [x <= self.bounds[:, 0], x >= self.bounds[:, 1]]
        return np.select(ends, [self.lower, self.upper], x * self.size)

    def spread(self, values: Array) -> Array:
        """The elements' properties."""
        return self._factor * values[self._owner]

    def gather(self, slopes: Array) -> Array:
        """Slopes with the properties, on the last axis, as slopes with the parameters."""
        return np.add.reduceat(slopes * self._factor, self._first, -1) if self._grouped else slopes

    def like_elements(self) -> Array:
        """A column for each kind of element and property, with 1 for its parameters."""
        kinds = [(type(self._elements[members(p)[0]]).__name__, p.name) for p in self.parameters]
        return np.array([[kind == one for one in sorted(set(kinds))] for kind in kinds], float)

    def network(self, values: Array) -> Network:
        """The network with the parameters at `values`."""
        changes: dict[str, dict[str, float]] = {}
        for (member, name), value in zip(self.properties, self.spread(values), strict=True):
            changes.setdefault(member, {})[name] = _within(self._elements[member], name, value)
        fields = self._network.model_dump()
        for element in fields["elements"]:
            element |= changes.get(element["id"], {})
        try:
            return Network.model_validate(fields)
        except ValidationError as error:
            message = input_errors(error.errors())[0].message
            raise SolverError(
                f"the fitted values make no valid network ({message}); give narrower bounds",
                "parameters",
            ) from None

    def _limits(self, parameter: Parameter, given: float) -> tuple[float, float]:
        """The user's bounds, less what the elements refuse, such as overlapping holes."""
        low, high = accepted_range(parameter, self._elements)
        if parameter.bounds:
            low, high = max(low, parameter.bounds[0]), min(high, parameter.bounds[1])
        ends = []
        for refused in (low, high):
            accepted = refused if self._accepts(parameter, refused) else given
            while abs(refused - accepted) > 1e-4 * max(accepted, 1e-12):
                middle = (accepted + refused) / 2
                if self._accepts(parameter, middle):
                    accepted = middle
                else:
                    refused = middle
            ends.append(min(max(accepted, low), high))
        return ends[0], ends[1]

    def _accepts(self, parameter: Parameter, value: float) -> bool:
        for element in map(self._elements.__getitem__, members(parameter)):
            fields = element.model_dump()
            own = value * (1 if parameter.element else fields[parameter.name])
            fields[parameter.name] = _within(element, parameter.name, own)
            try:
                element.model_validate(fields)
            except ValidationError:
                return False
        return True


def _within(element: BaseElement, name: str, value: float) -> float:
    """A multiplier on its bound can round to just outside the property's range."""
    low, high = element.limits(name)
    return min(max(float(value), low), high)
