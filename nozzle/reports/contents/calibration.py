"""What the export of a calibration holds."""

from nozzle.network import Calibration
from nozzle.reports.contents.base import Contents, as_rows, contents, own_fields
from nozzle.reports.grid import by_row, flat
from nozzle.reports.units import unit_of


@contents.register
def _calibration(result: Calibration) -> Contents:
    lists = "parameters history correlations sensors suspect_sensors skipped_rows table network"
    parameters = [
        # A group's value is a multiplier.
        {"label": each.label, "unit": unit_of(each.name) if each.element else ""} | flat(each)
        for each in result.parameters
    ]
    readings = [
        {"column": sensor.column, "unit": sensor.unit, "row": row.pop("rows")} | row
        for sensor in result.sensors
        for row in by_row(sensor.points)
    ]
    return Contents(
        own_fields(result, Calibration, lists),
        {
            "Parameters": parameters,
            "Sensors": [flat(sensor, omit="points") for sensor in result.sensors],
            "Suspect sensors": as_rows(result.suspect_sensors),
            "Correlations": as_rows(result.correlations),
            "Sample of readings": readings,
            "Columns": as_rows(result.table.columns),
            "Skipped rows": as_rows(result.skipped_rows),
            "History": as_rows(result.history),
            "Nodes": as_rows(result.network.nodes),
            "Elements": as_rows(result.network.elements),
        },
        result.warnings,
        {"converged": result.converged, "chi_square": result.chi_square},
    )
