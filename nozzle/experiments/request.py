"""What a user says: the problem, a design of their own, and the outcome of a run."""

import re
from typing import Annotated, Any, Self, TypeVar

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    StrictBool,
    ValidationError,
    field_validator,
    model_validator,
)

from nozzle._errors import InputError
from nozzle._schema import Count, Model, Number, Seed, input_errors
from nozzle.plate import Design, OptimizationRequest, ZonedDesign
from nozzle.tables.writing import printable

MAX_VARIABLES = 50
MAX_CONSTRAINTS = 50
MAX_CHOICES = 100
MAX_TRIALS = 1000
MAX_PLATE_TRIALS = 200
MAX_ASK = 50
MAX_REASON = 1000

_Request = TypeVar("_Request", bound=Model)

_LARGEST = 1e100
_SHEET_COLUMNS = ("trial", "status", "failed", "feasible")


def checked(model: type[_Request], **fields: Any) -> _Request:
    """The `model` with these fields, or an InputError for its first fault."""
    try:
        return model.model_validate(fields)
    except ValidationError as invalid:
        raise input_errors(invalid.errors())[0] from None


def _check_name(name: str) -> str:
    if not re.fullmatch(r"[^\W\d][\w-]{0,59}", name):
        raise InputError(
            "a name is a letter and then up to 59 letters, digits, hyphens or underscores"
        )
    if name in _SHEET_COLUMNS:
        raise InputError(f"'{name}' is a column of the trials' spreadsheet; choose another name")
    return name


def _check_choice(choice: str) -> str:
    if not 1 <= len(choice) <= 100 or choice != printable(choice).strip():
        raise InputError("a choice is 1 to 100 characters on one line, with no space at its ends")
    return choice


def _check_size(value: float) -> float:
    if abs(value) > _LARGEST:
        raise InputError(f"{value:g} is beyond the limit of {_LARGEST:g}")
    return value


Label = Annotated[str, AfterValidator(_check_name)]
Choice = Annotated[str, AfterValidator(_check_choice)]
Value = Annotated[Number, AfterValidator(_check_size)]
Setting = Count | Number | str
"""The value of one variable."""


class Variable(Model):
    """A number within `bounds`, or one of `choices`."""

    name: Label
    bounds: tuple[Value, Value] | None = None
    """The least and greatest value, both included."""
    integer: StrictBool = False
    """Whether it takes whole numbers only."""
    choices: Annotated[list[Choice], Field(min_length=2, max_length=MAX_CHOICES)] | None = None
    """Words that have no order."""
    start: Setting | None = None
    """Its value in the first trial. By default the middle of the bounds, or the first choice."""

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if (self.bounds is None) == (self.choices is None):
            raise InputError("give either bounds, as [low, high], or choices", "bounds")
        if self.choices and (self.integer or len(set(self.choices)) < len(self.choices)):
            raise InputError("give words that differ, and leave out integer", "choices")
        if self.bounds and not self.bounds[0] < self.bounds[1]:
            raise InputError("the low end comes first, and must be below the high end", "bounds")
        if self.integer and not all(e.is_integer() and abs(e) < 2**53 for e in self.bounds or ()):
            raise InputError("an integer's bounds are whole numbers of up to 15 digits", "bounds")
        if self.start is not None:
            self.check(self.start, "start")
        return self

    def check(self, value: Setting, field: str) -> Setting:
        """`value` in this variable's own type, if the variable may take it."""
        if self.bounds is None:
            if value not in (self.choices or ()):
                raise InputError(f"choose from {', '.join((self.choices or [])[:15])}", field)
            return value
        low, high = self.bounds
        if isinstance(value, str) or not low <= value <= high:
            raise InputError(f"give a number from {low:g} to {high:g}", field)
        if self.integer and value != round(value):
            raise InputError(f"give a whole number, not {value}", field)
        return round(value) if self.integer else float(value)


class OutputLimit(Model):
    """The range within which an output must stay."""

    name: Label
    min: Value | None = None
    max: Value | None = None

    @model_validator(mode="after")
    def _check_ends(self) -> Self:
        if self.min is None and self.max is None:
            raise InputError("give min, max or both", "max")
        if self.min is not None and self.max is not None and self.min >= self.max:
            raise InputError("must be below max: no run meets a value exactly", "min")
        return self

    def allows(self, value: float) -> bool:
        return (self.min is None or value >= self.min) and (self.max is None or value <= self.max)


