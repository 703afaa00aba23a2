"""A deck's gas, elements and boundary conditions as the fields of one of our networks."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from pydantic import BaseModel, ValidationError

from nozzle import air
from nozzle._errors import InputError
from nozzle._schema import Notice, input_errors
from nozzle.network.calculix.cards import Card, Line
from nozzle.network.calculix.deck import FLOW, PRESSURE, TEMPERATURE, Deck, Material, Path
from nozzle.network.calculix.sections import Section, read_section
from nozzle.network.calculix.units import SCALES, DeckUnits, Scales, units_of
from nozzle.network.elements import TYPES
from nozzle.network.model import Gas, Network, Node
from nozzle.network.quantities import TEMPERATURE as TEMPERATURES
from nozzle.tables.cells import quoted

Fields = dict[str, Any]


class Condition(NamedTuple):
    """A value that the deck gives, and that in our networks is a result."""

    part: str
    id: str
    name: str
    value: float
    line: Line


@dataclass
class Draft:
    """A network, and what is left to settle by solving it."""

    gas: Fields
    heats: tuple[list[float], list[float]]
    """The gas's temperatures, and its specific heat at each."""
    nodes: dict[str, Fields] = field(default_factory=dict)
    elements: dict[str, Fields] = field(default_factory=dict)
    sections: dict[str, Section] = field(default_factory=dict)
    mixed: dict[str, float] = field(default_factory=dict)
    """The boundaries that have the temperature of the gas that arrives, with any heat added."""
    free: dict[str, bool] = field(default_factory=dict)
    """The entries and exits with neither a pressure nor a flow, and whether each is an entry."""
    conditions: list[Condition] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def network(self) -> Network:
        parts = {"nodes": [*self.nodes.values()], "elements": [*self.elements.values()]}
        return _checked(Network, {"gas": self.gas} | parts, "the deck's network")

    def specific_heat(self, temperature: float) -> float:
        return float(np.interp(temperature, *self.heats))


def translate(deck: Deck, units: DeckUnits | None) -> Draft:
    real = {number: path for number, path in deck.paths.items() if path.first and path.third}
    if not real:
        raise InputError("the deck's network has only entries and exits")
    for number, path in real.items():
        if "TYPE" not in getattr(deck.sections.get(number), "parameters", ()):
            raise path.line.refuse(f"element {number} needs a *FLUID SECTION with a TYPE")
    cards = {id(deck.sections[number]): number for number in reversed(real)}
    # A type that cannot be read is a better thing to tell than that a liquid has no gas constant.
    for number in sorted(cards.values(), key=lambda number: deck.sections[number].line.number):
        _section(deck.sections[number], number, SCALES["m"], 3.5)
    material = _material(deck, [deck.sections[number] for number in cards.values()])
    draft, scales = _with_gas(deck, material, units)
    given = [each.value for (_, freedom), each in deck.given.items() if freedom == TEMPERATURE]
    usual = (
        float(np.median(given or [*deck.initial_temperatures.values(), 300])) - deck.absolute_zero
    )
    power = draft.specific_heat(usual) / draft.gas["gas_constant"]
    sections = {key: _section(deck.sections[n], n, scales, power) for key, n in cards.items()}
    for number, path in real.items():
        card = deck.sections[number]
        section = draft.sections[f"e{number}"] = sections[id(card)]
        fields = {"id": f"e{number}", "from": f"n{path.first}", "to": f"n{path.third}"}
        fields |= {name: value for name, value in section.fields.items() if value is not None}
        draft.elements[f"e{number}"] = fields
        if number == cards[id(card)]:
            _checked(TYPES[fields["type"]], fields, _place(card, number))
            if section.viscous and not all(row[1] > 0 for row in material.rows):
                raise InputError(f"{_place(card, number)}: it needs the gas's viscosity")
        if flow := deck.given.get((path.middle, FLOW)):
            value = flow.value * scales.mass
            draft.conditions.append(
                Condition("elements", f"e{number}", "mass_flow", value, flow.line)
            )
    _add_nodes(draft, deck, real, scales, usual)
    return draft


def _place(card: Card, number: int) -> str:
    return f"{card.line.place}: element {number}, of the type {quoted(card.spelling('TYPE'))}"


def _section(card: Card, number: int, scales: Scales, power: float) -> Section:
    try:
        return read_section(card, scales, power)
    except InputError as error:
        if error.message.startswith("line "):
            raise
        raise InputError(f"{_place(card, number)}, cannot be read: {error.message}") from None
    except ArithmeticError:
        raise InputError(f"{_place(card, number)}: its constants are out of all range") from None


def _checked(model: type[BaseModel], fields: Fields, place: str) -> Any:
    try:
        return model.model_validate(fields)
    except ValidationError as invalid:
        raise InputError(f"{place}: {input_errors(invalid.errors())[0]}") from None


def _material(deck: Deck, cards: list[Card]) -> Material:
    first = None
    for card in cards:
        if not (material := deck.materials.get(card.need("MATERIAL"))):
            raise card.line.refuse(f"there is no material {quoted(card.spelling('MATERIAL'))}")
        if not (material.gas_constant and material.rows):
            raise material.card.line.refuse(
                "a gas needs *SPECIFIC GAS CONSTANT and *FLUID CONSTANTS"
            )
        first = first or (material, material.gas_constant.value)
        if (material.rows, material.gas_constant.value) != (first[0].rows, first[1]):
            raise card.line.refuse("this is a second gas, and our networks hold one")
    assert first
    return first[0]


