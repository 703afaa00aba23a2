"""What a user says about a network."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)
from pydantic_core import from_json

from nozzle import air
from nozzle._errors import InputError
from nozzle._schema import Model, Number, input_errors, omitted, suggest
from nozzle.network.bulk import Checked, column, in_bulk
from nozzle.network.cases import AS_DRAWN, Cases, LoadCase
from nozzle.network.elements import TYPES, Element, validate_named
from nozzle.network.quantities import HEAT, INPUTS, MASS_FLOW, PRESSURE, TEMPERATURE, Id, Position
from nozzle.network.topology import Sealed, check_topology
from nozzle.plate.quantities import Range

MAX_SIZE = 50_000
"""The most nodes, and the most elements, in one network."""
_MOST_IN_CASES = 500_000

Name = tuple[str, str]
"""The id of a node or element, and one of its quantities or properties."""
_GAMMA = Range(1.02, 1.7)
Viscosity = Annotated[Number, Range(1e-6, 1e-3, "Pa s")]


def _specific(value: float) -> str:
    return "; it is the specific constant in J/(kg K), which is 287.05 for air"


class GasRow(Model):
    """A gas's properties at one temperature."""

    temperature: Annotated[Number, Range(1, 1e4, "K")]
    specific_heat: Annotated[Number, Range(20, 3e5, "J/(kg K)")]
    """At constant pressure, in J/(kg K)."""
    viscosity: Viscosity
    """In Pa s."""


class Gas(Model):
    """An ideal gas, with constant specific heats or a table of them."""

    gas_constant: Annotated[Number, Range(20, 5000, "J/(kg K)", _specific, _specific)]
    """The specific gas constant, in J/(kg K)."""
    gamma: Annotated[Number, _GAMMA] | None = None
    """The ratio of specific heats. Give this or a `table`."""
    viscosity: Viscosity | None = None
    """In Pa s. Without it, that of air at the local temperature is used."""
    table: Annotated[tuple[GasRow, ...], Field(min_length=1, max_length=1000)] | None = omitted()
    """By rising temperature. It is joined by straight lines, and held past its ends."""

    @model_validator(mode="after")
    def _check_table(self) -> Self:
        if self.table is None:
            if self.gamma is None:
                raise InputError("give gamma, or a table", "gamma")
            return self
        if self.gamma or self.viscosity:
            raise InputError(
                "a table is given too; leave one out", "gamma" if self.gamma else "viscosity"
            )
        for i, row in enumerate(self.table):
            if i and row.temperature <= self.table[i - 1].temperature:
                raise InputError("must be above that of the row before", f"table.{i}.temperature")
            if not _GAMMA.holds(
                row.specific_heat / max(row.specific_heat - self.gas_constant, 1e-9)
            ):
                raise InputError(
                    f"with this gas constant, gamma would be outside {_GAMMA.low} to {_GAMMA.high}",
                    f"table.{i}.specific_heat",
                )
        return self


class Node(Checked):
    """A chamber with one total pressure and one total temperature."""

    id: Id
    pressure: Annotated[Number, PRESSURE] | None = None
    """Absolute, in Pa. A node with a pressure is a boundary: gas enters or leaves as it must."""
    temperature: Annotated[Number, TEMPERATURE] | None = None
    """Of gas that enters the network here, in K. For a boundary or a given `mass_flow`."""
    mass_flow: Annotated[Number, MASS_FLOW] | None = None
    """A given flow into the network here, in kg/s; negative if it is drawn off."""
    heat: Annotated[Number, HEAT] | None = None
    """Added to the gas here, in W; negative if it is taken away."""
    role: Literal["supply", "exit"] | None = None
    """What a boundary is meant to be, for the warning of backflow. Inferred if left out."""
    held_temperature: Annotated[Number, TEMPERATURE] | None = omitted()
    """In K, at which an inner node is kept whatever flows in, as by a cooler."""
    position: Position | None = omitted()
    """Of its centre in a diagram, as x and y, with y downwards."""

    def inputs(self) -> list[str]:
        """What an operating point or a load case may set here."""
        given = [name for name in INPUTS[:-1] if getattr(self, name) is not None]
        return given if self.pressure or self.held_temperature else [*given, "heat"]

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.check()
        return self

    def check(self) -> None:
        if len(self.__pydantic_fields_set__) == 1:
            return
        if self.held_temperature and (self.pressure or self.heat):
            other = "pressure" if self.pressure else "heat"
            raise InputError(f"a {other} is given too; leave one out", "held_temperature")
        if self.pressure is not None:
            if self.mass_flow is not None:
                raise InputError("a pressure is given too; leave one out", "mass_flow")
            if self.heat:
                raise InputError("a boundary has a given temperature, so takes no heat", "heat")
        elif self.role is not None:
            raise InputError("only a node with a pressure has a role", "role")
        if self.temperature is None and (self.pressure is not None or (self.mass_flow or 0) > 0):
            raise InputError("give the temperature of gas that would enter here", "temperature")
        if self.temperature is not None and self.pressure is None and self.mass_flow is None:
            raise InputError(
                "no gas enters here, so the temperature is found; "
                "leave it out, or give a pressure or a mass_flow with it",
                "temperature",
            )


def _named_node(data: Any, usual: ValidatorFunctionWrapHandler) -> Any:
    return validate_named(Node, data, "node") if isinstance(data, dict) else usual(data)


def _within_limit(entries: Any) -> Any:
    if isinstance(entries, list | tuple) and len(entries) > MAX_SIZE:
        raise InputError(f"has {len(entries):,} entries, and the limit is {MAX_SIZE:,}")
    return entries


