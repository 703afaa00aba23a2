"""What a user can say about a file that the file does not say itself."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from nozzle._errors import InputError
from nozzle._schema import Count, Model, Number, omitted
from nozzle.tables.cells import Mark
from nozzle.tables.formats.decoding import check_encoding
from nozzle.tables.limits import MAX_COLUMNS, MAX_ROWS

AMBIENT = "ambient_pressure"
TIME = "time"
AMBIENT_RANGE = (3e4, 2e5)

_Text = Annotated[str, Field(max_length=300)]


def check_ambient(pressure: float) -> float:
    low, high = AMBIENT_RANGE
    if not low <= pressure <= high:
        raise InputError(
            f"an ambient pressure of {pressure:g} Pa is outside the range of {low:g} to {high:g} "
            "Pa; it is absolute, and 1.013 bar is 101300 Pa"
        )
    return pressure


class StandardConditions(Model):
    """The state of the gas to which a standard volume flow refers."""

    temperature: Annotated[Number, Field(ge=250, le=320)]
    """In K. Usual are 273.15, 288.15, 293.15 and 294.26 (70 degF)."""
    pressure: Annotated[Number, Field(ge=9e4, le=1.1e5)] = 101_325
    """In Pa."""


class ReadOptions(Model):
    """Corrections to how a file is read. What is left out is found from the file."""

    columns: dict[_Text, _Text | None] = Field(default={}, max_length=MAX_COLUMNS)
    """From a column's header, or its number as in `#3`, to the name of what it holds, such as
    `bleed.pressure`, `ambient_pressure` or `time`. Null leaves the column out."""
    units: dict[_Text, _Text] = Field(default={}, max_length=MAX_COLUMNS)
    """From a column's header, number or name to its unit, in place of the file's."""
    ambient_pressure: Annotated[Number, AfterValidator(check_ambient)] | None = None
    """What is added to gauge pressures, in Pa. It overrides an ambient stated in the file."""
    decimal: Mark | None = None
    """The decimal mark. The other mark then separates thousands."""
    delimiter: Literal[",", ";", "\t", "|", " "] | None = None
    """What stands between the cells of a text file."""
    encoding: Annotated[_Text, AfterValidator(check_encoding)] | None = None
    """Of a text file without a byte-order mark, such as `cp1251`."""
    sheet: _Text | None = None
    """The name of the worksheet."""
    header_row: Annotated[Count, Field(ge=1, le=MAX_ROWS)] | None = None
    """The number of the row that holds the columns' names, from 1."""
    missing: list[_Text] = Field(default=[], max_length=50)
    """More ways in which the rig writes "no reading", such as `1372` or `KAPUTT`."""
    standard_conditions: StandardConditions | None = omitted()
    """The reference of volume flows in Nm3/h, slpm or scfm. It overrides one in the file."""
