"""Peaks of the hot gas's profile that a model with one cell a row cannot show."""

from collections.abc import Iterator

import numpy as np

from nozzle.plate.model.records import Record, Records
from nozzle.plate.profiles import END_TOLERANCE

# A hot spot is worth a warning from this share of the gas's excess over the coolant.
_NOTABLE = 0.02

_MESSAGES = {
    "gas_peak_uncovered": (
        "The gas's load peaks at x = {x:.4g} mm, past the last row, where the model does not see "
        "it. Cooled like the last row, and without conduction along it, the wall there would be "
        "{excess:.3g} K hotter than at the hottest row."
    ),
    "gas_peak_averaged": (
        "The gas's load peaks at x = {x:.4g} mm, and the model averages it over a row's pitch. "
        "The wall there may be up to {excess:.3g} K hotter than at the hottest row."
    ),
}


def hot_spots(point: Record, gas: Records, cells: Records) -> Iterator[tuple[str, str]]:
    """Warning codes and messages, from the wall under the profile and under the cells' means.

    Both are found without conduction along the wall, so the difference is an upper estimate.
    """
    ends = np.append(0, cells["length"].cumsum()) / point["length"]
    positions = np.concatenate([ends[:-1], ends[1:], gas["position"]])
    inside = np.searchsorted(ends, gas["position"], "right") - 1
    under = np.concatenate([np.arange(cells.size)] * 2 + [inside])
    uncovered = (under >= cells.size) & (positions > ends[-1] + END_TOLERANCE)
    under = np.minimum(under, cells.size - 1)
    offsets, ratios, films = (
        np.interp(positions, gas["position"], gas[name])
        for name in ("temperature_offset", "htc_ratio", "film_ratio")
    )
    coating = point["coating_thickness"] / (point["coating_conductivity"] or 1)

    def local_wall(temperature: Record, gas_htc: Record, htc: Record, coolant: Record) -> Record:
        outward = gas_htc / (1 + gas_htc * coating)
        inward = htc / (1 + htc * point["wall_thickness"] / point["wall_conductivity"])
        return (outward * temperature + inward * coolant) / (outward + inward)

    hot = point["gas_temperature"] + offsets
    hot -= point["film_effectiveness"] * films * (hot - point["coolant_temperature"])
    htc, coolant = cells["htc"], cells["coolant"]
    spots = local_wall(hot, point["gas_htc"] * ratios, htc[under], coolant[under])
    hot = cells["gas_temperature"] - cells["film_cooling"]
    means = local_wall(hot, cells["gas_htc"], htc, coolant)
    # With several cells a row, the simulation's finer mesh is the better witness.
    averaged = ~uncovered & (cells.size == point["rows"])
    excess = spots - means.max()
    notable = _NOTABLE * (point["gas_temperature"] - point["coolant_temperature"])
    for code, among in (("gas_peak_uncovered", uncovered), ("gas_peak_averaged", averaged)):
        worst = np.where(among, excess, -np.inf).argmax()
        if among[worst] and excess[worst] > notable:
            x = positions[worst] * point["length"] * 1e3
            yield code, _MESSAGES[code].format(x=x, excess=excess[worst])
