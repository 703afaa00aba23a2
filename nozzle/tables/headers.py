"""From a header such as `Bleed.Pressure [bar]` to a known name and a unit."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from functools import cached_property

from nozzle.tables.cells import tidy
from nozzle.tables.units import is_unit

_BRACKETED = re.compile(r"(.*?) ?(?:\[(.*)\]|\((.*)\)|\{(.*)\}|<(.*)>)")
_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\}|<([^<>]*)>")
# What may stand beside a name without changing what the column holds.
_BESIDE_NAME = re.compile(r"(ch(annel)? ?)?\d*|g|a|gauge|gage|abs(olute)?\.?|rel\.?", re.IGNORECASE)
_DATUM_WORD = re.compile(r"[ _,]+(gauge|gage|abs|absolute)$", re.IGNORECASE)
_BEFORE_UNIT = re.compile(r" in | ?[/,] ?|[ _]")
_MAX_HEADER = 400
_MOST_COMPARED = 300


def key(name: str) -> str:
    """The name without what does not tell names apart: letter case, and spaces."""
    name = unicodedata.normalize("NFKC", tidy(name)).casefold()
    return re.sub(r" ?([._]) ?", r"\1", name).replace(" ", "_")


def split_unit(header: str) -> tuple[str, str | None]:
    """The name, and what stands in brackets after it."""
    if not (match := _BRACKETED.fullmatch(header[:_MAX_HEADER])):
        return header, None
    name, unit = match[1], match[match.lastindex or 0].strip()
    if both := _BRACKETED.fullmatch(name):
        # `p (gauge) [bar]` and `p [bar] (abs)`.
        other = both[both.lastindex or 0].strip()
        for joined in (f"{unit} {other}", f"{other} {unit}"):
            if re.search(r" (g|gauge|a|abs|absolute)$", joined, re.IGNORECASE) and is_unit(joined):
                return both[1], joined
    return name, unit or None


def pieces(header: str) -> tuple[list[str], list[str]]:
    """What stands in each pair of brackets, and what stands between them."""
    parts = _BRACKETS.split(header[:_MAX_HEADER])
    inside = [part.strip() for at, part in enumerate(parts) if at % 5 and part]
    return inside, [text for part in parts[::5] if (text := part.strip(" -:,"))]


class Names:
    """The names that a table's columns may have. Each spelling stands for one name."""

    def __init__(self, spellings: Mapping[str, str]) -> None:
        self._exact = dict(spellings)
        self._loose: dict[str, list[str]] = defaultdict(list)
        for spelling, name in spellings.items():
            if name not in self._loose[loose := key(spelling)]:
                self._loose[loose].append(name)

    def find(self, header: str) -> tuple[list[str], str | None]:
        """The names that fit (several where only letter case tells them apart), and the unit."""
        names, rest = self.split(header)
        return names, split_unit(rest)[1]

    def split(self, header: str) -> tuple[list[str], str]:
        """The names that fit, and the rest of the header: all of it, if none fits."""
        for name, rest in _readings(header[:_MAX_HEADER]):
            if name in self._exact:
                return [self._exact[name]], rest
            if names := self._loose.get(key(name)):
                return names, rest
        return [], header

    def nearest(self, header: str, taken: set[str]) -> str | None:
        """The name, not among the `taken` ones, that the header misses narrowly."""
        wanted = key(split_unit(header)[0])
        spellings: Iterable[str] = self._loose
        if len(self._loose) > _MOST_COMPARED:
            # Comparing in full is slow, so first keep those that share most of its rarer pieces.
            rare = sorted(filter(None, map(self._by_piece.get, _triples(wanted))), key=len)[:6]
            shared = Counter(loose for holders in rare for loose in holders[:1000])
            spellings = dict(shared.most_common(_MOST_COMPARED // 5))
        free = {loose: self._loose[loose][0] for loose in spellings}
        free = {loose: name for loose, name in free.items() if name not in taken}
        owner, _, quantity = wanted.rpartition(".")
        # `bleed.p` for `bleed.pressure`, and `Pressure bleed`.
        words = sorted(re.split(r"[._-]", wanted))
        for loose, name in free.items():
            if (owner and quantity and loose.startswith(wanted)) or (
                sorted(re.split(r"[._-]", loose)) == words
            ):
                return name
        close = get_close_matches(wanted, free, n=1, cutoff=0.8)
        return free[close[0]] if close else None

    @cached_property
    def _by_piece(self) -> dict[str, list[str]]:
        holders = defaultdict(list)
        for loose in self._loose:
            for piece in _triples(loose):
                holders[piece].append(loose)
        return holders


def _readings(header: str) -> Iterator[tuple[str, str]]:
    """Each part of a header that may be its name, with the rest."""
    yield header, ""
    bare = split_unit(header)[0]
    yield bare, header[len(bare) :].strip()
    for gap in list(_BEFORE_UNIT.finditer(header))[-6:]:
        if is_unit(rest := header[gap.end() :]):
            yield header[: gap.start()], f"[{rest}]"
    if datum := _DATUM_WORD.search(bare):
        yield bare[: datum.start()], f"({datum[1]}){header[len(bare) :]}"
    # `101 <name> (C)` and `101 (C)- name`, as data loggers have it.
    parts = [part for some in pieces(header) for part in some]
    others = [part for part in parts if not _BESIDE_NAME.fullmatch(part) and not is_unit(part)]
    if len(others) == 1 < len(parts):
        yield others[0], " ".join(f"[{part}]" for part in parts if part != others[0])


def _triples(name: str) -> list[str]:
    return list(dict.fromkeys(name[i : i + 3] for i in range(len(name) - 2)))
