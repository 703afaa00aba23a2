"""What one cell holds, and how to point a user to it."""

import re
from typing import Literal

Cell = str | float
"""A number that the file stores as one, or text. An empty cell is ""."""


class Percent(float):
    """A fraction that a spreadsheet shows as a percentage: 0.05 for 5 %."""


Mark = Literal[".", ","]
OTHER_MARK: dict[Mark, Mark] = {".": ",", ",": "."}

_MISSING = re.compile(
    r"|[-+]?nan(\(ind\))?|n[./]?a\.?|null|none|missing|[-\u2013\u2014?*.]+"
    # A spreadsheet's errors, in its several languages, and Microsoft C's NaN.
    r"|#(n/?[abdv]|n\.a\.|н/д|saknas|[^\W\d][\w/¡¿]*[!?])|#[¡¿][\w/]+[!?]|-?1[.,]#(qnan|ind|inf)0*"
    # What instruments and historians write for an overload, an open circuit or a lost link.
    r"|[-+]?(inf(inity)?|\u221e|o\.?l\.?|ovl?d|ovf|ovr|(over|under)[ _-]?(load|range|flow)?)"
    r"|[+#<>]{2,}|nat|burn[ _-]?out|open([ _-]?(t/?c|circuit))?|out of range|[üu]berlauf"
    r"|err(or)?|fault|fail(ed)?|invalid|bad( input)?|no (data|value)|i/o timeout|comm fail",
    re.IGNORECASE,
)
_SPACE_GROUPS = re.compile(r"[-+]?\d{1,3}([ \xa0\u2009\u202f'\u2019]\d{3})+([.,]\d*)?")
# The typographer's minus, and the full-width forms of East Asian keyboards.
_PLAIN = {0x2212: "-", **{0xFEE0 + ord(sign): sign for sign in "0123456789+-.,"}}
_EXPONENT = r"([eEdD][-+]?\d{1,4})?"


def _spellings(mark: str, other: str) -> re.Pattern[str]:
    # Groups of two are the Indian way.
    grouped = rf"[1-9]\d{{0,2}}(?:[{other}]\d\d)*(?:[{other}]\d{{3}})+"
    return re.compile(
        rf"[-+]?(?:(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+){_EXPONENT}", re.ASCII
    )


_NUMBERS = {mark: _spellings(mark, other) for mark, other in OTHER_MARK.items()}


def tidy(cell: Cell) -> str:
    """The cell as text, without stray spaces or invisible characters."""
    if not isinstance(cell, str):
        return f"{100 * cell:.15g}%" if isinstance(cell, Percent) else f"{cell:.15g}"
    if not cell.isascii():
        cell = re.sub("[\u200b\u200e\u200f\u2060\ufeff]", "", cell)
    return " ".join(cell.split())


def is_missing(text: str) -> bool:
    """Whether tidy text stands for no value."""
    return bool(_MISSING.fullmatch(text))


def to_number(text: str, mark: Mark) -> float | None:
    """What tidy text is worth with this decimal mark; None if it is then no number."""
    if len(text) > 60:
        return None
    if not _NUMBERS[mark].fullmatch(text):
        # A spreadsheet's two ways to keep a number as text: '1.5 and ="1.5".
        text = text.removeprefix("'").removeprefix("=").strip('"').translate(_PLAIN)
        if _SPACE_GROUPS.fullmatch(text):
            text = re.sub(r"[^-+\d.,]", "", text)
        if not _NUMBERS[mark].fullmatch(text):
            return None
    return float(text.replace(OTHER_MARK[mark], "").replace(",", ".").lower().replace("d", "e"))


def is_number(cell: Cell) -> bool:
    """Whether the cell is a number with either decimal mark."""
    if not isinstance(cell, str):
        return True
    text = tidy(cell)
    return to_number(text, ".") is not None or to_number(text, ",") is not None


def is_word(cell: Cell) -> bool:
    """Whether the cell holds something that is neither a number nor a gap."""
    return not is_number(cell) and not is_missing(tidy(cell))


def quoted(cell: Cell) -> str:
    text = tidy(cell)
    return f"'{text[:60]}...'" if len(text) > 60 else f"'{text}'"


def place(row: int, column: int, header: str = "") -> str:
    """A cell's place as people count it, from indices that start at zero. Row -1 is no row."""
    where = f"row {row + 1}, " * (row >= 0) + f"column {column + 1}"
    return where + (f" ({quoted(header)})" if header else "")


def listed(rows: list[int]) -> str:
    """Some rows as people count them."""
    numbers = ", ".join(str(row + 1) for row in rows[:5])
    more = f" and {len(rows) - 5:,} more" if len(rows) > 5 else ""
    return f"row{'s' if len(rows) > 1 else ''} {numbers}{more}"
