"""A change between the stationary frame and a rotor's, as behind pre-swirl nozzles."""

from typing import Annotated, ClassVar, Literal

from nozzle._schema import Notice, Number, omitted
from nozzle.network.elements.base import Stage
from nozzle.network.elements.fields import About, Flag
from nozzle.network.elements.parts.rotor import SPEEDS, Rotating, compression, omega_of
from nozzle.network.elements.stream import Output, Properties, Stream, inner_kernel
from nozzle.network.quantities import MAX_SPEED, Radius, Reference, Speed
from nozzle.plate.quantities import Range

_FRAMES = {"rotor": "The rotor's frame", "stator": "The stationary frame"}


class FrameChange(Rotating):
    """The same gas, seen from a rotor on one side and not on the other. It has no resistance."""

    TITLE = "Change of frame", "Changes of frame"
    COEFFICIENT = "swirl_velocity"
    EXAMPLES = (
        {"rpm": 9000, "radius": 0.2, "swirl_velocity": 150},
        {"rotor_velocity": 200, "swirl_velocity": 120, "keeps_head": True},
        {"into": "stator", "rotor_velocity": 200, "swirl_velocity": 180},
    )
    RESISTS = False
    READINGS: ClassVar = {"outlet_temperature": ()}
    DERIVED = ("to_rotor", "static")

    type: Literal["frame_change"] = "frame_change"
    into: Annotated[Literal["rotor", "stator"], About("Into", choices=_FRAMES)] = "rotor"
    """The frame of the node `to`."""
    swirl_velocity: Annotated[
        Annotated[Number, Range(-MAX_SPEED, MAX_SPEED, "m/s")] | None,
        About("Swirl velocity", excludes=("swirl_from",)),
    ] = None
    """The gas's tangential speed in the stationary frame, in m/s. Give this or `swirl_from`."""
    swirl_from: Annotated[
        Reference | None, About("Swirl from", choices={"swirl_nozzle": "Swirl nozzle"})
    ] = None
    """The nozzle whose jets give the swirl."""
    keeps_head: Annotated[Flag | None, About("Keeps the swirl's head", unset="automatic")] = None
    """Whether the stationary node's pressure is static, as behind a nozzle, so that the swirl's
    dynamic head comes on top of it. If left out, it is so with `swirl_from`."""
    radius: Annotated[Radius | None, About("Radius", "Rotation", "none")] = omitted()
    """In m."""
    rotor_velocity: Annotated[Speed | None, About("Rotor velocity", "Rotation", None, SPEEDS)] = (
        None
    )
    """The rotor's own speed here, in m/s, in place of its speed of rotation and a radius."""

    def check(self) -> None:
        self.require_one(*SPEEDS, "rotor_velocity")
        self.check_rotor("radius")
        self.require_one("swirl_velocity", "swirl_from")

    def stages(self) -> tuple[Stage, ...]:
        return _STAGES

    def follows(self) -> tuple[str, str] | None:
        return ("swirl_from", self.swirl_from) if self.swirl_from else None

    def derived(self) -> list[float]:
        static = bool(self.swirl_from) if self.keeps_head is None else self.keeps_head
        return [1.0 if self.into == "rotor" else -1.0, float(static)]

    def warnings(self, ratio: float, mass_flow: float, out: Output) -> list[Notice]:
        entering = mass_flow * self.derived()[0] > 0
        if not (entering and self.swirl_velocity and self.keeps_head is None):
            return []
        message = (
            "takes the pressure before it as total. Behind a nozzle it is static, and the rotor's "
            "pressure is then understated; set keeps_head to say which it is"
        )
        return [self.notice("swirl_head", message)]


@inner_kernel
def _model(c: Properties, stream: Stream, out: Output) -> None:
    """h_rel = h + U^2/2 - U V, for the rotor's speed U and the swirl V, at one entropy.

    From a static pressure, the rise is that from h - V^2/2 instead.
    """
    speed, swirl = omega_of(c) * c.radius + c.rotor_velocity, c.swirl_velocity + stream.signal
    gain, head = speed * (speed / 2 - swirl), c.static * swirl**2 / 2
    entering = stream.sign == c.to_rotor
    out.gain, out.swirl_velocity = gain if entering else -gain, swirl
    out.value = c.to_rotor * compression(stream, -head if entering else -head - gain, gain + head)


_STAGES = (Stage(model=_model, lossless=True, gains=True),)
