"""An impingement jet plate, with the flow distribution of Florschuetz et al. (1981)."""

import math
from typing import Annotated, Literal, Self

import numpy as np

from nozzle._errors import InputError
from nozzle._jit import kernel, kernel_with
from nozzle._schema import Notice, Number, omitted
from nozzle.network.elements.base import BaseElement, Stage
from nozzle.network.elements.fields import About, Flag
from nozzle.network.elements.parts.passage import isentropic
from nozzle.network.elements.parts.wall import (
    HOT_SIDE,
    Conductivity,
    GasHtc,
    GasTemperature,
    Thickness,
    of_wall,
)
from nozzle.network.elements.statics import STATICS, Ends, Statics, in_jet
from nozzle.network.elements.stream import Flow, Output, Properties, Stream, gas_at, inner_kernel
from nozzle.network.quantities import DischargeCoefficient
from nozzle.plate.checks.validity import RANGE_WARNINGS, range_warnings
from nozzle.plate.inputs import check_count, check_holes
from nozzle.plate.model.flow import COUNT_TOLERANCE, count, effective_area
from nozzle.plate.model.kernel import evaluate
from nozzle.plate.model.records import OUTCOME, POINT, ROW, STATION, Records
from nozzle.plate.quantities import RANGES

_GAS = HOT_SIDE[:1]
_COATING = ("coating_thickness", "coating_conductivity")
_HOLES = {"length": 0.05, "width": 0.05, "xn": 6e-3, "yn": 4.8e-3, "zn": 2e-3, "d": 1e-3, "cd": 0.8}
_HOT = _HOLES | dict(zip(HOT_SIDE, (1400, 1500, 20, 2e-3), strict=True))
_LEAST_FLOW = 1e-15


