"""Request files, as editors and shells save them."""

import json
import re
from typing import Any

import numpy as np

from nozzle._errors import InputError
from nozzle.tables.cells import quoted
from nozzle.tables.formats.decoding import decode
from nozzle.tables.limits import Source, load

MAX_NESTING = 64

_STRING = re.compile(r'"(?:[^"\\]|\\.)*+"?', re.DOTALL)
_HINTS = (
    (r",\s*\0[\]}]|\0,\s*[\]}]", "delete the comma after the last entry"),
    (r"\0(//|/\*|#)", "JSON has no comments"),
    ("\0['\u2018\u2019\u201c\u201d\u201e]", 'use straight double quotes: "'),
    (r"\d\0?,\0?\d", "write decimals with a point, and no separator of thousands"),
    (r"\0\.\d|\d\0\.", "write a digit on each side of the decimal point"),
    (r"\0```", "delete the lines of ``` around the JSON"),
    (r"\0(True|False|None)", "write true, false and null in lower case"),
    (r"\d\s*\0[a-zA-Z°%]", "write numbers in SI, without their unit"),
    ("\0[\xa0\u200b\u202f]", "there is an invisible character here; type the space again"),
    (r"\0\s*$", "the file ends too early; close every bracket"),
)


def read_json(source: Source) -> Any:
    """Read JSON, given as bytes or by its path, in UTF-8, UTF-16 or a Windows code page.

    NaN and Infinity are kept, so that the model which refuses them can name their field.
    Raises InputError for a syntax error, with its line and column, and for a repeated key.
    """
    text, _ = decode(load(source))
    if not text.strip():
        raise InputError("the JSON is empty")
    _check_nesting(text)
    try:
        value = json.loads(text, object_pairs_hook=_without_repeats, parse_float=_number)
        if re.search(r"\\u[dD][89a-fA-F]", text):
            json.dumps(value, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        around = f"{text[max(error.pos - 40, 0) : error.pos]}\0{text[error.pos : error.pos + 40]}"
        plain = error.msg.removesuffix(" at").removesuffix(" starting")
        hint = next((hint for sign, hint in _HINTS if re.search(sign, around)), None)
        raise InputError(
            f"not valid JSON at line {error.lineno}, column {error.colno}: "
            f"{hint or plain[0].lower() + plain[1:]}"
        ) from None
    except UnicodeEncodeError:
        raise InputError(r"the JSON has a \u escape that is half of a character") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("the JSON has a number with thousands of digits") from None
    return value


def _number(text: str) -> float:
    """JSON does not tell 12.0 from 12, and a count or a seed must arrive as an integer."""
    value = float(text)
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def _check_nesting(text: str) -> None:
    if text.count("[") + text.count("{") <= MAX_NESTING:
        return
    brackets = re.sub(r"[^\[\]{}]+", "", _STRING.sub("", text)).encode()
    opens = np.isin(np.frombuffer(brackets, np.uint8), list(b"[{"))
    if np.cumsum(opens.astype(np.int8) * 2 - 1, dtype=np.int32).max(initial=0) > MAX_NESTING:
        raise InputError(f"the JSON is nested deeper than the limit of {MAX_NESTING} levels")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        seen = set()
        for name, _ in pairs:
            if name in seen:
                shown = quoted(name.encode(errors="replace").decode())
                raise InputError(f"the key {shown} is given twice in one object; delete one")
            seen.add(name)
    return found
