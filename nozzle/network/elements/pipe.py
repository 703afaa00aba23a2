"""A pipe: flow with wall friction, which may be heated, ribbed, or turn with a rotor."""

from typing import Annotated, Literal

from nozzle._errors import InputError
from nozzle._schema import Notice, Number, omitted
from nozzle.network.elements.base import Stage
from nozzle.network.elements.fields import About, Flag
from nozzle.network.elements.parts import convection, fanno
from nozzle.network.elements.parts.duct import friction, pass_heated, pass_isothermal
from nozzle.network.elements.parts.passage import flow_area, one_opening, section
from nozzle.network.elements.parts.rotor import SPEEDS, Rotating, compression, omega_of
from nozzle.network.elements.parts.wall import (
    HEATED,
    HOT_SIDE,
    PASSES,
    WALL_READINGS,
    Walled,
    exchange,
    wall_of,
)
from nozzle.network.elements.statics import STATICS, Array, Ends, Statics, along_duct
from nozzle.network.elements.stream import Output, Properties, Stream, gas_at, inner_kernel
from nozzle.network.quantities import Area, Clearance, Depth, Diameter, Factor, Length, Multiple
from nozzle.plate.quantities import Range

_MOST_GAIN_WHILE_PUMPED = 1.1e5
_RIBBED = ("rib_height",)
_LEG = {"length": 0.08, "diameter": 8e-3}
_HOT = _LEG | dict(zip(HOT_SIDE, (1400, 1500, 20, 2e-3), strict=True))


@inner_kernel
def _mass_flux(c: Properties, stream: Stream, out: Output) -> None:
    out.signal = stream.flow / flow_area(c)


