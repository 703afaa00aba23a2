"""What stays the same from one test on a rig to the next: its tags, units and accuracies."""

from typing import Annotated, Any, Self

from pydantic import Field, WrapValidator, model_validator

from nozzle._errors import InputError
from nozzle._schema import Count, Model, Number
from nozzle.tables import ReadOptions

MAX_SENSORS = 2000

Positive = Annotated[Number, Field(ge=1e-30, le=1e30)]
Label = Annotated[str, Field(strict=True, min_length=1, max_length=200)]


class Accuracy(Model):
    """A standard deviation, as an amount, a share of the reading, or both."""

    absolute: Positive | None = None
    """In SI units: Pa, K or kg/s."""
    relative: Annotated[Number, Field(ge=1e-12)] | None = None
    """As a fraction of the reading: 0.01 is 1 %."""

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if self.absolute is None and self.relative is None:
            raise InputError("give absolute, relative or both", "absolute")
        if self.relative is not None and self.relative > 0.2:
            raise InputError(
                f"must be at most 0.2; it is a fraction, so {self.relative:g} % is "
                f"{self.relative / 100:g}",
                "relative",
            )
        return self


def _accuracy(given: Any, _: Any) -> float | Accuracy:
    """One error for a bad value, where the union would give one for each of its forms."""
    if isinstance(given, dict | Accuracy):
        return Accuracy.model_validate(given)
    if isinstance(given, bool) or not isinstance(given, int | float) or not 1e-30 <= given <= 1e30:
        raise InputError('must be a positive number in SI units, or such as {"relative": 0.01}')
    return float(given)


Accuracies = Annotated[
    dict[Label, Annotated[Number | Accuracy, WrapValidator(_accuracy)]],
    Field(max_length=MAX_SENSORS),
]


class Rig(Model):
    """How a rig's files are read, and how far each of its instruments can be trusted."""

    table: ReadOptions = ReadOptions()
    """The mapping of its tags, their units, and the form of its files."""
    sigma: Accuracies = Field(default={})
    """The scatter of one reading, by column."""
    bias: Accuracies = Field(default={})
    """The fixed error, as a standard uncertainty, by column."""


class NamedRig(Rig):
    """A rig as a calibration takes it. What the service answers for a saved one will do."""

    name: Label | None = None
    id: Label | None = None
    """Of the saved rig that this is a copy of."""
    revision: Annotated[Count, Field(ge=1)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _without_the_stores_fields(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        stored = ("note", "key", "created_at", "updated_at")
        return {name: value for name, value in data.items() if name not in stored}
