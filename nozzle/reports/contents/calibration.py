"""What the export of a calibration holds."""

from nozzle.network import Calibration
from nozzle.reports.contents.base import Contents, as_rows, contents, own_fields
from nozzle.reports.grid import by_row, flat, measured
from nozzle.reports.units import unit_of


@contents.register
def _calibration(result: Calibration) -> Contents:
    lists = "parameters history correlations sensors suspect_sensors skipped_rows table network"
    parameters = [
        measured(
            {"label": each.label, "unit": ""} | flat(each),
            # A group's value is a multiplier.
            unit_of(each.name) if each.element else "",
            levels="start value interval.low interval.high bounds.low bounds.high",
            spreads="standard_error",
        )
        for each in result.parameters
    ]
    sensors = [
        measured(
            flat(each, omit="points"),
            each.unit,
            spreads="sigma before.mean before.rms after.mean after.rms",
        )
        for each in result.sensors
    ]
    readings = [
        measured(
            {"column": sensor.column, "unit": "", "row": row.pop("rows")} | row,
            sensor.unit,
            levels="measured before after",
        )
        for sensor in result.sensors
        for row in by_row(sensor.points)
    ]
    return Contents(
        own_fields(result, Calibration, lists),
        {
            "Parameters": parameters,
            "Sensors": sensors,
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
