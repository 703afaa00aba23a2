"""A column's unit, from wherever the file states it.

The header, a row of units and a column of units beside the values are statements, and must agree.
Only where there is none are the cells, a list of the channels and the titles looked into.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from nozzle._errors import InputError
from nozzle._schema import Notice
from nozzle.tables.cells import is_missing, is_number, quoted, tidy
from nozzle.tables.headers import key, split_unit
from nozzle.tables.layout.body import Layout
from nozzle.tables.layout.header import UNITS_LABEL, bare
from nozzle.tables.meaning.header_units import JOINT, in_brackets, in_words, refuse_foreign
from nozzle.tables.units import (
    Unit,
    is_unit,
    is_unit_of,
    parse_unit,
    split_amount,
    volume_flow,
)

_LETTERS = r"(?<![^\W\d_])(?:{})(?![^\W_])"
_GAUGE = re.compile(
    _LETTERS.format("gauge|gage|rel|relative?|überdruck|relativdruck") + r"|[\[(]g[\])]",
    re.IGNORECASE,
)
_ABSOLUTE = re.compile(
    _LETTERS.format("abs|absolute?|absolutdruck") + r"|[\[(]a[\])]", re.IGNORECASE
)
_INSTRUMENT = re.compile(r"(pressure|strain|dial|bourdon)[ _]gau?ge|gau?ge[ _#]*\d", re.IGNORECASE)
_WORDS = {"pressure": "press|druck|drücke", "temperature": "temp", "mass_flow": "flow|strom"}
_WORDS["pressure_difference"] = _WORDS["pressure"]
_SEPARATOR = re.compile(r"[|,;:=\[\]()<>#\"]| in | and | are |\. |\.$", re.IGNORECASE)


@dataclass(frozen=True)
class StatedUnit:
    quantity: str = ""
    spelling: str | None = None
    unit: Unit = Unit()  # noqa: RUF009 (frozen)
    standard_volume: bool = False
    """Whether `unit` leads to standard m3/s, and not yet to kg/s."""
    fault: str | None = None
    notices: tuple[Notice, ...] = ()


class UnitFinder:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._first = layout.sheet.texts(layout.rows[0]) if layout.rows else []

    def find(self, index: int, rest: str, quantity: str, given: str | None) -> StatedUnit:
        """`rest` is the header without a known name. With no `quantity`, nothing is checked."""
        under = self._layout.units[index] or None
        if not quantity:
            written = split_unit(rest)[1] or in_words(rest, "time")[0]
            return StatedUnit(spelling=given or written or under)
        found = StatedUnit(quantity, given)
        try:
            if not given:
                found = self._in_file(index, rest, quantity, under)
            unit, volume = _parse(found.spelling, quantity)
            if quantity == "pressure" and not (given and (unit.gauge or unit.absolute)):
                unit = self._with_datum(index, rest, unit)
        except InputError as error:
            spelling = found.spelling or split_unit(rest)[1] or under
            return replace(found, spelling=spelling, fault=error.message)
        return replace(found, unit=unit, standard_volume=volume)

    def _in_file(self, index: int, rest: str, quantity: str, under: str | None) -> StatedUnit:
        beside = self._beside(index)
        brackets = in_brackets(rest, quantity, bool(under or beside))
        word, sure = in_words(rest, quantity)
        places: dict[str, Sequence[str | None]] = {
            "the header": [*brackets, word if sure else None],
            "the row of units": [under],
            "the next column": [beside],
        }
        stated = [(where, text) for where, texts in places.items() for text in texts if text]
        if stated:
            return StatedUnit(quantity, _agreed(stated, quantity))
        if index < len(self._first) and (amount := split_amount(self._first[index])):
            return StatedUnit(quantity, amount[1])
        if remark := self._in_remarks(index, quantity):
            where, spelling = remark
        elif word:
            where, spelling = "its name", word
        else:
            refuse_foreign(rest, quantity)
            return StatedUnit(quantity)
        header = quoted(self._layout.header.names[index])
        message = f"{header} was read in {spelling}, as {where} suggests. If not, state its unit."
        return StatedUnit(
            quantity, spelling, notices=(Notice(code="unit_inferred", message=message),)
        )

    def _beside(self, index: int) -> str | None:
        """From a column of units to the right of the values, as hand-held loggers write it."""
        names, at = self._layout.header.names, index + 1
        if at >= min(len(names), len(self._first)) or not is_unit(bare(self._first[at])):
            return None
        if names[at] and not any(map(UNITS_LABEL.fullmatch, re.split(r"[ _.\d]+", names[at]))):
            return None
        cells = self._layout.sheet.column(self._layout.rows, at)
        units = [unit for cell in dict.fromkeys(cells) if not is_missing(unit := bare(tidy(cell)))]
        if others := [unit for unit in units if unit != units[0] and is_unit(unit)]:
            raise InputError(
                f"the next column says both {quoted(units[0])} and {quoted(others[0])}; "
                "log in one unit"
            )
        return units[0]

    @cached_property
    def _remarks(self) -> list[tuple[str, str, list[str], list[str]]]:
        """Each remark that has units standing alone: its place, line, parts and those units."""
        found = []
        for where, line in (*self._layout.remarks, *self._layout.legend):
            line = re.sub(r" ?\((g|a|abs|gauge)\)", r" \1", line)
            parts = [part.strip() for part in _SEPARATOR.split(line)]
            if units := [part for part in parts if len(part) < 20 and is_unit(part)]:
                found.append((where, line, parts, units))
        return found

    @cached_property
    def _by_channel(self) -> dict[str, list[tuple[str, str, list[str]]]]:
        found = defaultdict(list)
        for where, line, parts, units in self._remarks:
            for name in {key(part) for part in parts[:4] if part}:
                found[name].append((where, line, units))
        return found

    def _about_channel(self, index: int) -> list[tuple[str, str, list[str]]]:
        return self._by_channel.get(key(split_unit(self._layout.header.names[index])[0]), [])

    def _in_remarks(self, index: int, quantity: str) -> tuple[str, str] | None:
        """From the channel's row in a list of them, or else a title such as `Pressures in kPa`."""
        general = [
            (where, line, units)
            for where, line, parts, units in self._remarks
            if re.search(
                rf"\bunits?\b|einheit|{_WORDS.get(quantity, '$^')}",
                line,
                re.IGNORECASE,
            )
            and not any(map(is_number, parts))
            and not re.search("amb|baro|atmos", line, re.IGNORECASE)
            and " of the sheet " not in where
        ]
        for remarks in (self._about_channel(index), general):
            fitting = [(w, u) for w, _, units in remarks for u in units if is_unit_of(u, quantity)]
            if len({_parse(unit, quantity) for _, unit in fitting}) > 1:
                spellings = " and ".join(dict.fromkeys(quoted(unit) for _, unit in fitting[:5]))
                raise InputError(f"{fitting[0][0]} and after speak of {spellings}; state its unit")
            if fitting:
                return fitting[0]
        return None

    def _with_datum(self, index: int, rest: str, unit: Unit) -> Unit:
        """The unit as a gauge one, if anything that the file says of this column calls it so."""
        texts = [JOINT.sub(" ", rest), self._layout.units[index]]
        texts += [cells[index] for cells in self._layout.about if index < len(cells)]
        texts += [line for _, line, _ in self._about_channel(index)]
        gauge = [text for text in texts if _GAUGE.search(text)]
        gauge += [
            text
            for text in in_brackets(rest, "pressure", True) + texts[1:2]
            if _is_gauge_unit(text)
        ]
        if not gauge or unit.gauge:
            return unit
        if all(map(_INSTRUMENT.search, gauge)):
            if unit.absolute or any(map(_ABSOLUTE.search, texts)):
                return unit
            raise InputError(
                f"the word gauge in {quoted(gauge[0])} may mean the instrument, or a gauge "
                "pressure; give a unit that tells, such as barg or bara"
            )
        if unit.absolute or any(map(_ABSOLUTE.search, texts)):
            raise InputError(
                "it is called both gauge and absolute; give a unit such as barg or bara"
            )
        return replace(unit, gauge=True)


