"""What a user says about a calibration."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BaseModel,
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from nozzle._errors import InputError
from nozzle._schema import Count, Model, Number, Seed, omitted, suggest
from nozzle.network.calibration.rig import Accuracies, Label, NamedRig, Positive, Rig
from nozzle.network.elements.base import BaseElement
from nozzle.network.model import Network
from nozzle.network.quantities import Id
from nozzle.tables import ReadOptions

MAX_PARAMETERS = 500
MAX_PROPERTIES = 2000
"""The most properties that the parameters, groups included, may act on."""
MAX_PREDICTED = 200

Method = Literal[
    "mulstreg", "mulstreg-first-order", "levenberg-marquardt", "svrg", "lmls", "lmbopt", "bcastr"
]
Loss = Literal["squares", "huber", "soft-l1", "cauchy"]
_Row = Annotated[Count, Field(ge=1, le=2**31)]


class Prior(Model):
    """What is known of a parameter before the test, as a normal distribution."""

    mean: Annotated[Number, Field(ge=-1e30, le=1e30)] | None = None
    """Without it, the network's own value, which is 1 for a group."""
    sigma: Positive
    """The standard deviation, in the parameter's own unit."""


class Parameter(Model):
    """A property of one element, or one multiplier on that property of several elements."""

    element: Id | None = None
    """An element's id. Give this or `elements`."""
    elements: Annotated[list[Id], Field(min_length=1, max_length=MAX_PROPERTIES)] | None = None
    """A group. Its value, bounds and prior are those of a multiplier that starts at 1."""
    name: Id
    """A numeric property, such as `cd`, `area`, `clearance` or `zeta`."""
    label: Id | None = None
    """What the result calls it. Without it, `<element>.<name>`."""
    bounds: tuple[Number, Number] | None = None
    """The least and greatest value, in SI units. Without them, all that the element accepts."""
    prior: Prior | None = None

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if (self.element is None) == (self.elements is None):
            raise InputError("give either one element, or a group as elements", "element")
        if self.bounds and not self.bounds[0] < self.bounds[1]:
            raise InputError(
                "the lower bound comes first and must be less than the upper; "
                "to hold a property fixed, leave it out of the parameters",
                "bounds",
            )
        return self


class LogOptions(Model):
    """Corrections to how a time series is reduced to steady points."""

    average: Annotated[bool, Field(strict=True)] | None = None
    """False fits each row as a point of its own. True seeks steady stretches in any timed file."""
    stretches: Annotated[list[tuple[Number, Number]], Field(max_length=10_000)] = Field(default=[])
    """The start and end of each, in s from the first row, in place of those that are found."""

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if self.stretches and self.average is False:
            raise InputError("stretches are given, so leave this out", "average")
        last = None
        for i, (start, end) in sorted(enumerate(self.stretches), key=lambda pair: pair[1]):
            if not start < end:
                raise InputError("the start comes first, and before the end", f"stretches.{i}")
            if last is not None and start < last:
                raise InputError(f"overlaps the stretch that ends at {last:g} s", f"stretches.{i}")
            last = end
        return self


def _rows(given: Any, usual: ValidatorFunctionWrapHandler) -> Any:
    try:
        rows = usual(given)
    except ValidationError:
        raise InputError("must be a row's number, or the first and last as in [20, 35]") from None
    if isinstance(rows, tuple) and rows[0] > rows[1]:
        raise InputError("the first row comes first")
    return rows


def _rig(given: Any, _: Any) -> Any:
    """The errors of the form that was meant, where the union would give those of each."""
    if isinstance(given, NamedRig | None) or (isinstance(given, str) and 0 < len(given) <= 200):
        return given
    return NamedRig.model_validate(given.model_dump() if isinstance(given, BaseModel) else given)


Rows = Annotated[
    list[Annotated[_Row | tuple[_Row, _Row], WrapValidator(_rows)]],
    Field(max_length=10_000, fail_fast=True),
]


