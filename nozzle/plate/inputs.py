"""What a user says about a plate: its design, its conditions and its limits."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, StrictBool, model_validator

from nozzle._errors import InputError
from nozzle._schema import Model, Number
from nozzle.plate.model.flow import MIN_GAP_RATIO
from nozzle.plate.model.records import MAX_HOLES_PER_ROW, MAX_ROWS
from nozzle.plate.profiles import GasProfile, Samples, check_reach, number_or_profile
from nozzle.plate.quantities import RANGES

Layout = Literal["inline", "staggered"]
Basis = Literal["rms", "hottest_row"]


def _gas(name: str) -> BeforeValidator:
    forms = Annotated[Number, RANGES[name]] | GasProfile | Samples
    return BeforeValidator(number_or_profile(RANGES[name]), json_schema_input_type=forms)


class Design(Model):
    """The pattern of holes, and the gap between the plate and the wall that it cools."""

    xn: Annotated[Number, RANGES["xn"]]
    """The pitch of the rows, along the crossflow, in m."""
    yn: Annotated[Number, RANGES["yn"]]
    """The pitch of the holes in a row, in m."""
    zn: Annotated[Number, RANGES["zn"]]
    """The gap between plate and wall, in m."""
    d: Annotated[Number, RANGES["d"]]
    """The holes' diameter, in m."""
    layout: Layout
    """In a staggered layout every other row is shifted by half a pitch."""

    @model_validator(mode="after")
    def _check_overlap(self) -> Self:
        check_holes(self.xn, self.yn, self.d, self.layout == "staggered")
        check_gap(self.zn, self.d)
        return self


class Conditions(Model):
    """The plate's size, the coolant, the hot gas and the wall."""

    length: Annotated[Number, RANGES["length"]]
    """Along the crossflow, in m."""
    width: Annotated[Number, RANGES["width"]]
    """Across the crossflow, in m."""
    coolant_temperature: Annotated[Number, RANGES["coolant_temperature"]]
    """At the inlet, in K."""
    inlet_pressure: Annotated[Number, RANGES["inlet_pressure"]]
    """The coolant's absolute pressure ahead of the plate, in Pa."""
    gas_temperature: Annotated[float | GasProfile, _gas("gas_temperature")]
    """The hot gas's temperature in K: one number, or a profile along the plate."""
    gas_htc: Annotated[float | GasProfile, _gas("gas_htc")]
    """The hot gas's heat-transfer coefficient in W/(m2 K): one number, or a profile."""
    mass_flow: Annotated[Number, RANGES["mass_flow"]] | None = None
    """The coolant through the whole plate, in kg/s. Give this or `outlet_pressure`."""
    outlet_pressure: Annotated[Number, RANGES["outlet_pressure"]] | None = None
    """The absolute pressure behind the last row, in Pa. With it, the mass flow is found."""
    discharge_coefficient: Annotated[Number, RANGES["discharge_coefficient"]]
    """Of each hole."""
    wall_conductivity: Annotated[Number, RANGES["wall_conductivity"]]
    """Of the cooled wall, in W/(m K)."""
    wall_thickness: Annotated[Number, RANGES["wall_thickness"]]
    """Of the cooled wall, in m."""

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if self.mass_flow is None and self.outlet_pressure is None:
            raise InputError("give mass_flow or outlet_pressure", "mass_flow")
        if self.mass_flow is not None and self.outlet_pressure is not None:
            raise InputError(
                "mass_flow is given too, and each fixes the other; leave one out", "outlet_pressure"
            )
        check_pressures(self.inlet_pressure, self.outlet_pressure or 0.0)
        gas = self.gas_temperature
        coldest = min(gas.values) if isinstance(gas, GasProfile) else gas
        check_temperatures(self.coolant_temperature, coldest)
        check_reach(self.gas_temperature, self.length, "gas_temperature")
        check_reach(self.gas_htc, self.length, "gas_htc")
        return self


class Limits(Model):
    """What a feasible design keeps to, beside the correlation's geometric ranges."""

    wall_temperature: Annotated[Number, RANGES["wall_temperature_limit"]]
    """The highest temperature of the wall's hot side, in K."""
    wall_temperature_difference: Annotated[Number, RANGES["wall_temperature_difference_limit"]]
    """The largest difference across the wall, in K."""
    pressure_drop: Annotated[Number, RANGES["pressure_drop_limit"]]
    """The largest drop from inlet to outlet, in Pa."""
    wall_temperature_basis: Basis = "rms"
    """Whether `wall_temperature` limits the RMS over the rows, or every row."""
    wall_temperature_difference_basis: Basis = "rms"
    """Whether `wall_temperature_difference` limits the RMS over the rows, or every row."""
    reynolds_range: StrictBool = False
    """Make it a constraint that every row's Reynolds number is from 2,500 to 70,000."""
    crossflow_range: StrictBool = False
    """Make it a constraint that no row's crossflow ratio is above 0.8."""


def check_holes(xn: float, yn: float, d: float, staggered: bool) -> None:
    """Refuse holes that touch each other or the plate's edge, which is half a pitch away."""
    if d >= yn:
        fault = f"overlap within a row, at a pitch yn of {yn:g} m"
    elif d < xn:
        return
    elif not staggered or d >= 2 * xn:
        fault = f"overlap from row to row, at a pitch xn of {xn:g} m"
    elif d * d >= xn * xn + yn * yn / 4:
        fault = f"overlap diagonally, at pitches xn of {xn:g} m and yn of {yn:g} m"
    else:
        fault = f"cut through the plate's edge, half the pitch xn of {xn:g} m from the first row"
    raise InputError(
        f"holes of {d:g} m {fault}; make d smaller than both pitches, all in metres", "d"
    )


def check_gap(zn: float, d: float) -> None:
    if zn < MIN_GAP_RATIO * d:
        raise InputError(
            f"a gap of {zn:g} m all but closes holes of {d:g} m, and the model needs at least "
            f"{MIN_GAP_RATIO:g} d; check that both are in metres",
            "zn",
        )


def check_count(fit: int, name: str, pitch: float, extent: float, field: str) -> None:
    """Refuse a pitch, `xn` or `yn` by `name`, that gives no hole or too many."""
    side, things, most = (
        ("length", "rows", MAX_ROWS)
        if name == "xn"
        else ("width", "holes in a row", MAX_HOLES_PER_ROW)
    )
    if fit < 1:
        fault = f"is longer than the plate's {side} of {extent:g} m"
    elif fit > most:
        fault = f"gives {fit:,} {things} over a {side} of {extent:g} m, and the limit is {most:,}"
    else:
        return
    raise InputError(f"a pitch of {pitch:g} m {fault}; check that both are in metres", field)


def check_pressures(inlet: float, outlet: float) -> None:
    if outlet >= inlet:
        raise InputError(
            f"{outlet:.10g} Pa is not below the inlet_pressure of {inlet:.10g} Pa, so no coolant "
            "would flow; both are absolute",
            "outlet_pressure",
        )


def check_temperatures(coolant: float, gas: float) -> None:
    if gas <= coolant:
        raise InputError(
            f"the gas, at {gas:g} K, is no hotter than the coolant_temperature of {coolant:g} K; "
            "check that both are in kelvin, not Celsius, and not swapped",
            "gas_temperature",
        )
