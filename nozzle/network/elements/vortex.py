"""A vortex: the pressure that swirling gas gains with radius, whatever the flow."""

import math
from typing import Annotated, ClassVar, Literal

from nozzle._schema import Notice, Number, omitted
from nozzle.network.elements.base import BaseElement, Stage
from nozzle.network.elements.fields import About
from nozzle.network.elements.parts.rotor import (
    RPM,
    SPEEDS,
    AngularVelocity,
    Rpm,
    check_speed,
    compression,
    omega_of,
)
from nozzle.network.elements.stream import Output, Properties, Rise, Stream, inner_kernel
from nozzle.network.quantities import Radius, Speed
from nozzle.plate.quantities import Range

_FRAMES = {"absolute": "In the stationary frame", "rotating": "In the rotor's frame"}
_NOTABLE_RISE = 2.0
_SPECIFIC_HEAT = 1005.0
_FAST_SWIRL = 1000.0


class Vortex(BaseElement):
    """A cavity in which gas swirls between two radii. It has no resistance."""

    TITLE = "Vortex", "Vortices"
    COEFFICIENT = "swirl_ratio"
    EXAMPLES = (
        {"radius_from": 0.15, "radius_to": 0.25, "rpm": 6000, "work": "absolute"},
        {
            "radius_from": 0.25,
            "radius_to": 0.2,
            "rpm": 6000,
            "swirl_ratio": 0.6,
            "work": "rotating",
        },
        {"radius_from": 0.15, "radius_to": 0.25, "rpm": 6000},
        {"kind": "free", "radius_from": 0.2, "radius_to": 0.1, "angular_velocity": 500},
        {"radius_from": 0.2, "radius_to": 0.1, "swirl_velocity": 150},
    )
    RESISTS = False
    READINGS: ClassVar = {"outlet_temperature": ("work",)}
    WARNS_WITHOUT_MODEL = True
    DERIVED = ("power", "in_rotor")

    type: Literal["vortex"] = "vortex"
    kind: Annotated[
        Literal["forced", "free"], About("Kind", choices={"forced": "Forced", "free": "Free"})
    ] = "forced"
    """Swirl goes as the radius in a forced vortex, and as its inverse in a free one."""
    radius_from: Annotated[Radius, About("Radius at From")]
    """At the node `from`, in m."""
    radius_to: Annotated[Radius, About("Radius at To")]
    """At the node `to`, in m."""
    angular_velocity: Annotated[AngularVelocity | None, About("Speed, rad/s", squared=True)] = None
    """Of the rotor, in rad/s. Give this, `rpm` or `swirl_velocity`."""
    rpm: Annotated[Rpm | None, About("Speed, rpm", excludes=SPEEDS[:1], squared=True)] = None
    """Of the rotor, in revolutions a minute."""
    swirl_velocity: Annotated[
        Speed | None, About("Swirl velocity", excludes=SPEEDS, squared=True)
    ] = None
    """The tangential speed at `radius_from`, in m/s."""
    swirl_ratio: Annotated[Number, Range(0, 10), About("Swirl ratio", squared=True)] = 1
    """The gas's tangential speed at `radius_from`, over the speed given."""
    work: Annotated[
        Literal["absolute", "rotating"] | None, About("Work", unset="left out", choices=_FRAMES)
    ] = omitted()
    """The frame of the nodes' temperatures, in which the rotor's work changes them."""

    def check(self) -> None:
        speeds = (*SPEEDS, "swirl_velocity")
        self.require_one(*speeds)
        given = next(name for name in speeds if getattr(self, name) is not None)
        check_speed("the gas would swirl", self._fastest(), given)

    def _speed(self) -> float:
        """The speed given, at `radius_from`."""
        omega = (self.angular_velocity or 0) + (self.rpm or 0) * RPM
        return omega * self.radius_from + (self.swirl_velocity or 0)

    def _fastest(self) -> float:
        growth = (self.radius_to / self.radius_from) ** self.derived()[0]
        return self.swirl_ratio * self._speed() * max(1, growth)

    def stages(self) -> tuple[Stage, ...]:
        return _WORKING if self.work else _IDLE

    def derived(self) -> list[float]:
        return [1.0 if self.kind == "forced" else -1.0, float(self.work == "rotating")]

    def warnings(self, ratio: float, mass_flow: float, out: Output) -> list[Notice]:
        found = []
        if (fastest := self._fastest()) > _FAST_SWIRL:
            message = f"swirls at {fastest:.0f} m/s; check its radii and the unit of its speed"
            found.append(self.notice("fast_swirl", message))
        rise = (
            self._speed() ** 2 * abs((self.radius_to / self.radius_from) ** 2 - 1) / _SPECIFIC_HEAT
        )
        absolute = self.swirl_ratio * rise
        if not self.work and self.kind == "forced" and mass_flow and absolute > _NOTABLE_RISE:
            message = (
                f"leaves out the rotor's work, which would change air's temperature by about "
                f"{absolute:.0f} K in the stationary frame, or {rise / 2:.0f} K in the rotor's. "
                "Set its work to 'absolute' or 'rotating', and take off any heat that stood for it"
            )
            found.append(self.notice("work_left_out", message))
        return found


