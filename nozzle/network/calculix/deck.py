"""What a deck says of its network in one step, in the deck's own numbers and units."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from nozzle._errors import InputError
from nozzle._schema import Notice
from nozzle.network.calculix.cards import Card, Line
from nozzle.network.model import MAX_SIZE
from nozzle.tables.cells import quoted

TEMPERATURE, FLOW, PRESSURE = 0, 1, 2
"""The degrees of freedom of a network's node. 11 is the temperature too."""

_MAX_MEMBERS = 5_000_000
_WITHOUT_EFFECT = re.compile(
    "HEADING|DENSITY|CONDUCTIVITY|SPECIFICHEAT|ELASTIC|PLASTIC|EXPANSION|ORIENTATION|SURFACE"
    "|(SOLID|SHELL|BEAM)SECTION|HEATTRANSFER|(UN)?COUPLEDTEMPERATURE-DISPLACEMENT|STATIC|CONTROLS"
    "|(NODE|EL|CONTACT|SECTION|FACE)(PRINT|FILE)|(NODE|ELEMENT)?OUTPUT|TIMEPOINTS|AMPLITUDE|ENDSTEP"
    "|CLOAD|DLOAD"
)
_COUPLING = {
    "FILM": "heat exchange with a wall, which needs the solid; give a pipe a wall instead",
    "DFLUX": "a distributed flux; give it as *CFLUX at a node",
    "RADIATE": "radiation to the network",
    "EQUATION": "an equation between nodes of the network",
    "NETWORKMPC": "a user's equation between nodes of the network",
    "MPC": "a constraint on nodes of the network",
    "TEMPERATURE": "a field of temperatures at nodes of the network; use *BOUNDARY",
    "MODELCHANGE": "a change of the network's elements",
}


class Given(NamedTuple):
    value: float
    line: Line


class Path(NamedTuple):
    """An element of type D. A corner 0 makes it an entry or an exit."""

    first: int
    middle: int
    third: int
    line: Line


@dataclass
class Material:
    card: Card
    gas_constant: Given | None = None
    rows: list[list[float]] = field(default_factory=list)
    """Specific heat, viscosity and temperature."""


@dataclass
class Deck:
    step: int = 0
    steps: int = 0
    paths: dict[int, Path] = field(default_factory=dict)
    sections: dict[int, Card] = field(default_factory=dict)
    materials: dict[str, Material] = field(default_factory=dict)
    given: dict[tuple[int, int], Given] = field(default_factory=dict)
    """By node and degree of freedom."""
    heat: dict[int, Given] = field(default_factory=dict)
    initial_temperatures: dict[int, float] = field(default_factory=dict)
    absolute_zero: float = 0.0
    notices: list[Notice] = field(default_factory=list)


def read_step(cards: list[Card], step: int | None) -> Deck:
    """The model, with the conditions that hold at the end of a step: the last, by default."""
    starts = [at for at, card in enumerate(cards) if card.keyword == "STEP"]
    steps = max(len(starts), 1)
    step = steps if step is None else step
    if not 1 <= step <= steps:
        raise InputError(f"the deck has {steps} step{'s' * (steps > 1)}, counted from 1", "step")
    return _Gatherer(Deck(step, steps)).gather(cards[: starts[step] if step < steps else None])


