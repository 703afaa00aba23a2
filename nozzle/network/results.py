"""What solving a network returns."""

from pydantic import Field

from nozzle._schema import Notice, Result


class NodeState(Result):
    """The gas at one node."""

    pressure: float
    """Total, in Pa."""
    temperature: float
    """Total, in K. At a boundary it is the one given."""
    mass_flow: float
    """Into the network here, in kg/s: found at a boundary, given elsewhere."""
    boundary: bool
    """Whether the pressure is given."""
    stagnant: bool
    """Whether no gas passes. The temperature is then the mean of the neighbours', by enthalpy."""


class PlateState(Result):
    """The cooling by a jet plate. The wall's figures are None unless the element describes it."""

    htc_rms: float
    """The coolant's heat-transfer coefficient, RMS over the rows, in W/(m2 K)."""
    wall_temperature_rms: float | None
    """On the hot side, RMS over the rows, in K."""
    wall_temperature_max: float | None
    """On the hot side of the hottest row, in K."""
    heat_flow: float | None
    """Taken from the wall, in W."""
    rows: int
    holes_per_row: int
    coating_surface_temperature: float | None = None
    """On the coating's surface, in K, if there is one."""
    heats_coolant: bool = False
    """Whether `heat_flow` was added to the coolant."""


class WallState(Result):
    """The wall of a pipe or a pin bank that exchanges heat."""

    htc: float
    """The coolant's heat-transfer coefficient, in W/(m2 K)."""
    heat_flow: float
    """Into the coolant, in W."""
    wall_temperature_mean: float
    """Of the metal's hot side, over the length, in K."""
    wall_temperature_max: float
    """Of the metal's hot side where the coolant is warmest, in K."""


class ElementState(Result):
    """The flow through one element."""

    mass_flow: float
    """In kg/s, positive from `from` to `to`."""
    choked: bool
    """Whether a lower pressure downstream would pass no more flow."""
    reversed: bool
    """Whether the gas flows from `to` to `from`."""
    pressure_drop: float
    """The pressure at `from` less that at `to`, in Pa."""
    pressure_ratio: float
    """The higher of the two pressures over the lower."""
    temperature: float
    """Of the gas as it enters, in K."""
    plate: PlateState | None = None
    """For a jet plate that flows forwards."""
    outlet_temperature: float | None = None
    """Of the gas as it leaves, before it mixes, in K."""
    mach: float | None = None
    """At a duct's outlet, in a hole's jet, or in a loss's own area."""
    static_pressure: float | None = None
    """At the same place, in Pa."""
    inlet_static_pressure: float | None = None
    """At a duct's inlet, or in the passage that feeds a side hole, in Pa."""
    reynolds: float | None = None
    """On the diameter of one opening or pin, and the viscosity at the inlet."""
    cd: float | None = None
    """The discharge coefficient that a correlation or a table gave."""
    swirl_velocity: float | None = None
    """From a swirl nozzle or at a change of frame, in m/s."""
    work: float | None = None
    """The total enthalpy that a rotor or a change of frame adds to the flow, in W."""
    wall: WallState | None = None
    shut: bool = False


class ExitState(Result):
    """How safe one exit is from hot gas flowing in."""

    backflow_margin: float
    """The least (p_inside - p_exit) / p_exit of the elements here; negative if gas flows in.

    For a hole in the side of a passage, p_inside is the passage's static pressure.
    """
    element: str
    """The element that has this margin."""
    ingested: float
    """The flow that enters the network here, in kg/s."""


class SteadyState(Result):
    """A network's steady state under one set of conditions."""

    nodes: dict[str, NodeState]
    elements: dict[str, ElementState]
    exits: dict[str, ExitState]
    """By the node's id."""
    warnings: list[Notice]
    iterations: int
    """Newton steps taken."""
    mass_imbalance: float
    """The largest at any node, in kg/s."""
    energy_imbalance: float
    """The largest at any node, in W."""


class FlowSolution(SteadyState):
    """A network's steady state as it is drawn, and in each of its load cases."""

    cases: dict[str, SteadyState] = Field(default={})
    """By name. Their warnings are repeated in this one's."""