def _agreed(stated: list[tuple[str, str]], quantity: str) -> str:
    """Of statements of one unit, each with its place, the one that also says gauge or absolute."""
    sizes, datums = set(), {}
    for where, text in stated:
        unit, volume = _parse(text, quantity)
        sizes.add((unit.scale, unit.offset, volume))
        if len(sizes) > 1:
            raise InputError(f"{where} says {quoted(text)}; say which is right")
        if unit.gauge or unit.absolute:
            datums[unit.gauge] = text
    if len(datums) > 1:
        raise InputError("it is called both gauge and absolute; say which is right")
    return next(iter(datums.values()), stated[0][1])


def _is_gauge_unit(text: str) -> bool:
    return (
        is_unit_of(text, "pressure")
        and text[-1:] not in "dD"
        and parse_unit(text, "pressure").gauge
    )


def _parse(spelling: str | None, quantity: str) -> tuple[Unit, bool]:
    """The unit, and whether it is one of standard volume flow."""
    if spelling is None:
        return Unit(), False
    if quantity != "mass_flow" or not (volume := volume_flow(spelling)):
        return parse_unit(spelling, quantity), False
    if not volume[1]:
        raise InputError(
            f"{quoted(spelling)} is not a unit of mass flow, and a volume flow needs a reference "
            "density; if it is at standard conditions, give a unit such as Nm3/h or slpm"
        )
    return Unit(volume[0]), True
