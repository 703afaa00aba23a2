"""What a user says about a sizing."""

from typing import Annotated, Any, Self

from pydantic import BaseModel, Field, field_validator, model_validator

from nozzle._errors import InputError
from nozzle._schema import Model, Number, suggest
from nozzle.network.calibration.request import Parameter, check_parameters, label, members
from nozzle.network.cases import AS_DRAWN, Cases, LoadCase
from nozzle.network.elements.base import BaseElement
from nozzle.network.elements.jet_plate import JetPlate
from nozzle.network.model import Name, Network
from nozzle.network.quantities import Diameter, Id
from nozzle.network.solver.readings import reading_names

MAX_VARIABLES = 200
MAX_LIMITS = 2000
"""A limit counts once for each case in which it holds."""

_DIAMETERS = ("diameter", "d")
_COUNTS = ("count", "rows", "fins")
_PITCH_AND_EXTENT = {"xn": "length", "length": "xn", "yn": "width", "width": "yn"}

Reading = Annotated[str, Field(strict=True, min_length=1, max_length=160)]
Level = Annotated[Number, Field(ge=-1e12, le=1e12)]
Drills = Annotated[list[Diameter], Field(min_length=1, max_length=500)]


class Variable(Parameter):
    """A property of one element, or one multiplier on that property of several elements."""

    drills: Drills | None = None
    """The only values that this diameter may have, in m, in place of the request's `drills`."""


class Objective(Model):
    """A reading in one case."""

    reading: Reading
    case: Id | None = None
    """Without it, the first."""


class Limit(Model):
    """The values that a reading may have, in SI units."""

    reading: Reading
    """Such as `film.mass_flow`, `insert.wall_temperature_max` or `gas.backflow_margin`."""
    min: Level | None = None
    max: Level | None = None
    target: Level | None = None
    """A value to meet within 0.01 %. An equal `min` and `max` say the same."""
    cases: Annotated[list[Id], Field(min_length=1, max_length=101)] | None = None
    """The names of those in which it holds. Without it, all."""

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if (self.min is None and self.max is None) == (self.target is None):
            raise InputError("give a min, a max or both, or else a target")
        if self.min is not None and self.max is not None and self.min > self.max:
            raise InputError(f"is above the max of {self.max:g}", "min")
        return self


