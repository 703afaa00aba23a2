"""What a user says about a plate: its design, its conditions and its limits."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, StrictBool, model_validator

from nozzle._errors import InputError
from nozzle._schema import Count, Model, Number, omitted
from nozzle.plate.model.flow import MIN_GAP_RATIO
from nozzle.plate.model.records import MAX_HOLES_PER_ROW, MAX_ROWS, MAX_ZONES
from nozzle.plate.profiles import GasProfile, Samples, check_reach, number_or_profile
from nozzle.plate.quantities import RANGES

Layout = Literal["inline", "staggered"]
Basis = Literal["rms", "hottest_row"]

LAYOUTS: tuple[Layout, Layout] = ("inline", "staggered")
"""By whether the rows are staggered."""
PROFILED = ("gas_temperature", "gas_htc", "film_effectiveness")
"""The conditions that may vary along the plate."""
# Zones may overrun the plate by this share of its length, which is rounding.
FIT_TOLERANCE = 1e-9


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


class Zone(Model):
    """A run of equal rows. The pitch of its holes, yn, is the plate's width over their number."""

    rows: Annotated[Count, Field(ge=1, le=MAX_ROWS)]
    holes_per_row: Annotated[Count, Field(ge=1, le=MAX_HOLES_PER_ROW)]
    xn: Annotated[Number, RANGES["xn"]]
    """The pitch of the rows, along the crossflow, in m."""
    d: Annotated[Number, RANGES["d"]]
    """The holes' diameter, in m."""
    layout: Layout = "inline"


class ZonedDesign(Model):
    """A plate whose holes change along its length, over one gap."""

    zn: Annotated[Number, RANGES["zn"]]
    """The gap between plate and wall, in m."""
    zones: Annotated[list[Zone], Field(min_length=1, json_schema_extra={"maxItems": MAX_ZONES})]
    """From the closed end, with no space between them."""

    @model_validator(mode="before")
    @classmethod
    def _check_form(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        for name in data.keys() & {"xn", "yn", "d", "layout"}:
            raise InputError("a design with zones has only zn beside them; leave this out", name)
        if isinstance(zones := data.get("zones"), list | tuple):
            check_zone_count(len(zones), "zones")
        return data


def _pick_design(given: Any) -> Any:
    """Choose the form here, so that an error speaks of that form alone."""
    if isinstance(given, Design | ZonedDesign):
        return given
    # A zone's own fields never stand at the top, so a near miss of `zones` is told apart too.
    zoned = isinstance(given, dict) and any(str(key).lower().startswith("zone") for key in given)
    return (ZonedDesign if zoned else Design).model_validate(given)


AnyDesign = Annotated[Design | ZonedDesign, BeforeValidator(_pick_design)]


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
    initial_crossflow: Annotated[Number, RANGES["initial_crossflow"]] = omitted(0.0)
    """Air that enters the gap upstream of the first row, besides `mass_flow`, in kg/s."""
    initial_crossflow_temperature: (
        Annotated[Number, RANGES["initial_crossflow_temperature"]] | None
    ) = omitted(None)
    """In K. If left out it is the coolant's, with a warning."""
    coating_thickness: Annotated[Number, RANGES["coating_thickness"]] = omitted(0.0)
    """Of a thermal barrier coating on the hot side, in m. The limits apply to the metal."""
    coating_conductivity: Annotated[Number, RANGES["coating_conductivity"]] | None = omitted(None)
    """In W/(m K)."""
    film_effectiveness: Annotated[float | GasProfile, _gas("film_effectiveness")] = omitted(0.0)
    """Of a film on the hot side, from 0 to 1, referred to `coolant_temperature`: one number, or a
    profile."""
    nusselt_factor: Annotated[Number, RANGES["nusselt_factor"]] = omitted(1.0)
    """Multiplies the correlation. 0.96 centres the measurements, and 0.88 is safe for 94 % of
    their rows."""
    pressure_drop_factor: Annotated[Number, RANGES["pressure_drop_factor"]] = omitted(1.0)
    """Multiplies the pressure drop at a given flow."""
    conductivity_at: Literal["film", "coolant"] = omitted("film")
    """The temperature at which the coolant's conductivity turns Nu into a coefficient. `film` is
    as published; `coolant` is the safer where the wall is much hotter than the coolant."""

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
        for name in PROFILED:
            check_reach(getattr(self, name), self.length, name)
        check_coating(self.coating_thickness, self.coating_conductivity)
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


def check_zone_count(count: int, field: str) -> None:
    if count > MAX_ZONES:
        raise InputError(
            f"zone {MAX_ZONES + 1} of {count:,} is past the limit of {MAX_ZONES} zones",
            f"{field}.{MAX_ZONES}",
        )


def check_zones(zones: Iterable[Zone], zn: float, length: float, width: float, field: str) -> None:
    """Refuse the first of the zones, given in `field`, that cannot be made on this plate."""
    rows, end = 0, 0.0
    for k, zone in enumerate(zones):
        rows, end = rows + zone.rows, end + zone.rows * zone.xn
        try:
            check_holes(zone.xn, width / zone.holes_per_row, zone.d, zone.layout == "staggered")
            if zn < MIN_GAP_RATIO * zone.d:
                raise InputError(f"holes of {zone.d:g} m are all but closed by the gap", "d")
            if rows > MAX_ROWS:
                raise InputError(f"the rows come to {rows:,}; the limit is {MAX_ROWS:,}", "rows")
            if end > length * (1 + FIT_TOLERANCE):
                raise InputError(
                    f"the rows end at {end:.9g} m, past the end of a plate {length:.9g} m long; "
                    "use fewer rows or a shorter xn, in metres"
                )
        except InputError as fault:
            path = ".".join(filter(None, (field, str(k), fault.field)))
            raise InputError(f"in zone {k + 1}, {fault.message}", path) from None


def check_coating(thickness: float, conductivity: float | None) -> None:
    if thickness and not conductivity:
        raise InputError("a coating needs its conductivity, in W/(m K)", "coating_conductivity")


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
