"""An orifice: isentropic flow to the downstream pressure, times a discharge coefficient."""

import math
from itertools import pairwise
from typing import Annotated, Literal

import numpy as np

from nozzle._errors import InputError
from nozzle._schema import Notice, omitted
from nozzle.network.elements.base import Stage
from nozzle.network.elements.fields import About
from nozzle.network.elements.parts import discharge
from nozzle.network.elements.parts.duct import sonic_flux, speed_squared
from nozzle.network.elements.parts.passage import (
    Passage,
    discharge_law,
    flow_area,
    flux_scale,
    isentropic,
    jet_speed,
    section,
)
from nozzle.network.elements.parts.rotor import SPEEDS, Rotating, compression, omega_of
from nozzle.network.elements.parts.tables import SIZE, TABLE, Ratios, Table, look_up
from nozzle.network.elements.statics import STATICS, Ends, Statics, in_jet
from nozzle.network.elements.stream import Flow, Output, Properties, Stream, inner_kernel
from nozzle.network.quantities import Depth, DischargeCoefficient, Factor, Radius, Reference, Speed

_FOUND = ("correlation", "cd_table")
_CORRELATIONS = {"mcgreehan_schotsch": "McGreehan and Schotsch", "jobson": "Jobson: thin and sharp"}
_MOVING = ("crossflow_velocity", "swirl_from", *SPEEDS, "radius")
_LONG = {"diameter": 4e-3, "count": 4, "correlation": "mcgreehan_schotsch", "length": 8e-3}
_NEARLY_SONIC = 0.99
"""Of the sonic flux, at about Mach 0.9. Past it, the static pressure would fall without a slope."""


def _of_discharge(label: str, unset: str | None, *needs: str) -> About:
    return About(label, "Discharge", unset, needs=needs)


