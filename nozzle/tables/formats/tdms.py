"""National Instruments' TDMS files. A group of channels is a sheet."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nozzle.tables.formats.sheet import ArraySheet, Floats, Sheet
from nozzle.tables.formats.spreadsheets import check_sheets, refusing
from nozzle.tables.limits import check_extent

_DAMAGED = "the TDMS file is damaged, or holds a kind of data that cannot be read; export it as CSV"


def read_tdms(data: bytes) -> list[Sheet]:
    from nptdms import TdmsFile

    with refusing(_DAMAGED):
        # The lengths are checked before any values are read.
        outline = TdmsFile.read_metadata(io.BytesIO(data))
        lengths = [len(channel) for group in outline.groups() for channel in group.channels()]
        check_extent(max(lengths, default=0), len(lengths) - lengths.count(0))
        file = TdmsFile.read(io.BytesIO(data))
        groups = {
            group.name: (channels, _properties(group.properties))
            for group in file.groups()
            if (channels := [channel for channel in group.channels() if len(channel)])
        }
        check_sheets(len(groups))
        every = [channel for channels, _ in groups.values() for channel in channels]
        if len(groups) > 1 and _run_together(every):
            notes = [note for _, its_notes in groups.values() for note in its_notes]
            groups = {" + ".join(groups)[:300]: (every, notes)}
        sheets, cells = [], 0
        for name, (channels, notes) in groups.items():
            sheets.append(sheet := _sheet(channels))
            check_sheets(len(groups), cells := cells + len(sheet) * len(channels))
            sheet.name, sheet.properties = name, [*_properties(file.properties), *notes]
    return sheets


def _properties(properties: Mapping[str, Any]) -> list[str]:
    return [f"{name}: {value}"[:2000] for name, value in properties.items()]


def _is_waveform(channel: Any) -> bool:
    return channel.dtype.kind in "fiub" and channel.properties.get("wf_increment", 0) > 0


def _run_together(channels: Sequence[Any]) -> bool:
    """Whether groups are parts of one recording, as "Pressures" and "Temperatures" are."""
    if len({channel.name for channel in channels}) < len(channels):
        return False
    return all(map(_is_waveform, channels)) or len(set(map(len, channels))) == 1


def _sheet(channels: Sequence[Any]) -> Sheet:
    names = [channel.name for channel in channels]
    units = [_unit(channel.properties) for channel in channels]
    arrays = [_values(channel) for channel in channels]
    if all(map(_is_waveform, channels)):
        times, arrays = _on_one_clock(channels, arrays)
        names, units, arrays = ["time", *names], ["s", *units], [times, *arrays]
    else:
        rows = max(map(len, arrays))
        arrays = [np.concatenate([a, np.full(rows - len(a), None, a.dtype)]) for a in arrays]
    sheet = ArraySheet(names, arrays)
    sheet.units = units
    return sheet


def _unit(properties: Mapping[str, Any]) -> str:
    named = {name.lower(): value for name, value in properties.items()}
    names = ("unit_string", "ni_unitdescription", "unit", "units")
    return next((str(named[name]) for name in names if named.get(name)), "")


def _values(channel: Any) -> NDArray[Any]:
    values = channel[:]
    if values.dtype.kind in "fiub":
        return values.astype(float)
    return values if values.dtype.kind == "M" else values.astype(object)


def _on_one_clock(channels: Sequence[Any], arrays: list[Floats]) -> tuple[Floats, list[Floats]]:
    """A row for each tick of the fastest channel. A slower one has gaps between its samples."""
    about = [channel.properties for channel in channels]
    starts = np.array([float(each.get("wf_start_offset", 0)) for each in about])
    stamps = np.array([each.get("wf_start_time") for each in about], "datetime64[us]")
    # LabVIEW writes its epoch, 1904, for a waveform whose time is relative.
    if (stamps > np.datetime64("1905")).all():
        starts += (stamps - stamps.min()) / np.timedelta64(1, "s")
    starts -= starts.min()
    steps = [float(each["wf_increment"]) for each in about]
    tick = min(steps)
    spans = list(zip(starts, steps, arrays, strict=True))
    rows = 1 + max(round((start + step * (len(a) - 1)) / tick) for start, step, a in spans)
    check_extent(rows, len(arrays))
    aligned = np.full((len(arrays), rows), np.nan)
    for column, (start, step, values) in zip(aligned, spans, strict=True):
        # Rounding down from just under a half keeps samples that fall between ticks apart.
        ticks = np.floor((start + step * np.arange(len(values))) / tick + 0.499).astype(int)
        column[ticks] = values
    return tick * np.arange(rows), list(aligned)
