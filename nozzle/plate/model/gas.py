"""The hot gas over each row's cell of the wall."""

from nozzle._jit import kernel
from nozzle.plate.model.records import Record, Records


@kernel
def expose_rows(point: Record, gas: Records, rows: Records) -> None:
    """Give each row the gas that brings its cell the same heat as the profile does.

    That is the mean of the coefficient over the cell, and the mean of the temperature weighted by
    the coefficient, so a peak between two rows' centres counts in full. `gas` runs from position
    0 to 1 and is linear between its stations; it is empty where the gas is uniform.
    """
    if gas.size == 0:
        for i in range(point.rows):
            rows[i].gas_temperature = point.gas_temperature
            rows[i].gas_htc = point.gas_htc
        return

    cell = point.xn / point.length
    ahead = 1
    position, offset, ratio = 0.0, gas[0].temperature_offset, gas[0].htc_ratio
    for i in range(point.rows):
        end = (i + 1) * cell
        weight = load = 0.0
        while position < end:
            station = gas[ahead]
            if station.position > end:
                share = (end - position) / (station.position - position)
                stop = end
            else:
                share = 1.0
                stop = station.position if ahead < gas.size - 1 else end
                ahead = min(ahead + 1, gas.size - 1)
            warming = share * (station.temperature_offset - offset)
            growth = share * (station.htc_ratio - ratio)
            piece = (stop - position) * (ratio + growth / 2)
            weight += piece
            load += piece * (offset + warming / 2) + (stop - position) * warming * growth / 12
            position, offset, ratio = stop, offset + warming, ratio + growth
        rows[i].gas_temperature = point.gas_temperature + load / weight
        rows[i].gas_htc = point.gas_htc * weight / cell