@inner_kernel
def _law(c: Properties, slopes: Properties, stream: Stream) -> Rise:
    """ln(p_to / p_from), and its slopes with k and ln T1; `slopes` gets those with `c`.

    p_outer/p_inner = (1 + |V_to^2 - V_from^2| / (2 cp T1))^(k/(k-1)) for the tangential speeds V,
    from radial equilibrium in an isentropic gas.
    """
    r_from, r_to, swirl_ratio, power = c.radius_from, c.radius_to, c.swirl_ratio, c.power
    k, gas_constant, temperature = stream.gamma, stream.gas_constant, stream.temperature
    omega = omega_of(c)
    speed = omega * r_from + c.swirl_velocity
    swirl = swirl_ratio * speed
    spread = (r_to / r_from) ** (2 * power)
    head = power * (spread - 1) / 2  # the outward gain in enthalpy, over swirl^2
    exponent = k / (k - 1)
    heating = head * swirl**2 / (exponent * gas_constant * temperature)
    value = math.copysign(exponent * math.log1p(abs(heating)), heating)

    by_work = 1 / (gas_constant * temperature * (1 + abs(heating)))
    by_swirl = by_work * 2 * head * swirl
    by_speed = by_swirl * swirl_ratio
    by_log_radii = by_work * spread * swirl**2
    slopes.radius_from = by_speed * omega - by_log_radii / r_from
    slopes.radius_to = by_log_radii / r_to
    slopes.angular_velocity, slopes.rpm = by_speed * r_from, by_speed * r_from * RPM
    slopes.swirl_velocity, slopes.swirl_ratio = by_speed, by_swirl * speed
    by_temperature = -exponent * heating / (1 + abs(heating))
    return value, -(value + by_temperature) / (k * (k - 1)), by_temperature


@inner_kernel
def _with_work(c: Properties, stream: Stream, out: Output) -> None:
    """The same ratio, at the temperature of the inner radius, so that the way back undoes it.

    By Euler's equation the total enthalpy gains the change in U V, or in the rotor's frame that in
    U^2/2, for the rotor's speed U.
    """
    speed, radii = omega_of(c) * c.radius_from + c.swirl_velocity, c.radius_to / c.radius_from
    swirl = c.swirl_ratio * speed
    outwards = 1.0 if radii > 1 else -1.0
    head = abs(radii ** (2 * c.power) - 1) * swirl**2 / 2
    gain = speed * swirl * (radii ** (1 + c.power) - 1)
    if c.in_rotor > 0:
        gain = speed**2 * (radii**2 - 1) / 2
    out.gain = stream.sign * gain
    out.value = outwards * compression(stream, 0.0 if outwards == stream.sign else out.gain, head)


_IDLE = (Stage(_law, lossless=True),)
_WORKING = (Stage(model=_with_work, lossless=True, gains=True),)