class Orifice(Rotating, Passage):
    """A hole, a row of holes or a slot."""

    TITLE = "Orifice", "Orifices"
    COEFFICIENT = "cd"
    EXAMPLES = (
        {"area": 1e-4, "cd": 0.7},
        {"diameter": 2e-3, "count": 9, "cd": 0.7},
        {"diameter": 4e-3, "count": 4, "correlation": "jobson"},
        _LONG | {"inlet_radius": 5e-4, "crossflow_velocity": 80},
        _LONG | {"rpm": 5000, "radius": 0.2},
        {"area": 5e-5, "pressure_ratio": [1.01, 1.5, 4], "cd_table": [0.6, 0.7, 0.85]},
    )
    READINGS = STATICS | {"inlet_static_pressure": ("passage",)}
    DERIVED = ("from_side", *TABLE)

    type: Literal["orifice"] = "orifice"
    cd: Annotated[DischargeCoefficient | None, About("Cd", excludes=_FOUND, plausible=(0.2, 1))] = (
        None
    )
    """The discharge coefficient. Give this, a `correlation` or a `cd_table`."""
    passage: Annotated[
        Reference | None,
        About(
            "In the side of",
            unset="a chamber",
            excludes=_MOVING,
            choices={"pipe": "Pipe", "pin_bank": "Pin bank", "loss": "Loss"},
        ),
    ] = omitted()
    """The element, with an end at `from`, whose static pressure and crossflow the hole sees."""
    correlation: Annotated[
        Literal["mcgreehan_schotsch", "jobson"] | None,
        About("Correlation", "Discharge", "none", ("cd_table",), choices=_CORRELATIONS),
    ] = omitted()
    """For Cd: from length, rounding, Reynolds number and crossflow, or from pressure ratio."""
    length: Annotated[Depth | None, _of_discharge("Length", "thin", "correlation")] = omitted()
    """Of the hole, in m."""
    inlet_radius: Annotated[
        Depth | None, About("Inlet radius", "Discharge", "sharp", needs=("correlation",), size=1e-4)
    ] = omitted()
    """Of the inlet's rounded edge, in m."""
    pressure_ratio: Annotated[
        Ratios | None, _of_discharge("Pressure ratio", "none", "cd_table")
    ] = omitted()
    """Upstream over downstream pressure (all 1 or more), or its inverse (all 1 or less)."""
    cd_table: Annotated[
        Annotated[list[DischargeCoefficient], SIZE] | None,
        _of_discharge("Cd at each ratio", "none", "pressure_ratio"),
    ] = omitted()
    """The discharge coefficient at each `pressure_ratio`, on the ideal flow, choked or not."""
    cd_factor: Annotated[Factor, _of_discharge("Cd factor", None, *_FOUND)] = omitted(1.0)
    """A factor on the Cd of the correlation or the table."""
    radius: Annotated[Radius | None, About("Radius", "Rotation", "none")] = omitted()
    """At which the holes turn, in m."""
    crossflow_velocity: Annotated[
        Speed | None, About("Crossflow velocity", "Rotation", "none", SPEEDS)
    ] = omitted()
    """Of the gas across the inlet, or of the holes through the gas, in m/s."""
    swirl_from: Annotated[
        Reference | None,
        About("Swirl from", "Rotation", "none", choices={"swirl_nozzle": "Swirl nozzle"}),
    ] = omitted()
    """The nozzle whose swirl is taken off the holes' own speed. `from` is then in the rotor's
    frame, and the dynamic head of the speed that is left does not drive the holes."""

    def check(self) -> None:
        self.require_one("area", "diameter")
        if self.cd is not None and self.__pydantic_fields_set__.isdisjoint(_MOVING):
            return
        self.require_one("cd", *_FOUND)
        self.check_rotor("radius")
        if self.correlation != "mcgreehan_schotsch":
            for name in ("inlet_radius", *_MOVING):
                if getattr(self, name) is not None:
                    raise InputError("acts only on the correlation 'mcgreehan_schotsch'", name)
        if self.correlation and self.diameter is None:
            raise InputError("a correlation needs the diameter, in place of the area", "diameter")
        if table := self._table():
            ratios = [1 / (1 + x) if table.sense > 0 else max(1 - x, 1e-9) for x, _ in table.rows]
            ideal = [isentropic(max(-math.log(ratio), 1e-30), 1.4)[0] for ratio in ratios]
            flows = [flow * cd for flow, (_, cd) in zip(ideal, table.rows, strict=True)]
            if any(before > after for before, after in pairwise(flows)):
                raise InputError(
                    "falls so fast that a greater pressure difference would pass less flow, which "
                    "would allow several solutions; smooth the table",
                    "cd_table",
                )

    def _table(self) -> Table | None:
        if self.pressure_ratio is None or self.cd_table is None:
            return None
        return Table(self.pressure_ratio, self.cd_table, "cd_table")

    def stages(self) -> tuple[Stage, ...]:
        hole = _FIXED if self.cd else _BY_CORRELATION[self.correlation]
        if self.swirl_from:
            return _RECEIVER, hole
        return (_SIDE, hole) if self.passage else (hole,)

    def follows(self) -> tuple[str, str] | None:
        if self.passage:
            return "passage", self.passage
        return ("swirl_from", self.swirl_from) if self.swirl_from else None

    def derived(self) -> list[float]:
        side = [1.0 if self.passage else 0.0]
        if self.cd_table and (table := self._table()):
            return side + table.derived(table.rows[0][1])
        return side

    @classmethod
    def statics(cls, c: Properties, ends: Ends) -> Statics:
        side = np.where(ends.flow >= 0, ends.feed_pressure, ends.back_pressure)
        beside = {"inlet_static_pressure": np.where(c["from_side"] > 0, side, np.nan)}
        return in_jet(ends, *section(c)) | beside

    def warnings(self, ratio: float, mass_flow: float, out: Output) -> list[Notice]:
        if not mass_flow:
            return []
        if table := self._table():
            beyond = table.beyond(ratio)
            last = [self.notice("outside_table", f"{beyond}; the last Cd was used")]
            return last if beyond else []
        diameter = self.diameter or 1
        values = {
            "Re": out["reynolds"],
            "L/d": (self.length or 0) / diameter,
            "r/d": (self.inlet_radius or 0) / diameter,
            "U/Vi": out["speed_ratio"],
            "p2/p1": 1 / ratio,
        }
        validity = (
            discharge.JOBSON if self.correlation == "jobson" else discharge.MCGREEHAN_SCHOTSCH
        )
        return validity.warnings(self, values)


