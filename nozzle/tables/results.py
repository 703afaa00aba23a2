"""What is told about a file and how it was read. Rows and columns count from 1."""

from typing import Literal

from nozzle._schema import Notice, Result
from nozzle.tables.cells import Mark
from nozzle.tables.units import Quantity

Format = Literal["csv", "xlsx", "arrays", "xls", "ods", "tdms", "parquet"]


class _Facts(Result):
    format: Format
    """`csv` stands for text with any delimiter."""
    file: str | None = None
    """Its name, where it has one."""
    sha256: str | None = None
    """Of its bytes."""
    encoding: str | None
    delimiter: str | None
    sheets: list[str]
    """A workbook's visible worksheets, or the groups of a TDMS file."""
    sheet: str | None
    """The one that was read."""
    header_row: int
    """0 if there is none. The columns are then called #1, #2 and so on."""
    rows: int
    """How many rows hold data."""


class TableSummary(_Facts):
    """A table, before anything is known of what it should hold."""

    columns: list[str]
    """The headers, as the file has them."""


class ColumnReading(Result):
    """How one column was read."""

    number: int
    header: str
    """As the file has it."""
    examples: list[str]
    """Its first cells, as the file has them."""
    name: str | None = None
    """What it was taken to hold. None if it is unused."""
    suggestion: str | None = None
    """For an unused column, a name that its header nearly matches."""
    quantity: Quantity | None = None
    unit: str | None = None
    """As the file or the options spell it. None where neither gives one: it is then SI."""
    gauge: bool = False
    """Whether the ambient pressure was added."""
    count: int = 0
    """How many values were read."""
    missing: int = 0
    """How many cells were gaps or overloads, and so skipped."""
    minimum: float | None = None
    """In SI."""
    maximum: float | None = None
    """In SI."""
    error: str | None = None
    """Why it cannot be read. Only a preview has this."""


class TableReading(_Facts):
    """How a measurement file was read."""

    decimal: Mark
    ambient_pressure: float | None
    """What was added to gauge pressures, in Pa: the mean, if a column gave it."""
    columns: list[ColumnReading]
    unused: list[str]
    """The headers of the columns that were not read."""
    skipped: int
    """How many readings were gaps or overloads."""
    time_column: int | None = None
    """The number of the column that gives each row's time."""
    duration: float | None = None
    """From the earliest row to the latest, in s."""
    warnings: list[Notice]
    errors: list[str]
    """All that stops the file from being used. Only a preview has any."""