class JetPlate(BaseElement):
    """A plate of jets, fed at `from`; `to` is the gap behind its last row."""

    TITLE = "Jet plate", "Jet plates"
    COEFFICIENT = "cd"
    EXAMPLES = (
        _HOLES,
        _HOT,
        _HOT | {"coating_thickness": 3e-4, "coating_conductivity": 1.2, "film_effectiveness": 0.2},
    )
    READINGS = STATICS | {
        "outlet_temperature": _GAS,
        "heat_flow": _GAS,
        "wall_temperature_rms": _GAS,
        "wall_temperature_max": _GAS,
        "coating_surface_temperature": _COATING[:1],
    }
    WARNS_WITHOUT_MODEL = True
    DERIVED = ("staggered",)

    type: Literal["jet_plate"] = "jet_plate"
    length: Annotated[Number, RANGES["length"], About("Length")]
    """Along the crossflow, in m."""
    width: Annotated[Number, RANGES["width"], About("Width")]
    """Across the crossflow, in m."""
    xn: Annotated[Number, RANGES["xn"], About("Row pitch xn")]
    """The pitch of the rows, in m."""
    yn: Annotated[Number, RANGES["yn"], About("Hole pitch yn")]
    """The pitch of the holes in a row, in m."""
    zn: Annotated[Number, RANGES["zn"], About("Gap zn")]
    """The gap between plate and wall, in m."""
    d: Annotated[Number, RANGES["d"], About("Diameter d")]
    """The holes' diameter, in m."""
    layout: Annotated[
        Literal["inline", "staggered"],
        About("Layout", choices={"inline": "Inline", "staggered": "Staggered"}),
    ] = "inline"
    cd: Annotated[DischargeCoefficient, About("Cd", plausible=(0.2, 1))]
    """The discharge coefficient of each hole."""
    nusselt_factor: Annotated[
        Number, RANGES["nusselt_factor"], About("Nusselt factor", "Wall", thermal=True)
    ] = 1
    """A factor on the correlation's Nusselt number."""
    gas_temperature: GasTemperature = None
    """Of the hot gas outside the wall, in K. Give this and the next three, or none."""
    gas_htc: GasHtc = None
    """The hot gas's heat-transfer coefficient, in W/(m2 K)."""
    wall_conductivity: Conductivity = None
    """In W/(m K)."""
    wall_thickness: Thickness = None
    """In m."""
    coating_thickness: Annotated[
        Annotated[Number, RANGES["coating_thickness"]] | None,
        of_wall("Coating thickness", needs=_GAS),
    ] = omitted()
    """Of a thermal barrier coating, in m."""
    coating_conductivity: Annotated[
        Annotated[Number, RANGES["coating_conductivity"]] | None,
        of_wall("Coating conductivity", needs=_GAS),
    ] = omitted()
    """In W/(m K)."""
    film_effectiveness: Annotated[
        Annotated[Number, RANGES["film_effectiveness"]] | None,
        of_wall("Film effectiveness", needs=_GAS),
    ] = omitted()
    """Of a film on the hot side, taken to be as cool as the plate's coolant."""
    heats_coolant: Annotated[Flag | None, of_wall("Heats the coolant", "automatic")] = omitted()
    """Whether the wall's heat reaches the coolant. If left out: yes, unless `to` has a `heat`."""

    def check(self) -> None:
        check_holes(self.xn, self.yn, self.d, self.layout == "staggered")
        for name, pitch, extent in (("xn", self.xn, self.length), ("yn", self.yn, self.width)):
            check_count(count(extent, pitch), name, pitch, extent, name)
        # Past this the flow distribution fails: its flow would grow again as the gap closed.
        if self.yn * self.zn < math.pi / 4 * self.d**2:
            raise InputError(
                f"a gap of {self.zn:g} m is narrower, over one pitch yn, than the hole that feeds "
                "it; widen it, or describe the plate as an orifice",
                "zn",
            )
        self.require_together("the wall's temperature", *HOT_SIDE)
        self.require_together("a coating", *_COATING)

    def stages(self) -> tuple[Stage, ...]:
        if self.gas_temperature is None:
            return _BARE
        return _COOLING if self.heats_coolant is False else _HEATING

    def before_heated_node(self) -> Self:
        """That heat may be this wall's, entered by hand, and must not count twice."""
        return self.model_copy(update={"heats_coolant": bool(self.heats_coolant)})

    def heat_warnings(self, given: float | None) -> list[Notice]:
        """For the `heat` that is given at the node `to`."""
        if given is None or self.gas_temperature is None or self.heats_coolant is False:
            return []
        if self.heats_coolant:
            message = (
                f"heats its coolant, and node '{self.to}' has a heat of {given:g} W too; "
                "if that stands for this wall, it counts twice"
            )
            return [self.notice("heat_counted_twice", message)] if given else []
        message = (
            f"does not heat its coolant, since the {given:g} W at node '{self.to}' are taken "
            "to be its wall's. Remove them to have the heat found, or set heats_coolant"
        )
        return [self.notice("heat_given_by_hand", message)]

    def derived(self) -> list[float]:
        return [float(self.layout == "staggered")]

    @classmethod
    def statics(cls, c: Properties, ends: Ends) -> Statics:
        """Of the last row's jets, with the mean jet's Reynolds number."""
        rows, holes = (
            np.floor(c[a] / c[b] + COUNT_TOLERANCE) for a, b in (("length", "xn"), ("width", "yn"))
        )
        return in_jet(ends, rows * holes * math.pi / 4 * c["d"] ** 2, c["d"])

    def cooling(
        self, c: Records, mass_flow: float, temperature: float, *, choked: bool
    ) -> tuple[dict[str, float | None], list[Notice]]:
        """The plate model's figures for a flow forwards, and where that is out of its range."""
        points, outcomes = _simulate(c[0], mass_flow, temperature)
        point, outcome = points[0], outcomes[0]
        outcome["choked"] = choked
        of_wall = ("wall_temperature_rms", "wall_temperature_max", "heat_flow")
        figures = {name: outcome[name] if self.gas_temperature else None for name in of_wall}
        figures |= {name: int(point[name]) for name in ("rows", "holes_per_row")}
        figures["htc_rms"] = outcome["htc_rms"]
        if self.coating_thickness is not None:
            figures["coating_surface_temperature"] = outcome["coating_surface_temperature"]
        raised = [code for code, holds in range_warnings(point, outcome).items() if holds]
        doubt = "has heat transfer that is in doubt"
        return figures, [self.notice(code, f"{doubt}: {RANGE_WARNINGS[code]}") for code in raised]

    def warnings(self, ratio: float, mass_flow: float, out: Output) -> list[Notice]:
        if mass_flow > 0 and out is not None and _is_spent(mass_flow, out):
            message = (
                "has too little flow to carry the heat that the correlation gives. Its coolant "
                "is taken to leave at the wall's temperature, and the wall is hotter than shown"
            )
            return [self.notice("coolant_spent", message)]
        if mass_flow >= 0:
            return []
        message = (
            "flows from the gap back into the supply. Its jets do not strike the wall, and its "
            "flow is that of the same drop forwards; swap from and to if it is drawn backwards"
        )
        return [self.notice("plate_reversed", message)]


