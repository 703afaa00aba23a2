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


def hot_spots(point: Record, gas: Records, rows: Records) -> Iterator[tuple[str, str]]:
    """Warning codes and messages, from the wall under the profile and under the cells' means.

    Both are found without conduction along the wall, so the difference is an upper estimate.
    """
    cell = point["xn"] / point["length"]
    ends = cell * np.arange(rows.size + 1)
    positions = np.concatenate([ends[:-1], ends[1:], gas["position"]])
    under = np.concatenate([np.arange(rows.size)] * 2 + [gas["position"] // cell]).astype(int)
    uncovered = (under >= rows.size) & (positions > ends[-1] + END_TOLERANCE)
    under = np.minimum(under, rows.size - 1)
    offsets = np.interp(positions, gas["position"], gas["temperature_offset"])
    ratios = np.interp(positions, gas["position"], gas["htc_ratio"])

    def local_wall(temperature: Record, gas_htc: Record, htc: Record) -> Record:
        inward = htc / (1 + htc * point["wall_thickness"] / point["wall_conductivity"])
        return (gas_htc * temperature + inward * point["coolant_temperature"]) / (gas_htc + inward)

    spots = local_wall(
        point["gas_temperature"] + offsets, point["gas_htc"] * ratios, rows["htc"][under]
    )
    means = local_wall(rows["gas_temperature"], rows["gas_htc"], rows["htc"])
    excess = spots - means.max()
    notable = _NOTABLE * (point["gas_temperature"] - point["coolant_temperature"])
    for code, among in (("gas_peak_uncovered", uncovered), ("gas_peak_averaged", ~uncovered)):
        worst = np.where(among, excess, -np.inf).argmax()
        if among[worst] and excess[worst] > notable:
            x = positions[worst] * point["length"] * 1e3
            yield code, _MESSAGES[code].format(x=x, excess=excess[worst])
