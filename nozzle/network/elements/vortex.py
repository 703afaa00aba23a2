"""A vortex: the pressure that swirling gas gains with radius, whatever the flow."""

import math
from collections.abc import Callable
from typing import Annotated, Literal, Self

from pydantic import model_validator

from nozzle._errors import InputError
from nozzle._jit import kernel
from nozzle._schema import Number
from nozzle.network.elements.base import BaseElement
from nozzle.network.elements.fields import About
from nozzle.network.elements.stream import Properties, Rise, Stream
from nozzle.network.quantities import Radius
from nozzle.plate.quantities import Range

_RPM = math.pi / 30
_MAX_SWIRL = 1000.0


class Vortex(BaseElement):
    """A cavity in which gas swirls between two radii. It has no resistance and does no work."""

    TITLE = "Vortex", "Vortices"
    COEFFICIENT = "swirl_ratio"
    EXAMPLES = (
        {"radius_from": 0.15, "radius_to": 0.25, "rpm": 6000},
        {"kind": "free", "radius_from": 0.2, "radius_to": 0.1, "angular_velocity": 500},
        {"radius_from": 0.2, "radius_to": 0.1, "swirl_velocity": 150},
    )
    RESISTS = False
    DERIVED = ("power",)

    type: Literal["vortex"] = "vortex"
    kind: Annotated[
        Literal["forced", "free"], About("Kind", choices={"forced": "Forced", "free": "Free"})
    ] = "forced"
    """Swirl goes as the radius in a forced vortex, and as its inverse in a free one."""
    radius_from: Annotated[Radius, About("Radius at From")]
    """At the node `from`, in m."""
    radius_to: Annotated[Radius, About("Radius at To")]
    """At the node `to`, in m."""
    angular_velocity: Annotated[
        Annotated[Number, Range(0, 1e5, "rad/s")] | None,
        About("Speed, rad/s", excludes=("rpm", "swirl_velocity"), size=500, squared=True),
    ] = None
    """Of the rotor, in rad/s. Give this, `rpm` or `swirl_velocity`."""
    rpm: Annotated[
        Annotated[Number, Range(0, 1e6, "rpm")] | None,
        About(
            "Speed, rpm", excludes=("angular_velocity", "swirl_velocity"), size=5000, squared=True
        ),
    ] = None
    """Of the rotor, in revolutions a minute."""
    swirl_velocity: Annotated[
        Annotated[Number, Range(0, _MAX_SWIRL, "m/s")] | None,
        About("Swirl velocity", excludes=("rpm", "angular_velocity"), size=100, squared=True),
    ] = None
    """The tangential speed at `radius_from`, in m/s."""
    swirl_ratio: Annotated[Number, Range(0, 10), About("Swirl ratio", squared=True)] = 1
    """The gas's tangential speed at `radius_from`, over the speed given."""

    @model_validator(mode="after")
    def _check_swirl(self) -> Self:
        speeds = ("angular_velocity", "rpm", "swirl_velocity")
        self.require_one(*speeds)
        speed, swirl_ratio, (power,) = self.swirl_velocity or 0, self.swirl_ratio, self.derived()
        speed += ((self.angular_velocity or 0) + (self.rpm or 0) * _RPM) * self.radius_from
        fastest = swirl_ratio * speed * max(1, (self.radius_to / self.radius_from) ** power)
        if fastest > _MAX_SWIRL:
            raise InputError(
                f"the gas would swirl at {fastest:.0f} m/s, and the limit is {_MAX_SWIRL:.0f}; "
                "radii are in metres, and angular_velocity is in rad/s (or give rpm)",
                next(name for name in speeds if getattr(self, name) is not None),
            )
        return self

    def law(self) -> Callable[..., Rise]:
        return _law

    def derived(self) -> list[float]:
        return [1.0 if self.kind == "forced" else -1.0]


@kernel
def _law(c: Properties, slopes: Properties, stream: Stream) -> Rise:
    """ln(p_to / p_from), and its slopes with k and ln T1; `slopes` gets those with `c`.

    p_outer/p_inner = (1 + |V_to^2 - V_from^2| / (2 cp T1))^(k/(k-1)) for the tangential speeds V,
    from radial equilibrium in an isentropic gas.
    """
    r_from, r_to, swirl_ratio, power = c.radius_from, c.radius_to, c.swirl_ratio, c.power
    k, gas_constant, temperature = stream.gamma, stream.gas_constant, stream.temperature
    omega = c.angular_velocity + c.rpm * _RPM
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
    slopes.angular_velocity, slopes.rpm = by_speed * r_from, by_speed * r_from * _RPM
    slopes.swirl_velocity, slopes.swirl_ratio = by_speed, by_swirl * speed
    by_temperature = -exponent * heating / (1 + abs(heating))
    return value, -(value + by_temperature) / (k * (k - 1)), by_temperature