class CalibrationRequest(Model):
    """A network, the properties to fit, and how far each sensor can be trusted."""

    network: Network
    dataset: Annotated[str, Field(strict=True, min_length=1, max_length=80)] | None = None
    """The id of an uploaded measurement file. Only the service uses it."""
    table: ReadOptions = ReadOptions()
    """Corrections to the way in which the measurement file is read."""
    parameters: Annotated[
        list[Parameter], Field(min_length=1, max_length=MAX_PARAMETERS, fail_fast=True)
    ]
    sigma: Accuracies = Field(default={})
    """The scatter of one reading of each column, as a standard deviation, in SI units whatever the
    file's unit. That of a sensor which is left out is estimated, with a warning; a boundary column
    which is left out has none."""
    bias: Accuracies = omitted({})
    """The fixed error of any column, as a standard uncertainty: `absolute` is an offset, and
    `relative` a gain. Each is fitted, and the error bars allow for it."""
    rig: Annotated[Label | NamedRig | None, WrapValidator(_rig)] = omitted()
    """Supplies what `table`, `sigma` and `bias` leave out. The service also takes a saved rig's
    name or id, alone or as `{"id", "revision"}`, and puts a copy of that rig in its place."""
    network_name: Label | None = omitted()
    """What the result and its report call the network."""
    log: LogOptions = omitted(LogOptions())
    exclude_rows: Rows = omitted([])
    """Rows to leave out, as numbered in the file: each a number, or a first and a last."""
    predict: Annotated[list[Label], Field(max_length=MAX_PREDICTED)] = omitted([])
    """Readings to predict with error bars, for the network as drawn and in each of its `cases`.
    With cases and without this, they are the margins, temperatures and flows, up to the limit."""
    method: Method = "mulstreg"
    """`mulstreg` is our Gauss-Newton variant; `mulstreg-first-order` is MUlSTREG as published."""
    levels: Annotated[Count, Field(ge=1, le=5)] = 3
    """For both forms of MUlSTREG. Each level has a tenth of the operating points of the next."""
    coarse_variables: Annotated[bool, Field(strict=True)] = False
    """For both forms of MUlSTREG: on the coarsest level, like elements move together."""
    loss: Loss = "squares"
    """Any but `squares` gives less weight to readings that are far from the prediction."""
    loss_scale: Annotated[Number, Field(ge=0.5, le=100)] = 2.5
    """Where a robust loss starts to give less weight, in standard deviations."""
    max_passes: Annotated[Number, Field(ge=1, le=1e6)] | None = None
    """The most passes over the data that the method may spend. Without it, one to suit it."""
    seed: Seed = 0

    @model_validator(mode="after")
    def _check_whole(self) -> Self:
        check_parameters(self.network, self.parameters)
        return self

    def rig_reference(self) -> tuple[str, int | None] | None:
        """The name or id, and the revision, of a saved rig that is referred to and not given."""
        if (
            isinstance(self.rig, NamedRig)
            and not self.rig.model_fields_set & Rig.model_fields.keys()
        ):
            wanted = self.rig.id or self.rig.name
            return (wanted, self.rig.revision) if wanted else None
        return (self.rig, None) if isinstance(self.rig, str) else None


def check_parameters(
    network: Network, parameters: Sequence[Parameter], field: str = "parameters"
) -> None:
    """Refuse what the network lacks or does not accept. `field` is the list's name in errors."""
    if sum(len(members(parameter)) for parameter in parameters) > MAX_PROPERTIES:
        raise InputError(f"may act on at most {MAX_PROPERTIES:,} properties", field)
    elements: dict[str, BaseElement] = {each.id: each for each in network.elements}
    taken: dict[tuple[str, str], int] = {}
    labels: set[str] = set()
    for i, parameter in enumerate(parameters):
        for j, member in enumerate(members(parameter)):
            where = f"{field}.{i}." + ("element" if parameter.element else f"elements.{j}")
            if member not in elements:
                raise InputError(
                    f"there is no element '{member}'; {suggest(member, elements)}", where
                )
            if (member, parameter.name) in taken:
                raise InputError(
                    f"{member}.{parameter.name} is already in "
                    f"{field}.{taken[member, parameter.name]}; name it once",
                    where,
                )
            taken[member, parameter.name] = i
            _check_property(parameter, elements[member], f"{field}.{i}.name")
        _check_bounds(parameter, elements, f"{field}.{i}")
        if label(parameter) in labels:
            raise InputError(f"'{label(parameter)}' is in use already", f"{field}.{i}.label")
        labels.add(label(parameter))


def members(parameter: Parameter) -> list[str]:
    """The ids of the elements that a parameter acts on."""
    return parameter.elements or [parameter.element or ""]


def label(parameter: Parameter) -> str:
    """What messages and results call a parameter."""
    first, *others = members(parameter)
    group = f" and {len(others)} more" if others else " multiplier" if parameter.elements else ""
    return parameter.label or f"{first}.{parameter.name}{group}"


def accepted_range(parameter: Parameter, elements: dict[str, BaseElement]) -> tuple[float, float]:
    """The values of a parameter that all its elements accept."""
    if parameter.element is not None:
        return elements[parameter.element].limits(parameter.name)
    spans = []
    for member in members(parameter):
        value = elements[member].properties()[parameter.name]
        spans.append(sorted(limit / value for limit in elements[member].limits(parameter.name)))
    return max(low for low, _ in spans), min(high for _, high in spans)


def _check_property(parameter: Parameter, element: BaseElement, field: str) -> None:
    properties = element.properties()
    if parameter.name not in properties:
        raise InputError(
            f"element '{element.id}' has no number '{parameter.name}' in use; "
            + suggest(parameter.name, properties),
            field,
        )
    if parameter.elements and properties[parameter.name] == 0:
        raise InputError(
            f"{element.id}.{parameter.name} is 0, which a multiplier cannot change; "
            "give it a value in the network, or fit it on its own",
            field,
        )


def _check_bounds(parameter: Parameter, elements: dict[str, BaseElement], field: str) -> None:
    low, high = accepted_range(parameter, elements)
    units = "those of the multiplier" if parameter.elements else "in SI units"
    message = f"{label(parameter)} can only be from {low:g} to {high:g}; values are {units}"
    if parameter.bounds and not max(low, parameter.bounds[0]) < min(high, parameter.bounds[1]):
        raise InputError(message, f"{field}.bounds")
    if parameter.prior and parameter.prior.mean and not low <= parameter.prior.mean <= high:
        raise InputError(message, f"{field}.prior.mean")
