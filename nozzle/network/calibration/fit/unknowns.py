"""The parameters and fixed errors, and the variables in which the methods see them."""

from collections.abc import Sequence

import numpy as np
from pydantic import ValidationError

from nozzle._errors import SolverError
from nozzle._schema import input_errors
from nozzle.network.calibration.request import (
    Parameter,
    accepted_range,
    label,
    members,
)
from nozzle.network.elements.base import BaseElement
from nozzle.network.model import Network
from nozzle.network.solver.state import Array


class Unknowns:
    """A parameter is seen in units of its starting value, so an area is as large as a cd.

    Not in logarithms: flows add, so the valleys of chi-square are nearly straight as they are.
    The instruments' fixed errors follow the parameters in every array. Each has a unit normal
    prior, and is seen as a share of its instrument's reading, for the same reason.
    """

    def __init__(
        self,
        network: Network,
        parameters: Sequence[Parameter],
        bias_shares: Array | Sequence[float] = (),
    ) -> None:
        self.parameters, self.count = parameters, len(parameters)
        self.labels = [label(parameter) for parameter in parameters]
        self._network = network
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
        given = np.where(grouped, 1.0, own[self._first])
        lower, upper = np.array(list(map(self._limits, parameters, given))).T
        inside = np.clip(given, lower, upper)
        self.fields = [self._elements[members(each)[0]].FIELDS[each.name] for each in parameters]
        size = np.where(inside > 0, inside, np.minimum([of.size for of in self.fields], upper))
        flat = (inside == 0) & np.array([of.squared for of in self.fields])
        priors = [each.prior for each in parameters]
        means = [
            v if p is None or p.mean is None else p.mean for p, v in zip(priors, given, strict=True)
        ]
        zeros = np.zeros(len(bias_shares))
        self.given: Array = np.r_[given, zeros]
        """The network's own values."""
        self.lower, self.upper = np.r_[lower, zeros - np.inf], np.r_[upper, zeros + np.inf]
        self.size: Array = np.r_[size, 1 / np.asarray(bias_shares, float)]
        self.start: Array = np.r_[np.where(flat, 0.5, inside / size), zeros]
        self.prior_weight: Array = np.r_[[1 / p.sigma if p else 0.0 for p in priors], zeros + 1]
        self.prior_mean: Array = np.r_[means, zeros]

    @property
    def bounds(self) -> Array:
        """Of the variables."""
        return np.column_stack([self.lower, self.upper]) / self.size[:, None]

    def restart(self, j: int, value: float) -> None:
        """Have a parameter start from another value, which becomes its unit."""
        self.size[j], self.start[j] = value, 1.0

    def values(self, x: Array) -> Array:
        """The parameters. A variable on its bound gives that bound exactly."""
        ends = [x <= self.lower / self.size, x >= self.upper / self.size]
        return np.select(ends, [self.lower, self.upper], x * self.size)

    def spread(self, values: Array) -> Array:
        """The elements' properties."""
        return self._factor * values[self._owner]

    def gather(self, slopes: Array) -> Array:
        """Slopes with the properties, first on the last axis, as slopes with the parameters."""
        if not self._grouped:
            return slopes
        own, others = np.split(slopes, [self._factor.size], axis=-1)
        return np.concatenate([np.add.reduceat(own * self._factor, self._first, -1), others], -1)

    def like_elements(self) -> Array:
        """A column for each kind of element and property, with 1 for its parameters."""
        kinds = [(type(self._elements[members(p)[0]]).__name__, p.name) for p in self.parameters]
        kinds += [("", str(j)) for j in range(self.count, self.size.size)]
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
            own = value * (1 if parameter.element else element.properties()[parameter.name])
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
