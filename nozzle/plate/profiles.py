"""A property of the hot gas that varies along the plate."""

from collections.abc import Callable
from itertools import pairwise
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import AllowInfNan, Field, TypeAdapter, model_validator

from nozzle._errors import InputError
from nozzle._schema import Model, Number
from nozzle.plate.model.records import STATION, Records
from nozzle.plate.quantities import Range

MAX_PROFILE_POINTS = 1000
# Positions are often rounded copies of the plate's length.
END_TOLERANCE = 2e-3

Samples = Annotated[list[Number], Field(min_length=2, max_length=MAX_PROFILE_POINTS)]
_UNIFORM = np.empty(0, STATION)
_NUMBER: TypeAdapter[float] = TypeAdapter(Annotated[Number, AllowInfNan(False)])


class GasProfile(Model):
    """Values along the plate, joined by straight lines."""

    x: Samples | None = None
    """Rising distances from the closed, upstream end, in m. Without them, the values are evenly
    spaced from one end of the plate to the other."""
    values: Samples

    @model_validator(mode="after")
    def _check_positions(self) -> Self:
        if self.x is None:
            return self
        if len(self.x) != len(self.values):
            raise InputError(
                f"{len(self.x)} positions for {len(self.values)} values; give one for each", "x"
            )
        if self.x[0] < 0:
            raise InputError("positions start from 0, at the plate's upstream end", "x.0")
        for i, (before, after) in enumerate(pairwise(self.x), 1):
            if after <= before:
                raise InputError(
                    f"{after:g} m follows {before:g} m, but positions must rise; "
                    "for a step, use two close positions",
                    f"x.{i}",
                )
        return self


def number_or_profile(allowed: Range) -> Callable[[Any], float | GasProfile]:
    """A validator that picks the form itself, so that an error speaks of that form alone."""

    def read(given: Any) -> float | GasProfile:
        if isinstance(given, list | tuple | np.ndarray):
            given = {"values": list(given)}
        if not isinstance(given, dict | GasProfile):
            return allowed.check(_NUMBER.validate_python(given))
        profile = GasProfile.model_validate(given)
        for i, value in enumerate(profile.values):
            allowed.check(value, f"values.{i}")
        return profile

    return read


def check_reach(given: float | GasProfile, length: float, field: str) -> None:
    """Refuse positions past the plate's end: they are in another unit, or of another plate."""
    if isinstance(given, GasProfile) and given.x and given.x[-1] > length * (1 + END_TOLERANCE):
        raise InputError(
            f"the profile runs to {given.x[-1]:g} m, past the end of a plate {length:g} m long; "
            "positions are in metres, not millimetres or shares of the length",
            f"{field}.x",
        )


def stations(
    temperature: float | GasProfile,
    htc: float | GasProfile,
    film: float | GasProfile,
    length: float,
) -> tuple[Records, list[float]]:
    """The gas as the kernel takes it: STATIONs, and the mean of each of the three."""
    given: Any = [temperature, htc, film]
    if GasProfile not in map(type, given):
        return _UNIFORM, given
    curves = [_curve(each, length) for each in given]
    positions = np.unique(np.clip(np.concatenate([[0, 1], *(x for x, _ in curves)]), 0, 1))
    values = [np.interp(positions, *curve) for curve in curves]
    means = np.trapezoid(values, positions).tolist()
    gas = np.empty(positions.size, STATION)
    gas["position"] = positions
    gas["temperature_offset"] = values[0] - means[0]
    gas["htc_ratio"] = values[1] / means[1]
    gas["film_ratio"] = values[2] / means[2] if means[2] else 1
    return gas, means


def _curve(
    given: float | GasProfile, length: float
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    if not isinstance(given, GasProfile):
        return np.zeros(1), np.array([given])
    values = np.array(given.values)
    return np.array(given.x) / length if given.x else np.linspace(0, 1, values.size), values