class Pipe(Walled, Rotating):
    """A straight duct of constant section."""

    TITLE = "Pipe", "Pipes"
    COEFFICIENT = "roughness"
    EXAMPLES = (
        {"length": 0.2, "diameter": 0.012},
        {"length": 0.4, "diameter": 6e-3, "roughness": 2e-5},
        {"length": 0.4, "diameter": 6e-3, "area": 4e-5, "friction_factor": 0.03},
        {"length": 0.4, "diameter": 2e-4, "count": 500},
        {"length": 0.3, "diameter": 3.5e-4, "count": 2000, "roughness": 1e-6},
        {"length": 0.4, "diameter": 6e-3, "roughness": 2e-5, "isothermal": True},
        {"length": 0.3, "diameter": 6e-3, "wall_temperature": 1000, "heated_share": 0.5},
        _LEG | {"wall_temperature": 500, "htc": 2000, "friction_factor": 0.04},
        _HOT | {"rib_height": 5e-4, "rib_pitch": 5e-3, "rib_angle": 60},
        _HOT | {"radius_from": 0.3, "radius_to": 0.36, "rpm": 9000},
        _LEG | {"radius_from": 0.25, "radius_to": 0.2, "angular_velocity": 600},
    )
    READINGS = (
        STATICS
        | {"inlet_static_pressure": ()}
        | WALL_READINGS
        | {"outlet_temperature": (*HEATED, *SPEEDS, "isothermal")}
    )
    SIGNAL = Stage(model=_mass_flux)

    type: Literal["pipe"] = "pipe"
    length: Annotated[Length, About("Length")]
    """In m."""
    diameter: Annotated[Diameter, About("Hydraulic diameter")]
    """The hydraulic diameter, in m."""
    roughness: Annotated[Number, Range(0, 1, "m"), About("Roughness", size=1e-5)] = 0
    """The equivalent sand-grain roughness, in m. It adds friction, and no heat transfer."""
    area: Annotated[Area | None, About("Area", unset="round")] = None
    """Of one duct, in m2, if it is not round."""
    count: Annotated[Multiple, About("Count")] = 1
    """The number of like ducts side by side."""
    friction_factor: Annotated[
        Annotated[Number, Range(1e-4, 100)] | None,
        About("Darcy factor", unset="found", excludes=("roughness",), size=0.02),
    ] = None
    """A fixed Darcy factor, in place of that from the Reynolds number and `roughness` or ribs."""
    isothermal: Annotated[
        Flag, About("Isothermal", "Wall", excludes=(*HEATED, *SPEEDS, *_RIBBED))
    ] = omitted(False)
    """Whether its surroundings hold the gas at the static temperature with which it enters."""
    rib_height: Annotated[Clearance | None, About("Rib height", "Ribs", "none", ("roughness",))] = (
        omitted()
    )
    """Of ribs on two opposite walls, in m."""
    rib_pitch: Annotated[Length | None, About("Rib pitch", "Ribs", "none")] = omitted()
    """Along the pipe, in m."""
    rib_angle: Annotated[
        Number, Range(10, 90, "deg"), About("Rib angle", "Ribs", needs=_RIBBED)
    ] = omitted(90.0)
    """To the flow, in degrees."""
    aspect_ratio: Annotated[
        Number, Range(0.1, 20), About("Aspect ratio", "Ribs", needs=_RIBBED)
    ] = omitted(1.0)
    """The width of a ribbed wall over that of a smooth one."""
    friction_multiplier: Annotated[
        Factor, About("Friction multiplier", "Ribs", excludes=("friction_factor",), needs=_RIBBED)
    ] = omitted(1.0)
    """A factor on the ribs' friction."""
    radius_from: Annotated[Depth | None, About("Radius at From", "Rotation", "none")] = omitted()
    """In m. The pressures and temperatures at a rotating pipe are those in the rotor's frame."""
    radius_to: Annotated[Depth | None, About("Radius at To", "Rotation", "none")] = omitted()
    """In m."""

    def check(self) -> None:
        super().check()
        self.check_rotor("radius_from", "radius_to")
        self.require_together("a rib", "rib_height", "rib_pitch")
        for name in ("roughness", "rib_height"):
            if (size := getattr(self, name) or 0) > self.diameter / 4:
                raise InputError(
                    f"{size:g} m is over a quarter of the diameter; "
                    "it is a length in metres, so 10 micrometres is 1e-05",
                    name,
                )
        if self.rib_pitch and self.rib_pitch <= (self.rib_height or 0):
            raise InputError("must be more than rib_height, or the ribs would touch", "rib_pitch")

    def stages(self) -> tuple[Stage, ...]:
        if self.is_heated():
            duct = _HEATED
        else:
            duct = _ISOTHERMAL if self.isothermal else _RIBS if self.rib_height else _FANNO
        return (duct,) if self.radius_from is None else (_AT_FROM, duct, _AT_TO)

    @classmethod
    def opening(cls, c: Properties) -> tuple[Array, Array]:
        return one_opening(c)

    @classmethod
    def statics(cls, c: Properties, ends: Ends) -> Statics:
        return along_duct(ends, *section(c))

    def warnings(self, ratio: float, mass_flow: float, out: Output) -> list[Notice]:
        found: list[Notice] = []
        if not mass_flow:
            return found
        if self.radius_from != self.radius_to and abs(out["gain"]) > _MOST_GAIN_WHILE_PUMPED:
            message = (
                "changes its gas's temperature by over 100 K while it pumps it, so the pumping "
                "may be 1 % or more too strong; split it into shorter pipes"
            )
            found.append(self.notice("long_rotating_pipe", message))
        correlated = self.is_heated() and self.htc is None
        values = {"Re": out["reynolds"], "L/D": self.length / self.diameter}
        if self.rib_height and self.rib_pitch and (correlated or self.friction_factor is None):
            values |= {
                "e/D": self.rib_height / self.diameter,
                "P/e": self.rib_pitch / self.rib_height,
                "e+": out["roughness_reynolds"],
                "W/H": self.aspect_ratio,
                "the angle": self.rib_angle,
            }
            ribs = convection.RIBS if self.rib_angle == 90 else convection.ANGLED_RIBS
            found += ribs.warnings(self, values)
        elif correlated:
            found += convection.SMOOTH.warnings(self, values)
        if correlated:
            found += convection.STILL.warnings(self, {"the rotation number": out["speed_ratio"]})
        return found


