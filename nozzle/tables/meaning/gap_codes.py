"""The numbers that loggers write for "no reading"."""

import numpy as np

from nozzle._schema import Notice
from nozzle.tables.cells import quoted
from nozzle.tables.formats.sheet import Floats
from nozzle.tables.meaning.columns import Column

_OVERLOAD = 1e30
"""Instruments write 9.9e37, or the largest number that they can hold."""
_NINES = [10.0**digits - less for digits in range(3, 7) for less in (1, 0.1, 0.01)]
_ENDS_OF_RANGE = [999.25, 3276.7, 3276.8, 6999, 7999, 8888, 32767, 32768, 65535, 2**31 - 1, 2**31]
_CODES = np.sort([-99, -99.9, -99.99, *np.outer((1, -1), _NINES + _ENDS_OF_RANGE).flat])
_APART = 5
"""A code is this many times beyond every other value of its column. Nearer, it may be a reading."""
_DOUBTFUL = 2


def drop_codes(columns: list[Column], values: Floats) -> list[Notice]:
    """Turn the codes in `values`, which are in the file's units, into gaps."""
    dropped, kept = [], []
    for column, readings in zip(columns, values, strict=True):
        readings[overloaded := np.abs(readings) >= _OVERLOAD] = np.nan
        dropped += [f"an overload in {quoted(column.header)}"] * bool(overloaded.any())
        if np.isnan(readings).all():
            continue
        # Single precision has rounded some.
        ends = np.array([[np.nanmin(readings)], [np.nanmax(readings)]])
        if not np.isclose(ends, _CODES, rtol=1e-7, atol=0).any():
            continue
        above = np.searchsorted(_CODES, readings - 1e-7 * np.abs(readings)).clip(0, len(_CODES) - 1)
        coded = np.isclose(readings, _CODES[above], rtol=1e-7, atol=0)
        others = readings[~coded & ~np.isnan(readings)]
        for code in np.unique(readings[coded]):
            reach = max((np.sign(code) * others).max(initial=0), 0)
            where = f"{code:g} in {quoted(column.header)}"
            # With nothing beside it, 99999 may well be a pressure.
            if abs(code) > _APART * reach and (len(others) or code < 0):
                readings[readings == code] = np.nan
                dropped.append(where)
            elif abs(code) > _DOUBTFUL * reach:
                kept.append(where)
    notices = []
    if dropped:
        message = (
            f"Taken as the logger's code for no reading, and skipped: {', '.join(dropped[:8])}."
        )
        notices.append(Notice(code="gap_codes", message=message))
    if kept:
        message = (
            f"Read as a value, but it may be a code for no reading: {', '.join(kept[:8])}. "
            "If it is, name it in the option `missing`."
        )
        notices.append(Notice(code="possible_gap_code", message=message))
    return notices
