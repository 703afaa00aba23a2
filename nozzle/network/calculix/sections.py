"""Each type of fluid section as one of our elements, with what may make the two differ.

The constants are in the order of CalculiX's manual. Loss coefficients are the textbook ones of
turbulent flow, and the forms of the vortices were checked against the results of CalculiX 2.20.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from nozzle._errors import InputError
from nozzle.network.calculix.cards import Card
from nozzle.network.calculix.units import Scales
from nozzle.tables.cells import quoted

_LARGEST_AREA = 1.0
_NEVER = (0.0, 0.0)


@dataclass
class Section:
    fields: dict[str, Any]
    """Of our element, in SI."""
    remark: str = ""
    """How it differs from the deck's, whatever the flow."""
    unsure_reynolds: tuple[float, float] = _NEVER
    """Where CalculiX has another law than ours."""
    one_way: bool = False
    """Whether CalculiX's law is ours for forward flow only."""
    viscous: bool = False
    refit: Callable[[float], dict[str, Any]] | None = field(default=None, repr=False)
    """For a vortex: the fields that match CalculiX's pressure, from cp T at the inner radius."""


def read_section(card: Card, scales: Scales, power: float) -> Section:
    """`power` is the gas's k / (k - 1). Raises InputError, without the place."""
    kind = card.need("TYPE")
    for parameter, what in (("OIL", "a flow of oil"), ("LIQUID", "a liquid")):
        if parameter in card.parameters:
            raise InputError(f"it carries {what}, and our networks hold gas alone")
    constants = [value for line in card.data for value in line.reals()]
    if kind.startswith("CHARACTERISTIC"):
        return _characteristic(constants, scales)
    constants += [0.0] * 12
    if kind in ("VORTEXFORCED", "VORTEXFREE"):
        return _vortex(kind == "VORTEXFORCED", constants, scales.length, power)
    if kind in _READERS:
        return _READERS[kind](constants, scales.length)
    for start, why in _REFUSED.items():
        if kind.startswith(start):
            raise InputError(why)
    if not kind.startswith("ORIFICE"):
        raise InputError("no element of ours stands for it")
    section = _orifice(constants, scales.length)
    name = quoted(card.spelling("TYPE"))
    section.remark = f"has Cd = 1, since CalculiX knows no type {name} and takes it for ORIFICE"
    return section


def _area(area: float) -> dict[str, float]:
    count = max(math.ceil(area / _LARGEST_AREA), 1)
    return {"area": area / count, "count": count} if count > 1 else {"area": area}


def _orifice(c: list[float], m: float) -> Section:
    return Section({"type": "orifice", **_area(c[0] * m**2), "cd": 1.0})


def _long_hole(c: list[float], m: float) -> Section:
    area, diameter, length, radius, chamfer, _, speed, swirl_from = c[:8]
    if chamfer:
        raise InputError("CalculiX takes a chamfer's effect from its own table; " + _GIVE_CD)
    _refuse_swirl(swirl_from)
    if diameter <= 0:
        raise InputError("its second constant, the diameter, must be above 0")
    fields = {
        "type": "orifice",
        "correlation": "mcgreehan_schotsch",
        "diameter": diameter * m,
        "count": area / (math.pi / 4 * diameter**2),
        "length": length * m,
        "inlet_radius": radius * m or None,
        "crossflow_velocity": abs(speed) * m or None,
    }
    return Section(fields, unsure_reynolds=(0, 1e4), viscous=True)


def _duct(area: float, diameter: float, length: float, roughness: float, form: float) -> Section:
    sizes = {"diameter": diameter, "length": abs(length), "roughness": roughness}
    # CalculiX steps from laminar to turbulent friction, where we blend them.
    unsure = (1500 if form == 1 else 0, 4000)
    return Section({"type": "pipe", **_area(area), **sizes}, unsure_reynolds=unsure, viscous=True)


def _pipe(c: list[float], m: float) -> Section:
    return _duct(c[0] * m**2, c[1] * m, c[2] * m, c[3] * m, c[4])