def _with_gas(deck: Deck, material: Material, units: DeckUnits | None) -> tuple[Draft, Scales]:
    assert material.gas_constant
    constant, line = material.gas_constant
    if not (own := units_of(constant)):
        raise line.refuse(
            f"a gas constant of {constant:g} fits neither m, kg and s (287 for air) nor mm, tonne "
            "and s (287e6); convert the deck to one of them"
        )
    gas_constant = constant * SCALES[own].energy
    rows = np.array(sorted(material.rows, key=lambda row: row[2]))
    stated = rows[:, 2] - deck.absolute_zero
    heats = stated.tolist(), (rows[:, 0] * SCALES[own].energy).tolist()
    # Where units are mixed, the size of a viscosity tells its own.
    viscosities = rows[:, 1] * (SCALES["mm"].pressure if rows[:, 1].max() < 1e-8 else 1)
    temperatures = np.unique(stated.clip(1, 1e4))
    gas: Fields = {"gas_constant": gas_constant}
    if (rows[:, :2] == rows[0, :2]).all():
        gas["gamma"] = heats[1][0] / ((heats[1][0] - gas_constant) or 1)
        gas["viscosity"] = float(viscosities[0]) or None
    else:
        gas["table"] = [
            {
                "temperature": temperature,
                "specific_heat": float(np.interp(temperature, *heats)),
                "viscosity": float(np.interp(temperature, stated, viscosities))
                or float(
                    air.properties(
                        np.clip(temperature, air.MIN_TEMPERATURE, air.MAX_TEMPERATURE)
                    ).viscosity
                ),
            }
            for temperature in temperatures.tolist()
        ]
    _checked(Gas, gas, f"{material.card.line.place}: the gas")
    draft = Draft(gas, heats, notices=list(deck.notices))
    highest = max(
        (v for (_, freedom), (v, _) in deck.given.items() if freedom == PRESSURE), default=0
    )
    if units and units != own:
        message = (
            f"The deck was read in {units} as asked, and its gas in {own}, as its constant of "
            f"{constant:g} says. CalculiX takes the numbers as they stand, and will differ."
        )
    elif own == "m" and highest < 100:
        message = (
            f"The gas constant of {constant:g} says m and Pa, and the highest pressure is only "
            f"{highest:g}. If the rest of the deck is in mm and MPa, read it with the units mm."
        )
    elif not 250 < gas_constant < 320:
        message = (
            f"The deck was read in {own}, with a gas constant of {gas_constant:g} J/(kg K), which "
            "is not air's. If it is in feet or inches, every figure is mislabelled."
        )
    else:
        return draft, SCALES[own]
    draft.notices.append(Notice(code="deck_units", message=message))
    return draft, SCALES[units or own]


def _add_nodes(
    draft: Draft, deck: Deck, real: dict[int, Path], scales: Scales, usual: float
) -> None:
    joined: dict[int, list[Path]] = defaultdict(list)
    for path in real.values():
        joined[path.first].append(path)
        joined[path.third].append(path)
    ports: dict[int, list[Path]] = defaultdict(list)
    for path in deck.paths.values():
        if not (path.first and path.third):
            ports[path.first or path.third].append(path)
    for number in sorted(joined):
        name, its_ports = f"n{number}", ports[number]
        node = draft.nodes[name] = {"id": name}
        pressure, temperature = (deck.given.get((number, of)) for of in (PRESSURE, TEMPERATURE))
        flows = [
            (port, given) for port in its_ports if (given := deck.given.get((port.middle, FLOW)))
        ]
        inflow = scales.mass * sum(
            -given.value if port.first else given.value for port, given in flows
        )
        # An end of the network needs no dummy element to be one.
        is_open = len(flows) < len(its_ports) or (
            not its_ports and pressure and len(joined[number]) == 1
        )
        heat = deck.heat[number].value * scales.mass * scales.energy if number in deck.heat else 0.0
        if pressure and (is_open or its_ports):
            node["pressure"] = pressure.value * scales.pressure
            if not is_open:
                draft.conditions.append(
                    Condition("nodes", name, "mass_flow", inflow, flows[0][1].line)
                )
        elif is_open:
            draft.free[name] = any(not port.first for port in its_ports)
            node["pressure"] = 1e5
        elif flows:
            node["mass_flow"] = inflow
        elif pressure:
            value = pressure.value * scales.pressure
            draft.conditions.append(Condition("nodes", name, "pressure", value, pressure.line))
        kelvin = temperature.value - deck.absolute_zero if temperature else None
        if "pressure" in node:
            guess = deck.initial_temperatures.get(number, 0) - deck.absolute_zero
            node["temperature"] = kelvin or (guess if TEMPERATURES.holds(guess) else usual)
            draft.mixed |= {} if kelvin else {name: heat}
        elif kelvin:
            enters = inflow > 0
            node |= {"temperature": kelvin} if enters else {}
            node |= {} if enters and len(joined[number]) == 1 else {"held_temperature": kelvin}
        elif heat:
            node["heat"] = heat
        lines = [given.line for given in (pressure, temperature, *(g for _, g in flows)) if given]
        _checked(Node, node, f"{(lines or [joined[number][0].line])[0].place}: node {number}")
