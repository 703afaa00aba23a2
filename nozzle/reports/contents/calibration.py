"""What the export of a calibration holds."""

from nozzle.network import Calibration
from nozzle.reports.contents.base import Contents, as_rows, contents, own_fields
from nozzle.reports.grid import by_row, flat, measured
from nozzle.reports.units import unit_of


@contents.register
def _calibration(result: Calibration) -> Contents:
    lists = (
        "parameters history correlations sensors suspect_sensors skipped_rows table network "
        "outliers biases predictions suggested_sensors log"
    )
    parameters = [
        measured(
            {"label": each.label, "unit": ""} | flat(each, omit="budget"),
            # A group's value is a multiplier.
            unit_of(each.name) if each.element else "",
            levels="start value interval.low interval.high bounds.low bounds.high",
            spreads="standard_error typical_error",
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
    budget = [{"label": p.label} | flat(line) for p in result.parameters for line in p.budget]
    biases = [
        measured(flat(b), b.unit, spreads="stated value standard_error") for b in result.biases
    ]
    predictions = [
        measured(
            flat(p), p.unit, levels="value interval.low interval.high", spreads="standard_error"
        )
        for p in result.predictions
    ]
    further = {
        "Uncertainty budget": budget,
        "Fixed errors": biases,
        "Predictions": predictions,
        "Sensors to add": as_rows(result.suggested_sensors),
        "Stretches": as_rows(result.log.stretches if result.log else []),
        "Outliers": as_rows(result.outliers),
    }
    verdict = {"verdict": result.verdict or "not judged"}
    file = {"file": result.table.file, "file_sha256": result.table.sha256}
    return Contents(
        own_fields(result, Calibration, lists) | verdict | file,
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
        }
        | {name: rows for name, rows in further.items() if rows},
        result.warnings,
        verdict | {"converged": result.converged, "chi_square": result.chi_square},
    )
