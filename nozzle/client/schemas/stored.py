"""What is stored besides jobs: data sets, solutions and saved inputs."""

from datetime import datetime

from nozzle._schema import Result
from nozzle.client.schemas.common import Cell


class Stored(Result):
    id: str
    name: str | None
    key: str | None
    """The name of the API key that stored it."""
    created_at: datetime


class Dataset(Stored):
    """A measurement file, kept byte for byte."""

    size: int
    """In bytes."""
    sha256: str
    rows: int
    """Below the header."""
    columns: list[str]
    """The headers, as written."""


class Solution(Stored):
    version: str
    """Of the program that computed it."""


class SolutionSummary(Solution):
    """A stored simulation or flow, by its chief figures."""

    summary: dict[str, Cell]


class SavedSummary(Stored):
    """One revision of a saved design or network, without its content."""

    name: str
    note: str
    revision: int
    """Counted from 1."""
    updated_at: datetime
    """When this revision was saved."""