def _named_limit(given: Any) -> Any:
    return {"name": given, "max": 0} if isinstance(given, str) else given


_Limit = Annotated[
    OutputLimit, BeforeValidator(_named_limit, json_schema_input_type=OutputLimit | str)
]


class ExperimentRequest(Model):
    """A plate to design, or any other problem by its variables, objective and constraints."""

    plate: OptimizationRequest | None = None
    """Our model of this plate, corrected by what is told, proposes the designs."""
    variables: Annotated[list[Variable], Field(min_length=1, max_length=MAX_VARIABLES)] | None = (
        None
    )
    objective: Label | None = None
    """The name of the output to minimize."""
    maximize: StrictBool = False
    constraints: Annotated[list[_Limit], Field(max_length=MAX_CONSTRAINTS)] = []  # noqa: RUF012
    """Limits on outputs. A bare name is an output that must not be above zero."""
    solver: Annotated[str, Field(max_length=80)] | None = None
    """The name of the solver that proposes the points. By default, the preferred one."""
    budget: Annotated[Count, Field(ge=1, le=MAX_TRIALS)] | None = None
    """The most runs to ask for, with those that fail. By default, the limit on trials."""
    seed: Seed = 0

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if self.plate is not None:
            self._check_plate(self.plate)
        elif self.variables is None:
            raise InputError("give a plate, or variables and an objective", "variables")
        elif self.objective is None:
            raise InputError("give the name of the output to minimize", "objective")
        else:
            self._check_names([variable.name for variable in self.variables])
        return self

    def _check_plate(self, plate: OptimizationRequest) -> None:
        for name in ("variables", "objective", "maximize", "constraints", "solver"):
            if getattr(self, name):
                raise InputError("a plate brings its own; leave this out, or the plate", name)
        if plate.reliability is not None:
            raise InputError(
                "a run shows one plate, and not its chance of meeting the limits; leave this "
                "out, and tighten the limits by the margins that a tolerance study calls for",
                "plate.reliability",
            )
        if plate.zones > 1 or isinstance(plate.start, ZonedDesign):
            raise InputError(
                "an experiment proposes uniform plates only; leave this out, or declare the "
                "zones' sizes as variables",
                "plate.zones" if plate.zones > 1 else "plate.start",
            )
        if (self.budget or 0) > MAX_PLATE_TRIALS:
            raise InputError(f"a plate may have at most {MAX_PLATE_TRIALS} trials", "budget")

    def _check_names(self, variables: list[str]) -> None:
        limited = [limit.name for limit in self.constraints]
        for field, names in (("variables", variables), ("constraints", limited)):
            for i, name in enumerate(names):
                if name in names[:i]:
                    raise InputError(f"'{name}' is given twice", f"{field}.{i}.name")
        for i, name in enumerate(variables):
            if name in (self.objective, *limited):
                raise InputError(f"'{name}' is the name of an output too", f"variables.{i}.name")


class Ask(Model):
    """A request for trials."""

    count: Annotated[Count, Field(ge=1, le=MAX_ASK)] = 1
    """The most that are wanted."""


class OwnTrial(Model):
    """A design or point that the user chose."""

    design: Design | None = None
    mass_flow: Number | None = None
    """In kg/s, where the goal is least coolant."""
    point: Annotated[dict[str, Setting], Field(max_length=MAX_VARIABLES)] | None = None

    @field_validator("design", mode="before")
    @classmethod
    def _uniform(cls, design: Any) -> Any:
        if "zones" in (design if isinstance(design, dict) else dir(design)):
            raise InputError("an experiment takes uniform plates only, with xn, yn, zn and d")
        return design


class Tell(Model):
    """The outcome of a run."""

    outputs: Annotated[dict[str, Value], Field(max_length=MAX_CONSTRAINTS + 1)] | None = None
    """By name. A plate's are SI."""
    failed: str | None = None
    """Why the run gave no result."""

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if (self.outputs is None) == (self.failed is None):
            raise InputError("give either the outputs, or why the run failed as failed", "outputs")
        return self
