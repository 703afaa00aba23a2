"""What a header says of its unit. `rest` is the header without the known name in it, if any."""

import re

from nozzle.tables.cells import is_missing
from nozzle.tables.headers import pieces
from nozzle.tables.units import is_unit, is_unit_of, parse_unit

_DATUM = re.compile(r"g|a|gau?ge|abs(olute?)?\.?|rel(ative?)?\.?", re.IGNORECASE)
_SIGNAL = re.compile(r"m?V|mA|(?i:volts?|vdc|counts|raw)")
_GAP = re.compile(r"[ _,./:-]+")
JOINT = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=\d)(?=[A-Za-z])")
"""Between words that run together, as in `FeedPressureKPa` and `P1psig`."""
_ALSO_WORDS = ("in", "min", "mb", "atm")


def in_brackets(rest: str, quantity: str, stated_elsewhere: bool) -> list[str]:
    """The units in brackets. Anything else there is refused as one, unless it is plainly none."""
    inside = [text for text in pieces(rest)[0] if text]
    if units := [text for text in inside if is_unit_of(text, quantity)]:
        return units
    others = [text for text in inside if not (text.isdigit() or _DATUM.fullmatch(text))]
    others = [text for text in others if not is_missing(text) and f"<{text}>" not in rest[:-1]]
    last = others[-1] if others else ""
    if last and (is_unit(last) or _SIGNAL.fullmatch(last) or "/" in last or f"[{last}]" in rest):
        return [last]
    return [last] if last and not stated_elsewhere and not in_words(rest, quantity)[0] else []


def in_words(rest: str, quantity: str) -> tuple[str | None, bool]:
    """The unit among the words of a tag, and whether it is surely meant as one.

    It is in `FT12_kg_s`, `p / bar` and `PT1_psig_avg`. It may not be in `bar_inlet` and `CrossBar`,
    nor in `TC_K`, where K is the thermocouple's type.
    """
    text = " ".join(pieces(rest)[1])[-100:]
    gaps = [gap.span() for gap in _GAP.finditer(text)]
    joints = [joint.start() for joint in JOINT.finditer(text)]
    # The Pa of kPa is no word.
    joints = [
        at for at in joints if text[at - 1 : at + 2].lower() not in ("kpa", "mpa", "hpa", "mba")
    ]
    ends = sorted({len(text), *(end for end, _ in gaps), *joints}, reverse=True)
    for starts, sure in (([start for _, start in gaps], True), ([0, *joints], False)):
        # The longest first, so that `bar_g` is not `bar`, nor `kg/s` seconds.
        for start, end in ((s, e) for s in starts for e in ends if 0 < e - s < 20):
            word = text[start:end]
            weak = len(word) == 1 or word.lower() in _ALSO_WORDS
            if (weak and end < len(text)) or (not start and len(word) < 3):
                continue
            if is_unit_of(word, quantity):
                return word, sure and len(word) > 1 and end not in joints
    return None, False


def refuse_foreign(rest: str, quantity: str) -> None:
    """A tag that ends in the unit of another quantity, or of a raw signal, is not in SI."""
    *others, last = re.split(r"[ _]+", rest)
    kinds = ("pressure", "temperature", "mass_flow")
    foreign = len(last) > 2 and any(is_unit_of(last, kind) for kind in kinds)
    if others and (foreign or _SIGNAL.fullmatch(last)):
        parse_unit(last, quantity)