class _Gatherer:
    def __init__(self, deck: Deck) -> None:
        self._deck = deck
        self._node_sets: dict[str, set[int]] = {}
        self._element_sets: dict[str, set[int]] = {}
        self._members = 0
        self._network: set[int] = set()
        """Its nodes."""
        self._material: Material | None = None
        self._heated: set[int] = set()
        """In this step. Within one, fluxes at a node add up."""

    def gather(self, cards: list[Card]) -> Deck:
        # CalculiX reads the mesh and its sets first, wherever they stand.
        rounds: list[dict[str, Callable[[Card], None]]] = [
            {"NODE": self._nodes, "ELEMENT": self._elements},
            {"NSET": self._set, "ELSET": self._set},
            {
                "MATERIAL": self._open_material,
                "SPECIFICGASCONSTANT": self._property,
                "FLUIDCONSTANTS": self._property,
                "FLUIDSECTION": self._section,
                "FLUIDSECTIONS": self._section,
                "PHYSICALCONSTANTS": self._constants,
                "INITIALCONDITIONS": self._initial,
                "STEP": lambda _: self._heated.clear(),
                "BOUNDARY": self._boundary,
                "CFLUX": self._flux,
                **dict.fromkeys(_COUPLING, self._coupling),
            },
        ]
        for readers in rounds:
            for card in cards:
                if read := readers.get(card.keyword):
                    read(card)
            self._network = {node for path in self._deck.paths.values() for node in path[:3]} - {0}
        if not self._deck.paths:
            raise InputError("the deck has no network: it has no *ELEMENT of TYPE=D")
        unknown = {
            card.keyword: f"{card.title} in {card.line.place}"
            for card in reversed(cards)
            if not any(card.keyword in readers for readers in rounds)
            and not _WITHOUT_EFFECT.fullmatch(card.keyword)
        }
        if unknown:
            self._passed_over(", ".join([*reversed(unknown.values())][:8]))
        return self._deck

    def _passed_over(self, what: str) -> None:
        message = f"Passed over: {what}. If that acts on the gas, CalculiX's result will differ."
        self._deck.notices.append(Notice(code="deck_ignored", message=message))

    def _count(self, line: Line, members: int) -> None:
        self._members += members
        if self._members > _MAX_MEMBERS:
            raise line.refuse(f"the sets name more than the limit of {_MAX_MEMBERS:,} members")

    def _named(self, line: Line, text: str, sets: dict[str, set[int]]) -> Iterable[int]:
        """A number, or the members of a set."""
        if text not in sets:
            if not text.lstrip("+").isdigit():
                raise line.refuse(f"there is no set {quoted(text)}")
            return [line.whole(text)]
        self._count(line, len(sets[text]))
        return sets[text]

    def _nodes(self, card: Card) -> None:
        if name := card.parameters.get("NSET"):
            numbers = (line.whole(line.text.partition(",")[0]) for line in card.data)
            self._node_sets.setdefault(name, set()).update(numbers)

    def _elements(self, card: Card) -> None:
        members = self._element_sets.setdefault(card.parameters.get("ELSET", ""), set())
        paths = self._deck.paths
        if card.need("TYPE") != "D":
            if not any(notice.code == "deck_ignored" for notice in self._deck.notices):
                self._passed_over(f"the solid or other elements from {card.line.place}")
            return
        for line in card.data:
            numbers = [line.whole(text) for text in line.fields]
            if len(numbers) != 4 or not numbers[2] or numbers[1] == numbers[3]:
                raise line.refuse("give an element's number, and its first, middle and third nodes")
            if numbers[0] in paths:
                raise line.refuse(f"element {numbers[0]} is in {paths[numbers[0]].line.place} too")
            if len(paths) == 2 * MAX_SIZE:
                raise line.refuse(f"a network's limit is {MAX_SIZE:,} elements")
            paths[numbers[0]] = Path(numbers[1], numbers[2], numbers[3], line)
            members.add(numbers[0])

    def _set(self, card: Card) -> None:
        sets = self._node_sets if card.keyword == "NSET" else self._element_sets
        members = sets.setdefault(card.need(card.keyword), set())
        for line in card.data:
            if "GENERATE" in card.parameters:
                first, last, stride, *_ = (*map(line.whole, line.fields), 0, 0)
                numbers = range(first, last + 1, stride or 1)
                self._count(line, len(numbers))
                members.update(numbers)
            else:
                for text in filter(None, line.fields):
                    members.update(list(self._named(line, text, sets)))

    def _open_material(self, card: Card) -> None:
        self._material = self._deck.materials[card.need("NAME")] = Material(card)

    def _property(self, card: Card) -> None:
        if self._material is None or not card.data:
            raise card.line.refuse(f"{card.title} needs a *MATERIAL above it and numbers under it")
        if card.keyword == "FLUIDCONSTANTS":
            self._material.rows = [[*line.reals(), 0, 0][:3] for line in card.data]
        else:
            self._material.gas_constant = Given(card.data[0].reals()[0], card.data[0])

    def _section(self, card: Card) -> None:
        if (name := card.need("ELSET")) not in self._element_sets:
            raise card.line.refuse(f"there is no set of elements {quoted(name)}")
        self._deck.sections |= dict.fromkeys(self._named(card.line, name, self._element_sets), card)

    def _constants(self, card: Card) -> None:
        self._deck.absolute_zero = card.line.real(card.parameters.get("ABSOLUTEZERO", ""))

    def _initial(self, card: Card) -> None:
        for line in card.data if card.parameters.get("TYPE") == "TEMPERATURE" else ():
            name, value, *_ = (*line.fields, "")
            nodes = self._named(line, name, self._node_sets)
            self._deck.initial_temperatures |= dict.fromkeys(nodes, line.real(value))

    def _loaded(self, card: Card, line: Line) -> list[int]:
        """The network's nodes that a line of a load names."""
        nodes = [
            n for n in self._named(line, line.fields[0], self._node_sets) if n in self._network
        ]
        for name in ("AMPLITUDE", "USER", "FIXED", "SUBMODEL"):
            if nodes and name in card.parameters:
                raise card.line.refuse(f"{card.title} with {name} cannot be read; give the values")
        return nodes

    def _boundary(self, card: Card) -> None:
        given = self._deck.given
        if card.parameters.get("OP") == "NEW":
            given.clear()
        for line in card.data:
            _, first, last, value, *_ = (*line.fields, "", "", "")
            low, high = line.whole(first), line.whole(last or first)
            freedoms = [freedom % 11 for freedom in (0, 1, 2, 11) if low <= freedom <= high]
            for node in self._loaded(card, line):
                given |= {(node, freedom): Given(line.real(value), line) for freedom in freedoms}

    def _flux(self, card: Card) -> None:
        heat = self._deck.heat
        if card.parameters.get("OP") == "NEW":
            heat.clear()
            self._heated.clear()
        for line in card.data:
            for node in self._loaded(card, line):
                adds = node in self._heated or ("ADD" in card.parameters and node in heat)
                value = line.real((*line.fields, "", "")[2]) + (heat[node].value if adds else 0)
                heat[node] = Given(value, line)
                self._heated.add(node)

    def _coupling(self, card: Card) -> None:
        """Refuse what ties the network to more than its own boundaries."""
        for line in card.data:
            first, label, *_ = (*line.fields, "")
            if card.keyword in ("FILM", "RADIATE", "DFLUX", "MODELCHANGE"):
                elements = self._element_sets.get(first) or {
                    int(first[:10]) if first.isdecimal() else 0
                }
                self._count(line, len(elements))
                touches = "FC" in label or not self._deck.paths.keys().isdisjoint(elements)
            else:
                names = line.fields[:: 1 if card.keyword == "MPC" else 3]
                # A line with one number opens an equation, and says how many terms it has.
                names = [
                    name
                    for name in names
                    if label and (name.isdecimal() or name in self._node_sets)
                ]
                nodes = (
                    node for name in names for node in self._named(line, name, self._node_sets)
                )
                touches = not self._network.isdisjoint(nodes)
            if touches:
                raise line.refuse(f"{card.title} cannot be read: it is {_COUPLING[card.keyword]}")
