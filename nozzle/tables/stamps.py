"""Dates and clock times as loggers write them, in seconds."""

import math
import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

_DAY = 86_400
_STAMP = re.compile(
    r"""(?:[a-z]{3,9}\.?,?\ (?=[a-z]{3}|\d\d?\ [a-z]|\d\d?[./-]))?  # The day of the week.
    (?:
        (?P<date>\d{1,4}[-./ ]\ ?(?:\d\d?|[a-zä]{3,9}\.?)[-./ ]\ ?\d{1,4}
            | \d{8} | [a-z]{3,9}\.?\ \d\d?,?\ \d{4}) (?:[ t_,-]+|$)
        | (?P<days>\d{1,5}) (?:\ days?,?\  | \.(?=\d\d:\d\d:) | :(?=\d\d:\d\d:\d\d[.:,]))
    )?
    (?:
        (?P<first>\d{1,5}) : (?P<second>\d\d?) (?::(?P<third>\d\d?))?
        (?:[.,:](?P<fraction>\d{1,25}))?
        \ ?(?P<half>[ap])?(?(half)\.?m\.?)
        \ ?(?:z|utc|gmt)? (?P<zone>[-+]\d\d:?(?:\d\d)?)? (?:\ [a-z]{2,5})?
    )?""",
    re.IGNORECASE | re.ASCII | re.VERBOSE,
)
_TIME_HEADER = re.compile(
    r"""_?(
        (?-i:t)
        | ((elapsed|rel(ative|\.)?|abs(olute)?|test|run|log|scan|sample|date|unix|epoch|utc|local
            |system|mess|lauf|uhr)[ _&/.-]*)? (time|zeit) [ _]?(stamp|stempel|elapsed)?
        | elapsed | temps | tiempo | x_value | epoch | seconds | secs? | minutes | date | ts
    )(
        \ ?[\[({<].* | (\ in\ |[ _/,]+)(s|secs?|seconds|ms|us|min|minutes|h|hr|hours|utc)
        | \ \d+\ \W\ .*  # As catman names its time channels.
    )?""",
    re.IGNORECASE | re.VERBOSE,
)
_MONTH_NAMES = "jan feb mar/mrz/mär apr may/mai jun jul aug sep oct/okt nov dec/dez"
_MONTHS = {name: n for n, names in enumerate(_MONTH_NAMES.split(), 1) for name in names.split("/")}


def is_time_header(header: str) -> bool:
    """Whether a header names the time of each row. A capital T is a temperature."""
    return bool(_TIME_HEADER.fullmatch(header[:100]))


def is_stamp(text: str, *, clock: bool = False) -> bool:
    """Whether tidy text is a date, a time of day or both. With `clock`, a date is not enough."""
    match = _STAMP.fullmatch(text) if len(text) < 70 and not text.isdigit() else None
    return bool(match and (match["first"] or (match["date"] and not clock)))


def parse_stamps(texts: Sequence[str]) -> NDArray[np.float64]:
    """Seconds from an arbitrary origin; NaN for what is no stamp.

    Of the two ways to read 01/02/2026, that is taken which keeps the rows closer in time.
    """
    clock = np.full(len(texts), np.nan)
    dates: list[str] = [""] * len(texts)
    period = _DAY
    for row, text in enumerate(texts):
        match = _STAMP.fullmatch(text) if 0 < len(text) < 70 else None
        if match and (match["first"] or match["date"]):
            clock[row], dates[row] = _clock(match), match["date"] or ""
            if _is_minutes(match):
                period = 3600
    if not any(dates):
        # A clock passes midnight.
        read = ~np.isnan(clock)
        steps = np.diff(clock[read], prepend=clock[read][:1])
        clock[read] += period * np.cumsum((steps < -period / 2) & (steps > -period))
        return clock
    # A date may be written only where it changes.
    for row in range(1, len(dates)):
        dates[row] = dates[row] or dates[row - 1]
    readings = [
        clock + _DAY * np.array([_day(text, day_first) for text in dates])
        for day_first in (True, False)
    ]
    return min(readings, key=lambda t: (np.isnan(t).sum(), np.nansum(np.abs(np.diff(t)))))


def _is_minutes(match: re.Match[str]) -> bool:
    """Excel shows a stamp with a fraction as 01:30.5, and saves it so."""
    return bool(match["fraction"] and not match["third"])


def _clock(match: re.Match[str]) -> float:
    first, second, third = (int(match[name] or 0) for name in ("first", "second", "third"))
    fraction = float(f"0.{match['fraction'] or 0}")
    if _is_minutes(match):
        return 60 * first + second + fraction
    if match["half"]:
        first = first % 12 + 12 * (match["half"] in "pP")
    seconds = _DAY * int(match["days"] or 0) + 3600 * first + 60 * second + third + fraction
    if zone := match["zone"]:
        minutes = 60 * int(zone[1:3]) + int(zone[3:].lstrip(":") or 0)
        seconds -= 60 * minutes * (-1 if zone[0] == "-" else 1)
    return seconds


@lru_cache(maxsize=1000)
def _day(text: str, day_first: bool) -> float:
    """Days from the start of 2020, which keeps the seconds' fractions exact enough."""
    parts = [text[:4], text[4:6], text[6:]] if text.isdigit() else re.findall(r"\w+", text.lower())
    if len(parts) != 3:
        return math.nan
    if len(parts[0]) == 4 and parts[0].isdigit():
        year, month, day = parts
    elif parts[0].isalpha() or not (day_first or parts[1].isalpha() or "." in text):
        month, day, year = parts
    else:
        day, month, year = parts
    try:
        number = int(month) if month.isdigit() else _MONTHS[month[:3]]
        return (date(int(year) + 2000 * (len(year) < 3), number, int(day)) - date(2020, 1, 1)).days
    except (KeyError, ValueError):
        return math.nan