_Size = Field(min_length=1, max_length=MAX_SIZE, fail_fast=True)
_SizeFirst = BeforeValidator(_within_limit)


class Network(Model):
    """Nodes, and the elements that join them."""

    gas: Gas | None = None
    """Without it, the gas is air with properties that follow temperature, from 200 to 2,000 K."""
    nodes: Annotated[
        list[Annotated[Node, WrapValidator(_named_node)]],
        _Size,
        in_bulk(lambda _: Node),
        _SizeFirst,
    ]
    elements: Annotated[
        list[Element], _Size, in_bulk(lambda entry: TYPES[entry["type"]]), _SizeFirst
    ]
    cases: Cases = omitted([])
    """Other conditions, which are solved beside the one that the nodes give."""

    @model_validator(mode="after")
    def _check_whole(self) -> Self:
        for i in self.sealed().nodes:
            if self.nodes[i].mass_flow is not None:
                raise InputError(
                    f"node '{self.nodes[i].id}': shut elements leave its flow no path to a node "
                    "with a pressure; open one, or remove the flow",
                    f"nodes.{i}.mass_flow",
                )
        self._check_temperatures()
        if len(self.cases) * len(self.elements) > _MOST_IN_CASES:
            raise InputError(
                f"this network takes at most {_MOST_IN_CASES // len(self.elements)}", "cases"
            )
        for i in (i for i, case in enumerate(self.cases) if case.name == AS_DRAWN):
            raise InputError(
                "is the name of the network's own values; choose another", f"cases.{i}.name"
            )
        self.check_cases(self.cases)
        return self

    def _check_temperatures(self) -> None:
        hottest = self.temperature_range().high
        for name in ("temperature", "held_temperature"):
            given = column(self.nodes, name)
            if (most := max(filter(None, given), default=0)) > hottest:
                node = self.nodes[i := given.index(most)]
                raise InputError(
                    f"node '{node.id}': {most:g} K is above the air data, which end "
                    f"at {hottest:g} K; lower it, or give a gas with constant properties",
                    f"nodes.{i}.{name}",
                )

    def sealed(self) -> Sealed:
        boundary = list(map(bool, column(self.nodes, "pressure")))
        return check_topology(column(self.nodes, "id"), boundary, self.elements)

    def check_cases(self, cases: Sequence[LoadCase], field: str = "cases") -> None:
        """Refuse a repeated name, an unknown column, or a value that does not suit this network."""
        names = set()
        for i, case in enumerate(cases):
            if case.name in names:
                raise InputError(f"two cases are named '{case.name}'", f"{field}.{i}.name")
            names.add(case.name)
            try:
                self.under(case.values)
            except InputError as error:
                message = f"case '{case.name}': {error.message}"
                raise InputError(message, f"{field}.{i}.values.{error.field}") from None

    def under(self, values: Mapping[str, float]) -> "Network":
        """This network with a load case's values set, and with no cases of its own."""
        nodes = {node.id: node for node in self.nodes}
        elements = {element.id: element for element in self.elements}
        changes: dict[tuple[bool, str], dict[str, float]] = {}
        for key, value in values.items():
            name, _, quantity = key.rpartition(".")
            at_node = name in nodes and quantity in nodes[name].inputs()
            if not (at_node or (name in elements and quantity in elements[name].properties())):
                known = [f"{node.id}.{each}" for node in self.nodes for each in node.inputs()]
                known += [
                    f"{name}.{each}"
                    for each in (elements[name].properties() if name in elements else ())
                ]
                raise InputError(f"cannot be set; {suggest(key[:160], known)}", key[:160])
            if at_node and quantity == "temperature":
                self.temperature_range().check(value, key)
            changes.setdefault((at_node, name), {})[quantity] = value
        for (at_node, name), fields in changes.items():
            parts: dict[str, Any] = nodes if at_node else elements
            try:
                parts[name] = parts[name].model_validate(parts[name].model_dump() | fields)
            except ValidationError as failure:
                error = input_errors(failure.errors())[0]
                quantity = error.field if error.field in fields else next(iter(fields))
                raise InputError(error.message, f"{name}.{quantity}") from None
        changed = {"nodes": list(nodes.values()), "elements": list(elements.values()), "cases": []}
        return self.model_copy(update=changed)

    def case_points(self, cases: Sequence[LoadCase]) -> tuple[list[Name], list[list[float]]]:
        """What any of these checked cases sets, and a row for each, filled up from this network."""
        nodes = {node.id: node for node in self.nodes}
        elements = {element.id: element for element in self.elements}
        own = {}
        for key in dict.fromkeys(key for case in cases for key in case.values):
            name, _, quantity = key.rpartition(".")
            part = nodes[name] if quantity in INPUTS else elements[name]
            own[name, quantity] = getattr(part, quantity) or 0.0
        rows = [
            [case.values.get(".".join(name), value) for name, value in own.items()]
            for case in cases
        ]
        return list(own), rows

    def temperature_range(self) -> Range:
        """The temperatures at which this network's gas is known."""
        high = TEMPERATURE.high if self.gas else air.MAX_TEMPERATURE
        return Range(TEMPERATURE.low, high, "K", TEMPERATURE.if_low)


class FlowRequest(Model):
    """A network to solve."""

    network: Network

    @classmethod
    def model_validate_json(cls, json_data: str | bytes | bytearray, **options: Any) -> Self:
        """Its validators need Python's objects, and pydantic's parser makes those faster alone."""
        try:
            data = from_json(json_data)
        except (ValueError, TypeError):
            return super().model_validate_json(json_data, **options)
        return cls.model_validate(data, **options)
