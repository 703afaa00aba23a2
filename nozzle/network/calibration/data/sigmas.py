"""The standard deviation of each reading: given, or else estimated from the sensor's scatter."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from nozzle._errors import InputError
from nozzle._schema import Notice, suggest
from nozzle.network.calibration.data.campaign import Campaign, column_names, listed, quantity
from nozzle.network.calibration.request import Accuracy, CalibrationRequest
from nozzle.network.solver.state import Array
from nozzle.tables.headers import Names
from nozzle.tables.units import UNITS, parse_unit

Source = Literal["given", "estimated", "assumed"]

_ASSUMED = {"pressure": 0.002, "pressure_difference": 0.01, "temperature": 0.005, "mass_flow": 0.01}
"""As a share of the column's typical reading."""
_FEWEST_TO_ESTIMATE = 10


@dataclass(frozen=True)
class Sigmas:
    """By sensor."""

    absolute: Array
    relative: Array
    sources: list[Source]
    typical: Array
    """The size of a usual reading."""

    def of(self, measured: Array) -> Array:
        """For each reading, by point and sensor."""
        if not self.relative.any():
            return np.broadcast_to(self.absolute, measured.shape)
        # Without a fixed part, a reading of zero would have infinite weight.
        least = np.where(self.absolute > 0, 0.0, self.typical / 100)
        return np.hypot(self.absolute, self.relative * np.fmax(np.abs(measured), least))

    def targets(self, measured: Array) -> Array:
        """What to fit. A relative sigma favours the readings that err low; this makes up for it."""
        return measured * (1 + 2 * self.relative**2) if self.relative.any() else measured

    def estimated(self, residuals: Array, parameters: int) -> "Sigmas":
        """With each missing sigma set to the scatter of `residuals`, where there are enough."""
        counts = np.count_nonzero(~np.isnan(residuals), axis=0)
        freedom = 1 - parameters / max(counts.sum(), 1)
        absolute, sources = self.absolute.copy(), list(self.sources)
        for j, source in enumerate(sources):
            if source != "given" and counts[j] * freedom >= _FEWEST_TO_ESTIMATE and freedom > 0.5:
                scatter = np.sqrt(np.nanmean(residuals[:, j] ** 2) / freedom)
                absolute[j], sources[j] = max(scatter, 1e-7 * self.typical[j]), "estimated"
        return replace(self, absolute=absolute, sources=sources)


def read_sigmas(request: CalibrationRequest, campaign: Campaign) -> tuple[Sigmas, list[Notice]]:
    typical = _typical_readings(campaign)
    absolute = typical * [_ASSUMED[quantity(name)] for name in campaign.sensors]
    relative = np.zeros(absolute.size)
    sources: list[Source] = ["assumed"] * absolute.size
    known = column_names(request.network)
    names = Names({column: column for column in known})
    index = {column: j for j, column in enumerate(campaign.columns)}
    keys: dict[str, str] = {}
    with_units = []
    for key, sigma in request.sigma.items():
        column, unit = _column_of(key, names, campaign)
        if keys.setdefault(column, key) != key:
            raise InputError(f"names the same column as '{keys[column]}'", f"sigma.{key}")
        if (j := index.get(column)) is None:
            continue
        given = sigma if isinstance(sigma, Accuracy) else Accuracy(absolute=sigma)
        absolute[j], relative[j], sources[j] = given.absolute or 0, given.relative or 0, "given"
        if unit and given.absolute and _unit_misleads(key, unit, given.absolute, campaign, j):
            with_units.append(key)
    notices = []
    if with_units:
        message = (
            f"The sigmas of {listed(with_units)} were taken in SI units (Pa, K, kg/s), "
            "not in the unit that their names carry."
        )
        notices.append(Notice(code="sigma_in_si", message=message))
    inputs = {".".join(name) for name in campaign.input_names}
    if of_inputs := [column for column in keys if column in inputs]:
        message = (
            f"The sigmas of {listed(of_inputs)} were not used: those columns set the operating "
            "point, and are taken as exact."
        )
        notices.append(Notice(code="sigma_of_input", message=message))
    if absent := [column for column in keys if column not in index and column not in inputs]:
        message = f"The file has no readings of {listed(absent)}, for which a sigma is given."
        notices.append(Notice(code="sigma_unused", message=message))
    return Sigmas(absolute, relative, sources, typical), notices


def _typical_readings(campaign: Campaign) -> Array:
    """A column of zeros, such as the flow of a dead leg, borrows from others of its kind."""
    sizes = np.array([np.sqrt(np.nanmean(column**2)) for column in campaign.measured.T])
    kinds = np.array([quantity(name) for name in campaign.sensors])
    for j in np.flatnonzero(sizes == 0):
        sizes[j] = sizes[kinds == kinds[j]].max() or 1e-3
    return sizes


def _column_of(key: str, names: Names, campaign: Campaign) -> tuple[str, str | None]:
    """The column that a key of `sigma` means, by its name or else by its header in the file."""
    found, unit = names.find(key)
    if len(found) == 1:
        return found[0], unit
    if found:
        raise InputError(f"could be {' or '.join(found)}; match the letter case", f"sigma.{key}")
    for column in campaign.reading.columns:
        if column.name and column.header.strip().casefold() == key.strip().casefold():
            return column.name, unit
    raise InputError(f"names no reading; {suggest(key, campaign.columns)}", f"sigma.{key}")


def _unit_misleads(key: str, unit: str, sigma: float, campaign: Campaign, j: int) -> bool:
    """Whether the key's unit is not SI. Refuses a sigma that makes sense only in that unit."""
    kind = quantity(campaign.sensors[j])
    try:
        scale = parse_unit(unit, kind).scale
    except InputError as error:
        raise InputError(error.message, f"sigma.{key}") from None
    size = np.nanmax(np.abs(campaign.measured[:, j]))
    if (scale > 1 and sigma < 1e-5 * size) or (scale < 1 and sigma > 0.5 * size > 0):
        si = UNITS[kind][0]
        raise InputError(
            f"a sigma is in {si} whatever the column's unit, so {sigma:g} {unit} is "
            f"{sigma * scale:g}; if {sigma:g} {si} is meant, leave the unit out of the name",
            f"sigma.{key}",
        )
    return bool(abs(scale - 1) > 1e-9)
