"""What a user says about a network."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from nozzle import air
from nozzle._errors import InputError
from nozzle._schema import Model, Number
from nozzle.network.elements import Element, validate_named
from nozzle.network.quantities import HEAT, MASS_FLOW, PRESSURE, TEMPERATURE, Id
from nozzle.network.topology import check_topology
from nozzle.plate.quantities import Range

MAX_SIZE = 50_000
"""The most nodes, and the most elements, in one network."""
_LEAST_SUPPLY = 5_000


def _specific(value: float) -> str:
    return "; it is the specific constant in J/(kg K), which is 287.05 for air"


class Gas(Model):
    """An ideal gas with constant specific heats."""

    gas_constant: Annotated[Number, Range(20, 5000, "J/(kg K)", _specific, _specific)]
    """The specific gas constant, in J/(kg K)."""
    gamma: Annotated[Number, Range(1.02, 1.7)]
    """The ratio of specific heats."""
    viscosity: Annotated[Number, Range(1e-6, 1e-3, "Pa s")] | None = None
    """In Pa s, for pipes. Without it, that of air at the local temperature is used."""


class Node(Model):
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

    @model_validator(mode="after")
    def _check_together(self) -> Self:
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
        return self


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
    nodes: Annotated[list[Annotated[Node, WrapValidator(_named_node)]], _Size, _SizeFirst]
    elements: Annotated[list[Element], _Size, _SizeFirst]

    @model_validator(mode="after")
    def _check_whole(self) -> Self:
        boundary = [node.pressure is not None for node in self.nodes]
        check_topology([node.id for node in self.nodes], boundary, self.elements)
        hottest = self.temperature_range().high
        for i, node in enumerate(self.nodes):
            if (node.temperature or 0) > hottest:
                raise InputError(
                    f"node '{node.id}': {node.temperature:g} K is above the air data, which end at "
                    f"{hottest:g} K; lower it, or give a gas with constant properties",
                    f"nodes.{i}.temperature",
                )
        pressure, i = max((node.pressure or 0, i) for i, node in enumerate(self.nodes))
        if pressure < _LEAST_SUPPLY:
            raise InputError(
                f"node '{self.nodes[i].id}': the network's highest pressure is only "
                f"{pressure:g} Pa{PRESSURE.if_low(pressure)}",
                f"nodes.{i}.pressure",
            )
        return self

    def temperature_range(self) -> Range:
        """The temperatures at which this network's gas is known."""
        high = TEMPERATURE.high if self.gas else air.MAX_TEMPERATURE
        return Range(TEMPERATURE.low, high, "K", TEMPERATURE.if_low)


class FlowRequest(Model):
    """A network to solve."""

    network: Network
