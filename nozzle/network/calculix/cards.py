"""A deck's text as cards: a keyword with its parameters, and the lines of data under it."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from nozzle._errors import InputError
from nozzle.tables.cells import quoted
from nozzle.tables.formats.decoding import decode

MAX_DECK_BYTES = 20_000_000
"""With all that it includes."""
_MAX_DEPTH = 10
_MAX_INCLUDES = 1000

Include = Callable[[str], bytes]
"""The content of a file that a deck names. It raises InputError if there is none."""

_NUMBER = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+))(?:[ED]([-+]?\d+)|([-+]\d+))?")


@dataclass(frozen=True, slots=True)
class Line:
    file: str
    number: int
    text: str
    """In upper case and without blanks, as CalculiX sees it."""

    @property
    def place(self) -> str:
        return f"line {self.number}" + (f" of {quoted(self.file)}" if self.file else "")

    @property
    def fields(self) -> list[str]:
        return self.text.removesuffix(",").split(",")

    def refuse(self, message: str) -> InputError:
        return InputError(f"{self.place}: {message}")

    def real(self, text: str) -> float:
        """As Fortran reads it: 1.D-4 is a number, and an empty field is zero."""
        match = _NUMBER.fullmatch(text[:60] or "0")
        value = float(f"{match[1]}e{match[2] or match[3] or 0}") if match else math.nan
        if not math.isfinite(value):
            raise self.refuse(f"{quoted(text)} is not a number")
        return value

    def reals(self) -> list[float]:
        return [self.real(text) for text in self.fields]

    def whole(self, text: str) -> int:
        if not re.fullmatch(r"\+?[0-9]{0,10}", text):
            raise self.refuse(f"{quoted(text)} is not a whole number")
        return int(text.lstrip("+") or 0)


@dataclass
class Card:
    line: Line
    keyword: str
    """As `Line.text` has it, without its star."""
    parameters: dict[str, str]
    written: list[str]
    """The keyword and each parameter as the deck spells them, for messages."""
    data: list[Line] = field(default_factory=list)

    @property
    def title(self) -> str:
        return self.written[0][:60]

    def spelling(self, name: str) -> str:
        """A parameter's value with its blanks and its letter case."""
        pairs = (part.partition("=") for part in self.written[1:])
        return next((value.strip() for key, _, value in pairs if _plain(key) == name), "")

    def need(self, name: str) -> str:
        if not self.parameters.get(name):
            raise self.line.refuse(f"{self.title} needs the parameter {name}")
        return self.parameters[name]


def read_cards(data: bytes, include: Include) -> list[Card]:
    cards: list[Card] = []
    for item in _Reader(include).items(data, ()):
        if isinstance(item, Card):
            cards.append(item)
        elif cards:
            cards[-1].data.append(item)
    return cards


def _plain(text: str) -> str:
    return "".join(text.split()).upper()


class _Reader:
    def __init__(self, include: Include) -> None:
        self._include = include
        self._size = self._files = 0

    def items(self, data: bytes, path: tuple[str, ...]) -> Iterator[Card | Line]:
        """`path` has the names of the included files that are being read."""
        self._size += len(data)
        if self._size > MAX_DECK_BYTES:
            raise InputError(
                f"the deck is larger than the limit of {MAX_DECK_BYTES // 10**6} MB, with what it "
                "includes; leave out the mesh of any solid"
            )
        for number, written in enumerate(re.split(r"\r\r\n|\r\n?|\n", decode(data)[0]), 1):
            if not (text := _plain(written)) or text.startswith("**"):
                continue
            line = Line(path[-1] if path else "", number, text)
            if not text.startswith("*"):
                yield line
                continue
            keyword, *others = text[1:].split(",")
            parameters = dict(other.partition("=")[::2] for other in others if other)
            card = Card(line, keyword, parameters, [p.strip() for p in written.split(",")])
            yield from self._included(card, path) if keyword == "INCLUDE" else [card]

    def _included(self, card: Card, path: tuple[str, ...]) -> Iterator[Card | Line]:
        card.need("INPUT")
        name = card.spelling("INPUT").strip("\"'")
        self._files += 1
        if name in path or len(path) == _MAX_DEPTH or self._files > _MAX_INCLUDES:
            raise card.line.refuse(
                f"{quoted(name)} includes itself, or passes the limit of {_MAX_DEPTH} levels and "
                f"{_MAX_INCLUDES:,} files"
            )
        try:
            data = self._include(name)
        except InputError as error:
            raise card.line.refuse(f"*INCLUDE of {quoted(name)}: {error.message}") from None
        yield from self.items(data, (*path, name))