class SizingRequest(Model):
    """A network, the properties to choose, and what its readings must do in each load case."""

    network: Network
    cases: Cases = Field(default=[])
    """Without them: the network as it is drawn, and then its own cases."""
    variables: Annotated[
        list[Variable], Field(min_length=1, max_length=MAX_VARIABLES, fail_fast=True)
    ]
    drills: Drills | None = None
    """The only values, in m, for each variable that is a diameter."""
    minimize: Reading | Objective | None = None
    """A reading, usually the supply's `mass_flow`. Without it, the limits are only met."""
    limits: Annotated[list[Limit], Field(max_length=MAX_LIMITS, fail_fast=True)] = Field(default=[])

    @field_validator("variables", mode="before")
    @classmethod
    def _take_parameters(cls, given: Any) -> Any:
        if not isinstance(given, list | tuple):
            return given
        return [each.model_dump() if isinstance(each, BaseModel) else each for each in given]

    @field_validator("minimize", mode="before")
    @classmethod
    def _name_one_form(cls, given: Any) -> Any:
        return Objective.model_validate(given) if isinstance(given, dict) else given

    @model_validator(mode="after")
    def _check_whole(self) -> Self:
        if self.minimize is None and not self.limits:
            raise InputError("give a limit to meet, or a reading to minimize", "limits")
        self.network.check_cases(self.cases)
        check_parameters(self.network, list(self.variables), "variables")
        self._check_variables()
        self._check_heats()
        self._check_readings()
        return self

    def _check_variables(self) -> None:
        setters = {column: case.name for case in self.load_cases() for column in case.values}
        varied = {f"{member}.{each.name}" for each in self.variables for member in members(each)}
        for i, variable in enumerate(self.variables):
            field = f"variables.{i}"
            if variable.prior:
                raise InputError("only a calibration has priors; leave it out", f"{field}.prior")
            for column in (f"{member}.{variable.name}" for member in members(variable)):
                if column in setters:
                    raise InputError(f"case '{setters[column]}' sets {column} already", field)
            if variable.drills and variable.name not in _DIAMETERS:
                raise InputError(f"{label(variable)} is not a diameter", f"{field}.drills")
            if variable.elements and self.drills_of(variable):
                raise InputError(
                    "a multiplier cannot be held to drills; make each diameter a variable", field
                )
            if variable.elements and (self.is_whole(variable) or self.partner(variable)):
                raise InputError(
                    "a multiplier cannot keep whole numbers; make each a variable", field
                )
            other = f"{variable.element}.{self.partner(variable)}"
            if other in varied or other in setters:
                raise InputError(
                    f"{label(variable)} and {other} together set a whole number of holes; "
                    "keep one of them fixed",
                    field,
                )
        if self.drills and not any(variable.name in _DIAMETERS for variable in self.variables):
            raise InputError("no variable is a diameter", "drills")

    def _check_heats(self) -> None:
        """All cases are solved with one set of equations, which a given heat can change."""
        cases = self.load_cases()
        unheated = {node.id for node in self.network.nodes if node.heat is None}
        for i, element in enumerate(self.network.elements):
            given = {f"{element.to}.heat" in case.values for case in cases}
            mixed = element.to in unheated and len(given) > 1
            if mixed and element.before_heated_node().stages() != element.stages():
                raise InputError(
                    f"only some cases give node '{element.to}' a heat; say whether "
                    f"'{element.id}' heats its coolant as well",
                    f"network.elements.{i}.heats_coolant",
                )

    def _check_readings(self) -> None:
        readings = {".".join(name) for name in reading_names(self.network)}
        cases = [case.name for case in self.load_cases()]

        def check(reading: str, wanted: list[str], field: str) -> None:
            if reading not in readings:
                hint = suggest(reading, sorted(readings))
                raise InputError(f"'{reading}' cannot be read; {hint}", f"{field}.reading")
            for name in wanted:
                if name not in cases:
                    raise InputError(f"there is no case '{name}'; {suggest(name, cases)}", field)

        if goal := self.objective():
            check(goal[0], [goal[1]], "minimize")
        for i, limit in enumerate(self.limits):
            check(limit.reading, limit.cases or [], f"limits.{i}")
        if sum(len(limit.cases or cases) for limit in self.limits) > MAX_LIMITS:
            raise InputError(f"may be at most {MAX_LIMITS:,}, counted in each case", "limits")

    def load_cases(self) -> list[LoadCase]:
        return self.cases or [LoadCase(name=AS_DRAWN), *self.network.cases]

    def objective(self) -> tuple[str, str] | None:
        """The reading to minimize, and its case."""
        if self.minimize is None:
            return None
        goal = Objective(reading=self.minimize) if isinstance(self.minimize, str) else self.minimize
        return goal.reading, goal.case or self.load_cases()[0].name

    def drills_of(self, variable: Variable) -> list[float] | None:
        return variable.drills or (self.drills if variable.name in _DIAMETERS else None)

    def is_whole(self, variable: Variable) -> bool:
        """Whether it counts things. A count that is drawn as a fraction, as in a sector, is not."""
        return variable.name in _COUNTS and all(
            float(each.properties()[variable.name]).is_integer() for each in self._owners(variable)
        )

    def partner(self, variable: Variable) -> str | None:
        """For a jet plate's pitch, the extent that it divides; and for that extent, the pitch."""
        on_plate = variable.name in _PITCH_AND_EXTENT and any(
            isinstance(each, JetPlate) for each in self._owners(variable)
        )
        return _PITCH_AND_EXTENT[variable.name] if on_plate else None

    def _owners(self, variable: Variable) -> list[BaseElement]:
        ids = set(members(variable))
        return [element for element in self.network.elements if element.id in ids]


def split(reading: str) -> Name:
    owner, _, quantity = reading.rpartition(".")
    return owner, quantity
