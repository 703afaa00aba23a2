"""Single cells that a person typed, each read by itself."""

from nozzle._errors import InputError
from nozzle.tables.cells import OTHER_MARK, Cell, Percent, quoted, tidy, to_number
from nozzle.tables.meaning.numbers import ambiguity
from nozzle.tables.units import parse_unit, quantity_of, split_amount

_FLAGS = dict.fromkeys(("true", "yes", "y", "on", "x", "1", "wahr", "vrai"), True) | dict.fromkeys(
    ("false", "no", "n", "off", "0", "falsch", "faux"), False
)


def read_flag(cell: Cell) -> bool:
    if (flag := _FLAGS.get(tidy(cell).casefold())) is None:
        raise InputError(f"{quoted(cell)} is neither yes nor no")
    return flag


def read_typed(cell: Cell, si: str, unit: str | None, *, mark_known: bool = False) -> float:
    """A number in the SI unit `si`, from one in its own unit or else in its column's `unit`.

    With `mark_known`, a point or a comma is the decimal mark and never parts thousands.
    """
    if isinstance(cell, Percent):
        cell, unit = 100 * cell, "%"
    elif isinstance(cell, str):
        text, unit = split_amount(tidy(cell)) or (tidy(cell), unit)
        text = text.replace(",", ".") if mark_known else text
        marks = "." if mark_known else OTHER_MARK
        values = {
            value
            for mark in OTHER_MARK
            if mark in marks and (value := to_number(text, mark)) is not None
        }
        if len(values) != 1:
            raise InputError(ambiguity(text) if values else f"{quoted(cell)} is not a number")
        cell = values.pop()
    if unit is None or unit == si:
        return cell
    if (quantity := quantity_of(si)) is None:
        raise InputError(f"give it in {si}, and not in {quoted(unit)}")
    if (found := parse_unit(unit, quantity)).gauge:
        raise InputError(f"{quoted(unit)} is a gauge pressure; make it absolute")
    return float(f"{cell * found.scale + found.offset:.14g}")
