"""Telling the user how each column was read."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from nozzle._errors import InputError
from nozzle._schema import Notice
from nozzle.tables.cells import quoted, tidy
from nozzle.tables.formats.sheet import Floats
from nozzle.tables.headers import Names
from nozzle.tables.layout.body import Layout
from nozzle.tables.meaning.columns import Column
from nozzle.tables.options import AMBIENT
from nozzle.tables.results import ColumnReading
from nozzle.tables.units import UNITS, Quantity

_MAX_SUGGESTIONS = 200


def describe_columns(
    layout: Layout,
    columns: list[Column],
    rows: list[int],
    values: Floats,
    names: Names,
    quantities: Mapping[str, Quantity],
) -> list[ColumnReading]:
    """`values` has a row for each column that has a name. Empty columns are left out."""
    first_rows = [layout.sheet.cells(row) for row in rows[:3]]
    taken = {AMBIENT, *(column.name for column in columns if column.name)}
    each = iter(values)
    readings, tries = [], 0
    for column in columns:
        at = column.index
        examples = [tidy(cells[at])[:60] if at < len(cells) else "" for cells in first_rows]
        found: dict[str, Any] = {}
        if column.name:
            found = {"quantity": quantities[column.name], "gauge": column.unit.gauge}
            its_values = next(each)
            if not column.error:
                found |= _statistics(its_values)
        elif not column.header and not any(examples):
            continue
        elif not column.left_out and (tries := tries + 1) <= _MAX_SUGGESTIONS:
            found = {"suggestion": names.nearest(column.header, taken)}
        readings.append(
            ColumnReading(
                number=at + 1,
                header=column.header[:300],
                examples=examples,
                name=column.name,
                unit=column.spelling,
                error=column.error.message if column.error else None,
                **found,
            )
        )
    return readings


def _statistics(values: Floats) -> dict[str, Any]:
    present = values[~np.isnan(values)]
    counts = {"count": len(present), "missing": len(values) - len(present)}
    return counts | ({"minimum": present.min(), "maximum": present.max()} if len(present) else {})


def _some(items: Iterable[str]) -> str:
    texts = list(items)
    return ", ".join(texts[:8]) + (f" and {len(texts) - 8} more" if len(texts) > 8 else "")


def _label(column: ColumnReading) -> str:
    return quoted(column.header) if column.header else f"column {column.number}"


def notices_about(columns: list[ColumnReading], time_column: int | None) -> list[Notice]:
    columns = [column for column in columns if column.number != time_column]
    notices = [
        Notice(
            code="near_miss",
            message=f"Column {column.number}, {_label(column)}, was not used. "
            f"Did you mean '{column.suggestion}'?",
        )
        for column in columns
        if column.suggestion
    ][:20]
    if unused := [_label(c) for c in columns if not c.name and not c.suggestion]:
        message = f"Columns that were not used: {_some(unused)}."
        notices.append(Notice(code="unused_columns", message=message))
    if gaps := [column for column in columns if column.missing]:
        total = sum(column.missing for column in gaps)
        where = _some(f"{column.missing:,} in {_label(column)}" for column in gaps)
        message = f"Gaps and overloads were skipped, {total:,} in all: {where}."
        notices.append(Notice(code="skipped_readings", message=message))
    # Among columns in bar and degC, one with no unit is more likely an oversight than SI.
    measured = [(c, UNITS[c.quantity][0]) for c in columns if c.quantity not in (None, "number")]
    if any(column.unit not in (None, si) for column, si in measured) and (
        bare := [f"{_label(column)} in {si}" for column, si in measured if column.unit is None]
    ):
        message = f"With no unit stated, these were read: {_some(bare)}."
        notices.append(Notice(code="unit_assumed", message=message))
    return notices


def nothing_matches(
    layout: Layout, columns: list[ColumnReading], known: Iterable[str]
) -> InputError:
    hint = f"rename or map the columns to names such as {_some(list(known)[:3])}"
    for column in columns:
        if column.suggestion:
            hint = f"for {_label(column)}, did you mean '{column.suggestion}'?"
            break
    if layout.header.made_up:
        return InputError(
            "no header was found; put a row of column names above the numbers, or map each "
            f'column by its number, as in "#1": "{next(iter(known), "")}"',
            "table.columns",
        )
    headers = _some(map(_label, columns))
    return InputError(
        f"no column in row {layout.header.row + 1} has a known name: {headers}; {hint}",
        "table.columns",
    )
