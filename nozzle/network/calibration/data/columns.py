"""What a file's columns may hold, and what is usual for an instrument of each kind."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nozzle.network.elements import TYPES
from nozzle.network.model import Network
from nozzle.network.quantities import READING_UNITS
from nozzle.network.solver.batch import Name, input_names, reading_names
from nozzle.tables.headers import key, split_unit
from nozzle.tables.units import Quantity

Mask = NDArray[np.bool_]


class Typical(NamedTuple):
    """Standard deviations, as shares of the reading."""

    scatter: float
    gain: float


_TYPICAL: dict[Quantity, Typical] = {
    "pressure": Typical(0.002, 0.001),
    "temperature": Typical(0.005, 0.002),
}
_OTHER = Typical(0.01, 0.005)
_CONDITIONS = {"K", "rpm", "rad/s"}
"""The units of the elements' properties that a rig sets from point to point."""
_UNITS = {
    name: of.unit for model in TYPES.values() for name, of in model.FIELDS.items()
} | READING_UNITS
_QUANTITIES: dict[str, Quantity] = {
    "Pa": "pressure",
    "K": "temperature",
    "kg/s": "mass_flow",
    "W": "power",
    "rpm": "rotational_speed",
    "rad/s": "rotational_speed",
    "": "number",
}


def unit(name: Name) -> str:
    return _UNITS[name[1]]


def quantity(name: Name) -> Quantity:
    return "pressure_difference" if name[1] == "pressure_drop" else _QUANTITIES[unit(name)]


def typical(name: Name) -> Typical:
    return _TYPICAL.get(quantity(name), _OTHER)


def settable_names(network: Network) -> list[Name]:
    """What a file may set: the boundary values, and the elements' speeds and temperatures."""
    return input_names(network) + [
        (element.id, name)
        for element in network.elements
        for name in element.properties()
        if element.FIELDS[name].unit in _CONDITIONS
    ]


def column_names(network: Network) -> dict[str, Name]:
    """Every column that a file for this network could have."""
    return {".".join(name): name for name in settable_names(network) + reading_names(network)}


def listed(names: list[str] | list[int], most: int = 8) -> str:
    """The first few of `names`, for a message."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(str, names[:most])) + more


def tagged(column: str, tags: Mapping[str, str]) -> str:
    """A column's name, with its header in the file if that is another."""
    tag = split_unit(tags.get(column, column))[0]
    return column if key(tag) == key(column) else f"{column} ({tag})"


def rows_named(rows: list[int]) -> str:
    return f"row {rows[0]}" if len(rows) == 1 else f"rows {listed(rows)}"
