"""Names, pages and problem documents."""

import re
from typing import Annotated, Generic, TypeVar

from pydantic import AfterValidator, Field, StringConstraints

from nozzle import InputError
from nozzle._schema import Result

MAX_NAME = 200

# PostgreSQL stores no NUL, UTF-8 has no lone surrogate, and xlsx takes no control character.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")


def _printable(text: str) -> str:
    if found := _UNPRINTABLE.search(text):
        raise InputError(f"holds the control character U+{ord(found[0]):04X}; remove it")
    return text


Name = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=MAX_NAME),
    AfterValidator(_printable),
]
Text = Annotated[str, StringConstraints(max_length=4000), AfterValidator(_printable)]
Cell = bool | int | float | str | None

Item = TypeVar("Item")


# Each parametrized copy has no source, and looking for its docstrings is slow.
class Page(Result, Generic[Item], use_attribute_docstrings=False):
    """Part of a list, newest first."""

    items: list[Item]
    next_cursor: str | None = Field(description="The next page's `cursor`. None on the last.")


class FieldError(Result):
    """One fault in a request."""

    field: str | None = None
    """The dotted path in the body, or the name of a query parameter or header."""
    message: str
    row: int | None = None
    """In a batch: the row of the spreadsheet, or the place in the list counted from 1."""

    def __str__(self) -> str:
        parts = (f"row {self.row}" if self.row else None, self.field, self.message)
        return ": ".join(filter(None, parts))


class Problem(Result):
    """Why a request failed, after RFC 9457."""

    type: str = "about:blank"
    title: str
    status: int
    detail: str
    """The cause and the remedy."""
    errors: list[FieldError] = []  # noqa: RUF012 - pydantic copies defaults
