"""Which column each stated accuracy belongs to."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from nozzle._errors import InputError
from nozzle._schema import Notice, suggest
from nozzle.network.calibration.data.campaign import Campaign, rig_of
from nozzle.network.calibration.data.columns import column_names, listed, quantity
from nozzle.network.calibration.request import CalibrationRequest
from nozzle.network.calibration.rig import Accuracy
from nozzle.network.solver.batch import Name
from nozzle.network.solver.state import Array
from nozzle.tables.headers import Names, split_unit
from nozzle.tables.options import AMBIENT
from nozzle.tables.units import UNITS, parse_unit


def read_accuracies(
    request: CalibrationRequest, campaign: Campaign, field: Literal["sigma", "bias"]
) -> tuple[dict[str, Accuracy], list[Notice]]:
    """By column of the campaign: those of the request, and else those of its rig."""
    rig = rig_of(request)
    known = column_names(request.network)
    columns = dict(
        zip(campaign.all_columns, [*campaign.inputs.T, *campaign.measured.T], strict=True)
    )
    if field == "bias" and campaign.reading.ambient_pressure:
        known[AMBIENT] = AMBIENT, "pressure"
        columns[AMBIENT] = np.array([campaign.reading.ambient_pressure])
    names = Names({column: column for column in [*known, AMBIENT]})
    tags = {split_unit(tag)[0].strip().casefold(): name for name, tag in campaign.tags.items()}
    tags |= {tag.strip().casefold(): name for name, tag in campaign.tags.items()}
    found: dict[str, Accuracy] = {}
    with_units, absent = [], []
    for path, stated in ((f"rig.{field}", getattr(rig, field)), (field, getattr(request, field))):
        keys: dict[str, str] = {}
        for key, value in stated.items():
            column, unit = _column_of(key, names, tags, f"{path}.{key}")
            if column is None and path == field:
                raise InputError(f"names no column; {suggest(key, columns)}", f"{path}.{key}")
            if column and keys.setdefault(column, key) != key:
                raise InputError(f"names the same column as '{keys[column]}'", f"{path}.{key}")
            if column not in columns:
                absent.append(column or key)
                continue
            found[column] = given = (
                value if isinstance(value, Accuracy) else Accuracy(absolute=value)
            )
            if unit and given.absolute:
                its = known[column], columns[column], f"{path}.{key}"
                with_units += [key] * _unit_misleads(unit, given.absolute, *its)
    notices = []
    if with_units:
        message = (
            f"The {field} of {listed(with_units)} was taken in SI units (Pa, K, kg/s), "
            "not in the unit that the name carries."
        )
        notices.append(Notice(code="sigma_in_si", message=message))
    if absent:
        message = f"The file has no readings of {listed(absent)}, for which a {field} is given."
        notices.append(Notice(code="sigma_unused", message=message))
    return found, notices


def usual_sizes(campaign: Campaign) -> Array:
    """Of the inputs and then the sensors. A column of zeros borrows from others of its kind."""
    columns = [*campaign.inputs.T, *campaign.measured.T]
    sizes = np.array([np.sqrt(np.nanmean(column**2)) for column in columns])
    kinds = np.array([quantity(name) for name in campaign.input_names + campaign.sensors])
    for j in np.flatnonzero(sizes == 0):
        sizes[j] = sizes[kinds == kinds[j]].max() or 1e-3
    return sizes


def _column_of(
    key: str, names: Names, tags: Mapping[str, str], field: str
) -> tuple[str | None, str | None]:
    """The column that a key means, by its name or else by its header in the file; and its unit."""
    found, unit = names.find(key)
    if len(found) > 1:
        raise InputError(f"could be {' or '.join(found)}; match the letter case", field)
    return found[0] if found else tags.get(key.strip().casefold()), unit


def _unit_misleads(unit: str, amount: float, name: Name, values: Array, field: str) -> bool:
    """Whether a key's unit is not SI. Refuses an amount that makes sense only in that unit."""
    try:
        scale = parse_unit(unit, quantity(name)).scale
    except InputError as error:
        raise InputError(error.message, field) from None
    size = np.nanmax(np.abs(values))
    if (scale > 1 and amount < 1e-5 * size) or (scale < 1 and amount > 0.5 * size > 0):
        si = UNITS[quantity(name)][0]
        raise InputError(
            f"an accuracy is in {si} whatever the column's unit, so {amount:g} {unit} is "
            f"{amount * scale:g}; if {amount:g} {si} is meant, leave the unit out of the name",
            field,
        )
    return bool(abs(scale - 1) > 1e-9)
