"""A wall that the coolant runs along: its fields, and the heat that it gives."""

import math
from typing import Annotated, NamedTuple

from nozzle._jit import inline_kernel
from nozzle._schema import Number, omitted
from nozzle.network.elements.base import BaseElement
from nozzle.network.elements.fields import About
from nozzle.network.elements.stream import Output, Properties, Stream, gas_at, inner_kernel
from nozzle.network.quantities import TEMPERATURE, Factor
from nozzle.plate.quantities import RANGES, Range

HOT_SIDE = ("gas_temperature", "gas_htc", "wall_conductivity", "wall_thickness")
"""The fields that describe hot gas behind a wall."""
HEATED = ("wall_temperature", "gas_temperature")
"""With either of these, an element exchanges heat."""
WALL_READINGS: dict[str, tuple[str, ...]] = {
    "outlet_temperature": HEATED,
    "heat_flow": HEATED,
    "wall_temperature_mean": HOT_SIDE[:1],
    "wall_temperature_max": HOT_SIDE[:1],
}
PASSES = 3
"""Of finding the mean temperature, and the gas's properties there."""


def of_wall(label: str, unset: str | None = "none", **more: tuple[str, ...]) -> About:
    return About(label, "Wall", unset, thermal=True, **more)  # type: ignore[arg-type]


GasTemperature = Annotated[
    Annotated[Number, RANGES["gas_temperature"]] | None, of_wall("Gas temperature")
]
GasHtc = Annotated[Annotated[Number, RANGES["gas_htc"]] | None, of_wall("Gas heat transfer")]
Conductivity = Annotated[
    Annotated[Number, RANGES["wall_conductivity"]] | None, of_wall("Wall conductivity")
]
Thickness = Annotated[Annotated[Number, RANGES["wall_thickness"]] | None, of_wall("Wall thickness")]


class Walled(BaseElement):
    """An element whose wall has a given temperature, or hot gas behind it, or is adiabatic."""

    wall_temperature: Annotated[
        Annotated[Number, TEMPERATURE] | None, of_wall("Wall temperature", excludes=HOT_SIDE)
    ] = omitted()
    """On the coolant's side, in K. Give this, or the next four, or none for an adiabatic wall."""
    gas_temperature: GasTemperature = omitted()
    """Of the hot gas outside the wall, in K. Under a film, give the adiabatic wall temperature."""
    gas_htc: GasHtc = omitted()
    """The hot gas's heat-transfer coefficient, in W/(m2 K)."""
    wall_conductivity: Conductivity = omitted()
    """In W/(m K)."""
    wall_thickness: Thickness = omitted()
    """In m."""
    htc: Annotated[
        Annotated[Number, RANGES["gas_htc"]] | None,
        of_wall("Coolant heat transfer", "found", needs=HEATED),
    ] = omitted()
    """The coolant's heat-transfer coefficient, in W/(m2 K), in place of the correlation's."""
    nusselt_factor: Annotated[Factor, of_wall("Nusselt factor", None, needs=HEATED)] = omitted(1.0)
    """A factor on the coolant's heat-transfer coefficient."""
    heated_share: Annotated[Number, Range(1e-3, 1), of_wall("Heated share", None, needs=HEATED)] = (
        omitted(1.0)
    )
    """The share of the wall that exchanges heat. The rest is adiabatic."""

    def check(self) -> None:
        self.require_together("the wall's temperature", *HOT_SIDE)

    def is_heated(self) -> bool:
        return self.wall_temperature is not None or self.gas_temperature is not None


class Wall(NamedTuple):
    """What lies outside the coolant's boundary layer, for one m2 of wall."""

    temperature: float
    """Of the hot gas, or of the wall if that is given; 0 if it is adiabatic."""
    gas_resistance: float
    metal_resistance: float


@inline_kernel
def wall_of(c: Properties) -> Wall:
    if c.gas_temperature > 0:
        return Wall(c.gas_temperature, 1 / c.gas_htc, c.wall_thickness / c.wall_conductivity)
    return Wall(c.wall_temperature, 0.0, 0.0)


@inner_kernel
def exchange(
    wall: Wall, stream: Stream, area: float, htc: float, works: tuple[float, float], out: Output
) -> tuple[float, float]:
    """The coolant's mean and outlet temperatures along `area` of wall. It fills the wall's outputs.

    T2 = Tg - (Tg - T1) exp(-N) + W (1 - exp(-N))/N, with N = U A/(m cp) and 1/U = 1/hg + t/k + 1/h.
    W is the rise from a rotor's `works`, in J/kg, done along the way. The first is in the stream
    already, and the second comes after the temperatures that are returned. cp is taken at the mean
    of the inlet and the outlet that `out.gain` implies, so each pass refines the last.
    """
    inlet, k = stream.temperature, stream.gamma
    middle = inlet + out.gain * (k - 1) / (2 * k * stream.gas_constant)
    k = gas_at(stream.gas, middle)[1]
    cp = k / (k - 1) * stream.gas_constant
    conductance = 1 / (wall.gas_resistance + wall.metal_resistance + 1 / htc)
    units, pumped = conductance * area / (stream.flow * cp), (works[0] + works[1]) / cp
    effectiveness, first = -math.expm1(-units), inlet - works[0] / cp
    weight = 1 / effectiveness - 1 / units if units > 1e-3 else 0.5 + units / 12
    rise = effectiveness * (
        wall.temperature - first - weight * pumped + (1 - weight) * (works[1] - works[0]) / cp
    )
    out.gain = gas_at(stream.gas, inlet + rise)[0] - gas_at(stream.gas, inlet)[0]
    out.heat_flow, out.htc = out.gain * stream.flow, htc
    outside = conductance * wall.gas_resistance
    warmest = max(first, first + rise + pumped)
    out.wall_temperature_mean = wall.temperature - outside * rise / units
    out.wall_temperature_max = wall.temperature - outside * (wall.temperature - warmest)
    return inlet + weight * rise, inlet + rise