def _isothermal_pipe(c: list[float], m: float) -> Section:
    section = _pipe(c, m)
    section.fields["isothermal"] = True
    return section


def _rotating_pipe(c: list[float], m: float) -> Section:
    first, second, length, roughness, form, d1, d2, r1, r2, omega = c[:10]
    if min(first, second, d1, d2) <= 0:
        raise InputError("both its areas and both its diameters must be above 0")
    area, diameter = math.sqrt(first * second) * m**2, math.sqrt(d1 * d2) * m
    section = _duct(area, diameter, length * m, roughness * m, form)
    section.fields |= {"radius_from": r1 * m, "radius_to": r2 * m, "angular_velocity": abs(omega)}
    section.one_way = True
    if not (math.isclose(first, second, rel_tol=1e-3) and math.isclose(d1, d2, rel_tol=1e-3)):
        section.remark = (
            "tapers, and was given its mean section: its friction is approximate, and it chokes "
            "later than its narrow end would. Split it into shorter pipes to see the effect"
        )
    return section


def _restrictor(first: float, second: float, zeta: float, laminar: float = 0) -> Section:
    """Its coefficient is on the head in the smaller area, and holds above Re = `laminar`."""
    side = None if first == second else "from" if first < second else "to"
    fields = {"type": "loss", **_area(min(first, second)), "zeta": zeta, "head_at": side}
    return Section(fields, unsure_reynolds=(0, laminar), viscous=bool(laminar))


def _step(narrow: float, wide: float) -> float:
    if not 0 < narrow < wide:
        raise InputError("its two areas must be above 0, and change the way that its type says")
    return 1 - narrow / wide


def _contraction(c: list[float], m: float) -> Section:
    if c[3] and c[4]:
        raise InputError(f"CalculiX takes a chamfer's effect from its own table; {_GIVE_ZETA}")
    return _restrictor(c[0] * m**2, c[1] * m**2, 0.5 * _step(c[1], c[0]), 1e4)


def _enlargement(c: list[float], m: float) -> Section:
    return _restrictor(c[0] * m**2, c[1] * m**2, _step(c[0], c[1]) ** 2, 3500)


def _characteristic(c: list[float], scales: Scales) -> Section:
    pairs = [pair for pair in zip(c[4::2], c[5::2], strict=False) if any(pair)]
    if not pairs:
        raise InputError("give a scale, three blanks, and then pairs of numbers")
    fields = {
        "type": "characteristic",
        "scale": c[0],
        "pressure_ratio": [1 - drop for drop, _ in pairs],
        "flow_function": [flow * scales.mass / scales.pressure for _, flow in pairs],
    }
    return Section(fields)


def _refuse_swirl(element: float) -> None:
    if element:
        raise InputError(f"it takes its swirl from element {element:g}; give the swirl as a number")


