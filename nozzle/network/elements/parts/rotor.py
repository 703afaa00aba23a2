"""A rotor's speed, and the work that it does on gas."""

import math
from typing import Annotated

from nozzle._errors import InputError
from nozzle._jit import inline_kernel
from nozzle._schema import Number, omitted
from nozzle.network.elements.base import BaseElement
from nozzle.network.elements.fields import About
from nozzle.network.elements.stream import Properties, Stream, gas_at, inner_kernel
from nozzle.network.quantities import MAX_SPEED
from nozzle.plate.quantities import Range

RPM = math.pi / 30
SPEEDS = ("angular_velocity", "rpm")
AngularVelocity = Annotated[Number, Range(0, 1e5, "rad/s")]
Rpm = Annotated[Number, Range(0, 1e6, "rpm")]


class Rotating(BaseElement):
    """An element that may turn with a rotor."""

    angular_velocity: Annotated[
        AngularVelocity | None,
        About("Speed, rad/s", "Rotation", "none", excludes=("rpm",), squared=True),
    ] = omitted()
    """Of the rotor, in rad/s. Give this or `rpm`."""
    rpm: Annotated[Rpm | None, About("Speed, rpm", "Rotation", "none", squared=True)] = omitted()
    """Of the rotor, in revolutions a minute."""

    def check_rotor(self, *radii: str) -> None:
        """Refuse a speed without these radii, or the reverse, and a speed in the wrong unit."""
        speed = "rpm" if self.angular_velocity is None else "angular_velocity"
        self.require_together("rotation", speed, *radii)
        omega = (self.angular_velocity or 0) + (self.rpm or 0) * RPM
        check_speed(
            "the rotor would move", omega * max(getattr(self, r) or 0 for r in radii), speed
        )


def check_speed(what: str, speed: float, field: str) -> None:
    if speed > MAX_SPEED:
        raise InputError(
            f"{what} at {speed:.0f} m/s, and the limit is {MAX_SPEED:.0f}; "
            "radii are in metres, and angular_velocity is in rad/s (or give rpm)",
            field,
        )


@inline_kernel
def omega_of(c: Properties) -> float:
    return c.angular_velocity + c.rpm * RPM


@inner_kernel
def compression(stream: Stream, before: float, gain: float) -> float:
    """ln(p2/p1) of an isentropic `gain` of enthalpy, which starts `before` above the stream's."""
    k, temperature = stream.gamma, stream.temperature
    cp = k / (k - 1) * stream.gas_constant
    temperature = max(temperature + before / cp, 0.1 * temperature)
    k = gas_at(stream.gas, temperature + gain / (2 * cp))[1]
    exponent = k / (k - 1)
    return exponent * math.log1p(max(gain / (exponent * stream.gas_constant * temperature), -0.9))