@inner_kernel
def _law(c: Properties, slopes: Properties, stream: Stream) -> Flow:
    return discharge_law(c, slopes, stream)


@inner_kernel
def _discharge(stream: Stream, area: float, cd: float, out: Output) -> None:
    value, _, _, choked = isentropic(stream.drop, stream.gamma)
    out.value, out.cd = cd * area * value * flux_scale(stream), cd
    out.choked = 1.0 if choked else 0.0


@inner_kernel
def _tabulated(c: Properties, stream: Stream, out: Output) -> None:
    cd, _, level = look_up(c, stream.drop)
    _discharge(stream, flow_area(c), c.cd_factor * cd, out)
    out.choked *= level


@inner_kernel
def _thin(c: Properties, stream: Stream, out: Output) -> None:
    area, drop, k = flow_area(c), stream.drop, stream.gamma
    out.reynolds = stream.flow * c.diameter / (area * stream.viscosity)
    _discharge(stream, area, c.cd_factor * discharge.jobson(drop, k) / isentropic(drop, k)[0], out)
    out.choked = 0.0


@inner_kernel
def _across(c: Properties, stream: Stream) -> float:
    return c.crossflow_velocity + omega_of(c) * c.radius - stream.signal


@inner_kernel
def _long(c: Properties, stream: Stream, out: Output) -> None:
    area, k = flow_area(c), stream.gamma
    across = _across(c, stream)
    if c.from_side > 0:
        # The signal is the passage's mass flux, and the stream has its static pressure.
        heat = stream.gas_constant * stream.temperature
        slow = stream.signal * heat / stream.pressure if stream.sign > 0 else 0.0
        across = 2 * slow / (1 + math.sqrt(1 + 2 * (k - 1) / k * slow * slow / heat))
    out.reynolds = stream.flow * c.diameter / (area * stream.viscosity)
    out.speed_ratio = abs(across) / jet_speed(stream)
    cd = discharge.mcgreehan_schotsch(
        out.reynolds, c.length / c.diameter, c.inlet_radius / c.diameter
    )
    _discharge(stream, area, c.cd_factor * discharge.in_crossflow(cd, out.speed_ratio), out)


@inner_kernel
def _static(c: Properties, stream: Stream, out: Output) -> None:
    """ln(static / total pressure) at the passage's mass flux, which is the signal."""
    k = stream.gamma
    share = min(abs(stream.signal) / (flux_scale(stream) * sonic_flux(k)), 1.0)
    y = speed_squared(min(share, _NEARLY_SONIC), k)
    y += (1 - y) * max(share - _NEARLY_SONIC, 0.0) / (1 - _NEARLY_SONIC)
    out.value = k / (k - 1) * math.log1p((1 - k) / (k + 1) * y)


@inner_kernel
def _slip(c: Properties, stream: Stream, out: Output) -> None:
    """ln(static / total pressure) of gas that swirls at the signal, as the holes see it."""
    out.value = compression(stream, 0.0, -(_across(c, stream) ** 2) / 2)


_RECEIVER = Stage(model=_slip, lossless=True, tap=True)
_FIXED, _SIDE = Stage(_law), Stage(model=_static, lossless=True, tap=True)
_BY_CORRELATION = {
    None: Stage(model=_tabulated),
    "jobson": Stage(model=_thin),
    "mcgreehan_schotsch": Stage(model=_long),
}
