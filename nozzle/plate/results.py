"""What a simulation returns."""

from typing import Literal

from nozzle._schema import Notice, Result, omitted
from nozzle.plate.inputs import AnyDesign, Conditions, Limits
from nozzle.plate.problem import WallModel


class Constraint(Result):
    """One limit, and how the design stands against it."""

    name: str
    label: str
    """The constraint in words."""
    unit: str
    """Of `value` and `limit`; empty for a ratio."""
    kind: Literal["max", "min"]
    """Whether `limit` is the greatest value allowed or the least."""
    value: float | None
    """None where the model has none: the jets choke, or the correlation fails."""
    limit: float
    margin: float
    """The room left, as a share of the limit. It is negative where the limit is broken."""
    satisfied: bool
    zone: int | None = omitted()
    """For a geometric ratio of a zoned plate, the zone with the least margin, counted from 1."""


class RowProfile(Result):
    """The state along the plate: each list has an entry a row, from the closed end."""

    x: list[float]
    """The row's centre, in m."""
    nusselt: list[float]
    htc: list[float]
    """The coolant's heat-transfer coefficient, in W/(m2 K)."""
    reynolds: list[float]
    """Of the jets, on their diameter."""
    crossflow_ratio: list[float]
    """The mass velocity of the crossflow over that of the jets."""
    mass_flow: list[float]
    """Through the row, in kg/s."""
    wall_temperature_inner: list[float]
    """On the coolant's side, in K, of the row's hottest cell."""
    wall_temperature_outer: list[float]
    """On the metal's hot side, in K, of the row's hottest cell."""
    gas_temperature: list[float]
    """The mean over the row's pitch, weighted by the gas's coefficient, in K."""
    gas_htc: list[float]
    """The mean over the row's pitch, in W/(m2 K)."""
    zone: list[int] | None = omitted()
    """Of a zoned plate, counted from 1."""
    coolant_temperature: list[float] | None = omitted()
    """With initial crossflow: the mix of it and the jets to which `htc` is referred, in K."""
    adiabatic_wall_temperature: list[float] | None = omitted()
    """With a film: the temperature that drives the heat in place of the gas's, in K."""
    coating_surface_temperature: list[float] | None = omitted()
    """With a coating: its hottest point over the row, in K."""


class WallProfile(Result):
    """The wall cell by cell, from the closed end. Temperatures are in K."""

    x: list[float]
    """The cell's centre, in m."""
    wall_temperature_inner: list[float]
    wall_temperature_outer: list[float]
    coating_surface_temperature: list[float] | None = omitted()


class ModelBias(Result):
    """How this result's heat transfer stands against measurements. The margins ignore it."""

    mean: float
    """Of model / measured - 1, with the request's nusselt_factor. Above 0 is the unsafe side."""
    scatter: float
    """The standard deviation of a row's error."""
    safe_factor: float
    """The nusselt_factor with which few measured rows are overpredicted."""
    safe_wall_temperature_max: float | None
    """This design's hottest row at that factor, in K."""
    message: str
    """The same in words, to show beside the figures."""


class Simulation(Result):
    """One design under one set of conditions."""

    htc_rms: float
    """The coolant's heat-transfer coefficient, RMS over the rows, in W/(m2 K)."""
    wall_temperature_rms: float
    """On the hot side, RMS over the rows, in K."""
    wall_temperature_max: float
    """On the hot side of the hottest row, in K."""
    wall_temperature_difference_rms: float
    """Across the wall, RMS over the rows, in K."""
    wall_temperature_difference_max: float
    """Across the wall, at the row where it is largest, in K."""
    pressure_drop: float | None
    """From inlet to outlet, in Pa. None where no drop would pass the given mass flow."""
    outlet_pressure: float | None
    """Given or found, in Pa; None as for `pressure_drop`."""
    mass_flow: float
    """Given or found, in kg/s."""
    heat_flow: float
    """Taken from the covered part of the wall, in W."""
    coolant_outlet_temperature: float | None = None
    """Of the jets and any initial crossflow, mixed, in K. This and the next two are None only in
    results that were stored without them."""
    cooling_effectiveness: float | None = None
    """(Tg - Tw) / (Tg - Tc), from the mean temperatures of the gas and the metal's hot side."""
    pressure_drop_fraction: float | None = None
    """The drop as a share of the inlet pressure; None as for `pressure_drop`."""
    coating_surface_temperature: float | None = None
    """At the coating's hottest point, in K. None without a coating."""
    choked: bool
    """Whether the last row's jets reach the speed of sound. A choked design is infeasible."""
    rows: int
    holes_per_row: int
    """Of a zoned plate, the most in any row."""
    coverage: float
    """The share of the plate that the pattern covers. The model does not see the rest."""
    feasible: bool
    """Whether every constraint is satisfied."""
    caveat: str | None = None
    """Where a feasible design's wall is past a limit all the same, a sentence that says so."""
    constraints: list[Constraint]
    warnings: list[Notice]
    bias: ModelBias | None = None
    profile: RowProfile
    wall: WallProfile | None = None
    """Where a row has more than one cell."""
    design: AnyDesign
    conditions: Conditions
    limits: Limits
    wall_model: WallModel
    wall_cells: int = 1
    """The cells under each row that were used."""