def _is_spent(mass_flow: float, out: Output) -> bool:
    return bool(abs(out["gain"]) * mass_flow < 0.999 * abs(out["heat_flow"]) - 1e-9)


@inner_kernel
def _law(c: Properties, slopes: Properties, stream: Stream) -> Flow:
    """An orifice with the plate's effective area. Rows and holes are whole, so have no slope."""
    yn, zn, d, cd = c.yn, c.zn, c.d, c.cd
    area, by_cd = effective_area(cd, d, yn, zn, count(c.length, c.xn), count(c.width, yn))
    # The area is yn zn times a function of cd d^2 / (yn zn).
    power = by_cd * cd / area
    slopes.yn, slopes.zn = (1 - power) / yn, (1 - power) / zn
    slopes.d, slopes.cd = 2 * power / d, power / cd
    value, by_drop, by_k, choked = isentropic(stream.drop, stream.gamma)
    return area * value, by_drop, by_k, 0.0, choked


@kernel
def _simulate(c: Properties, mass_flow: float, temperature: float) -> tuple[Records, Records]:
    """The plate model's POINT and OUTCOME, each in an array of one."""
    points, outcomes = np.zeros(1, POINT), np.empty(1, OUTCOME)
    point = points[0]
    point.length, point.width, point.staggered = c.length, c.width, c.staggered > 0
    point.xn, point.yn, point.zn, point.d = c.xn, c.yn, c.zn, c.d
    point.rows, point.holes_per_row = max(count(c.length, c.xn), 1), max(count(c.width, c.yn), 1)
    point.discharge_coefficient, point.nusselt_factor = c.cd, c.nusselt_factor
    point.mass_flow, point.coolant_temperature = max(mass_flow, _LEAST_FLOW), temperature
    # With no wall described, the gas is as warm as the coolant, so that the film is too.
    point.gas_temperature = c.gas_temperature or temperature
    point.gas_htc, point.conduction = c.gas_htc or 1e3, True
    point.wall_conductivity = c.wall_conductivity or 10.0
    point.wall_thickness = c.wall_thickness or 1e-3
    point.coating_thickness, point.coating_conductivity = (
        c.coating_thickness,
        c.coating_conductivity,
    )
    point.film_effectiveness = c.film_effectiveness
    # The network has found the pressures, and a plate here has no limits.
    point.inlet_pressure, point.pressure_drop_limit = 1e12, 1e9
    point.wall_temperature_limit = point.wall_temperature_difference_limit = 1e9
    evaluate(point, np.empty(0, STATION), np.empty(point.rows, ROW), outcomes[0])
    return points, outcomes


@kernel_with(no_cpython_wrapper=True)
def _cool(c: Properties, stream: Stream, out: Output) -> None:
    """A plate that flows backwards cools nothing, and no coolant gets warmer than its wall."""
    flow = stream.flow if stream.sign > 0 else 0.0
    outcome = _simulate(c, flow, stream.temperature)[1][0]
    out.wall_temperature_rms = outcome.wall_temperature_rms
    out.wall_temperature_max = outcome.wall_temperature_max
    out.coating_surface_temperature = outcome.coating_surface_temperature
    if flow > 0:
        wall = gas_at(stream.gas, outcome.wall_temperature_rms)[0]
        most = abs(wall - gas_at(stream.gas, stream.temperature)[0])
        out.heat_flow = outcome.heat_flow
        out.gain = min(max(outcome.heat_flow / flow, -most), most)


_BARE, _COOLING, _HEATING = (Stage(_law),), (Stage(_law, _cool),), (Stage(_law, _cool, gains=True),)