def _vortex(forced: bool, c: list[float], m: float, power: float) -> Section:
    r2, r1, factor = c[0] * m, c[1] * m, c[2]
    if forced:
        ratio, omega, flag = abs(c[3]), abs(c[4]), c[5]
    else:
        ratio, omega, flag = 1.0, abs(c[6]), c[7]
        _refuse_swirl(c[5])
        if c[4] and not omega:
            raise InputError("give the swirl as the seventh constant, in rad/s at the first radius")
    if min(r1, r2, factor) <= 0:
        raise InputError("its two radii and its pressure factor must be above 0")
    work = "rotating" if flag == -1 else "absolute" if flag == 1 else None
    head = abs((r2 / r1) ** (2 if forced else -2) - 1) * (ratio * omega * r1) ** 2 / 2

    def speeds(ratio: float) -> dict[str, Any]:
        # CalculiX does the work of gas that turns with the rotor, whatever the swirl ratio.
        if forced and work == "absolute" and ratio:
            return {"angular_velocity": omega / ratio, "swirl_ratio": ratio**2}
        return {"angular_velocity": omega, "swirl_ratio": ratio}

    def refit(enthalpy: float) -> dict[str, Any]:
        rise = 1 + factor * ((1 + head / enthalpy) ** power - 1)
        return speeds(ratio * math.sqrt(enthalpy * (rise ** (1 / power) - 1) / head))

    fields = {"type": "vortex", "kind": "forced" if forced else "free", "work": work}
    section = Section(fields | {"radius_from": r1, "radius_to": r2} | speeds(ratio))
    section.one_way = not forced or work is not None
    if forced and work == "absolute" and ratio != 1:
        if not ratio:
            raise InputError("it does work on gas that does not swirl; give that work as *CFLUX")
        section.remark = (
            f"has the work that CalculiX gives it, which leaves out the swirl ratio of {ratio:g}; "
            "its speed and swirl ratio were changed so that pressure and temperature both agree"
        )
    if factor != 1 and head:
        section.refit = refit
        section.remark = (
            f"has a pressure factor of {factor:g}, which was folded into its swirl: that agrees "
            "with CalculiX at this step's temperature, and nearly at others"
        )
    return section


def _frame_change(into: str, c: list[float], m: float) -> Section:
    _refuse_swirl(c[2])
    speeds = {"rotor_velocity": abs(c[0]) * m, "swirl_velocity": math.copysign(m, c[0]) * c[1]}
    return Section(
        {"type": "frame_change", "into": into, "keeps_head": False} | speeds, one_way=True
    )


def _carbon_seal(c: list[float], m: float) -> Section:
    sizes = {"diameter": c[0] * m, "clearance": c[1] * m, "length": c[2] * m}
    return Section({"type": "carbon_seal"} | sizes, viscous=True)


_READERS: dict[str, Callable[[list[float], float], Section]] = {
    "ORIFICE": _orifice,
    "ORIFICECD1": _orifice,
    "ORIFICEMS_MS": _long_hole,
    "GASPIPEFANNOADIABATIC": _pipe,
    "GASPIPEADIABATIC": _pipe,
    "GASPIPEFANNOISOTHERMAL": _isothermal_pipe,
    "GASPIPEISOTHERMAL": _isothermal_pipe,
    "ROTATINGGASPIPE": _rotating_pipe,
    "RESTRICTORUSER": lambda c, m: _restrictor(c[0] * m**2, c[1] * m**2, c[3]),
    "RESTRICTORENTRANCE": lambda c, m: _restrictor(math.inf, c[1] * m**2, 0.5),
    "RESTRICTOREXIT": lambda c, m: _restrictor(c[0] * m**2, math.inf, 1.0, 2500),
    "RESTRICTORCONTRACTION": _contraction,
    "RESTRICTORENLARGEMENT": _enlargement,
    "ABSOLUTETORELATIVE": lambda c, m: _frame_change("rotor", c, m),
    "RELATIVETOABSOLUTE": lambda c, m: _frame_change("stator", c, m),
    "CARBONSEAL": _carbon_seal,
}

_TABLES = "CalculiX takes its coefficient from its own tables; "
_GIVE_CD = "use ORIFICE with the area times your Cd"
_GIVE_ZETA = "use RESTRICTOR USER with your loss coefficient"
_REFUSED = {
    **dict.fromkeys(("ORIFICEBRAGG", "ORIFICEPK_MS", "ORIFICEOWEN", "BLEED"), _TABLES + _GIVE_CD),
    "PRESWIRL": f"{_TABLES}{_GIVE_CD}, and make it a swirl nozzle afterwards",
    "LABYRINTH": f"{_TABLES}{_GIVE_CD}, and make it a labyrinth afterwards",
    "RESTRICTOR": _TABLES + _GIVE_ZETA,
    "BRANCH": f"its loss depends on the other branches' flows; {_GIVE_ZETA}",
    **dict.fromkeys(("PIPE", "CHANNEL", "LIQUID"), "it is for a liquid, and our networks hold gas"),
}