@inner_kernel
def _works(c: Properties, sign: float) -> tuple[float, float]:
    """The rotor's work on gas that passes this way: up to its mean over the length, and after it.

    Each is done without loss, and friction and heat act between the two.
    """
    start, end = (c.radius_from, c.radius_to) if sign > 0 else (c.radius_to, c.radius_from)
    mean, scale = (start**2 + start * end + end**2) / 3, omega_of(c) ** 2 / 2
    return scale * (mean - start**2), scale * (end**2 - mean)


@inner_kernel
def _pump_at_from(c: Properties, stream: Stream, out: Output) -> None:
    out.gain = _works(c, stream.sign)[0 if stream.sign > 0 else 1]
    out.value = stream.sign * compression(stream, 0.0, out.gain)


@inner_kernel
def _pump_at_to(c: Properties, stream: Stream, out: Output) -> None:
    out.gain = _works(c, stream.sign)[1 if stream.sign > 0 else 0]
    out.value = stream.sign * compression(stream, 0.0, out.gain)


@inner_kernel
def _darcy(c: Properties, reynolds: float) -> float:
    return c.friction_factor or friction(reynolds, c.roughness / c.diameter)[0]


@inner_kernel
def _isothermal(c: Properties, stream: Stream, out: Output) -> None:
    area = flow_area(c)
    out.reynolds = stream.flow * c.diameter / (area * stream.viscosity)
    pass_isothermal(stream, area, _darcy(c, out.reynolds) * c.length / c.diameter, out)


@inner_kernel
def _heated(c: Properties, stream: Stream, out: Output) -> None:
    """With properties at the coolant's mean temperature. Ribs never do less than a smooth wall."""
    area, diameter, wall = flow_area(c), c.diameter, wall_of(c)
    wetted = c.heated_share * 4 * area / diameter * c.length
    mean = outlet = stream.temperature
    of_ribs = stanton = 0.0
    for _ in range(PASSES if wall.temperature > 0 else 1):
        _, k, viscosity, prandtl = gas_at(stream.gas, mean)
        out.reynolds = reynolds = stream.flow * diameter / (area * viscosity)
        if c.rib_height > 0:
            shape = c.rib_height / diameter, c.rib_pitch / c.rib_height, c.rib_angle, c.aspect_ratio
            of_ribs, stanton, out.roughness_reynolds = convection.ribbed(reynolds, *shape)
        if wall.temperature > 0:
            nusselt = max(
                convection.smooth_nusselt(reynolds, prandtl), stanton * reynolds * prandtl
            )
            conductivity = viscosity * k / (k - 1) * stream.gas_constant / prandtl
            htc = c.nusselt_factor * (c.htc or nusselt * conductivity / diameter)
            mean, outlet = exchange(wall, stream, wetted, htc, _works(c, stream.sign), out)
    darcy = c.friction_factor or c.friction_multiplier * max(_darcy(c, out.reynolds), of_ribs)
    density = stream.pressure / (stream.gas_constant * mean)
    out.speed_ratio = omega_of(c) * diameter * density * area / stream.flow
    pass_heated(stream, area, darcy * c.length / diameter, mean, outlet, out)


_FANNO = Stage(fanno.law)
_ISOTHERMAL = Stage(model=_isothermal, gains=True)
_RIBS, _HEATED = Stage(model=_heated), Stage(model=_heated, gains=True)
_AT_FROM = Stage(model=_pump_at_from, lossless=True, gains=True)
_AT_TO = Stage(model=_pump_at_to, lossless=True, gains=True)
