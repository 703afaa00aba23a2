"""The hot gas over each cell of the wall."""

from nozzle.plate.model.compiling import inner_kernel
from nozzle.plate.model.records import Record, Records


@inner_kernel
def expose_cells(point: Record, gas: Records, rows: Records, cells: int) -> None:
    """Give each cell the gas that brings it the same heat as the profile does.

    That is the mean of the coefficient over the cell, and the mean of the temperature weighted by
    the coefficient, so a peak between two cells' centres counts in full. A film of effectiveness
    eta lowers the temperature that drives the heat to Tg - eta (Tg - Tc). `gas` runs from position
    0 to 1 and is linear between its stations; it is empty where the gas is uniform.
    """
    span = point.gas_temperature - point.coolant_temperature
    if gas.size == 0:
        for j in range(cells):
            cell = rows[j].cell
            cell.gas_temperature, cell.gas_htc = point.gas_temperature, point.gas_htc
            cell.film_cooling = point.film_effectiveness * span
        return

    ahead = 1
    position = end = 0.0
    for j in range(cells):
        cell = rows[j].cell
        share = cell.length / point.length
        end += share
        weight = load = relief = 0.0
        while position < end:
            while gas[ahead].position <= position and ahead < gas.size - 1:
                ahead += 1
            a, b = gas[ahead - 1], gas[ahead]
            stop = min(end, b.position) if ahead < gas.size - 1 else end
            per_step = 1 / (b.position - a.position)
            # Gauss's two-point rule, which is exact for a product of three straight lines.
            for node in (0.21132486540518713, 0.7886751345948129):
                t = min((position + node * (stop - position) - a.position) * per_step, 1.0)
                piece = (stop - position) / 2 * (a.htc_ratio + t * (b.htc_ratio - a.htc_ratio))
                offset = a.temperature_offset + t * (b.temperature_offset - a.temperature_offset)
                film = point.film_effectiveness * (a.film_ratio + t * (b.film_ratio - a.film_ratio))
                weight += piece
                load += piece * offset
                relief += piece * min(film, 1.0) * (span + offset)
            position = stop
        cell.gas_temperature = point.gas_temperature + load / weight
        cell.gas_htc = point.gas_htc * weight / share
        cell.film_cooling = relief / weight
