"""Trials as a spreadsheet, and results from one."""

from typing import Any

from nozzle._errors import InputError, NozzleError
from nozzle.experiments.experiment import AlreadyTold, Experiment, alike
from nozzle.experiments.results import Trial
from nozzle.tables import read_records, read_table, write_csv, write_xlsx
from nozzle.tables.limits import Source
from nozzle.tables.writing import Value

_QUANTITIES = {
    "text": "text",
    "": "number",
    "m": "length",
    "kg/s": "mass_flow",
    "W/(m2 K)": "htc",
    "Pa": "pressure_difference",
    "K": "temperature",
}
# A sheet may show a design to three figures. Further off than that, it is another design.
_ROUNDED = 5e-3


def trials_file(experiment: Experiment, form: str = "csv") -> bytes:
    """A `csv` or `xlsx` file of the trials. With outputs filled in, `tell_file` reads it back."""
    if form not in ("csv", "xlsx"):
        raise InputError("choose csv or xlsx", "form")
    inputs, outputs = _units(experiment)
    predicted = [name for name in outputs if any(name in t.predicted for t in experiment.trials)]
    units = inputs | outputs | {"failed": "", "status": "", "feasible": ""}
    units |= {f"predicted.{name}": outputs[name] for name in predicted}
    header = [name if unit in ("", "text") else f"{name} [{unit}]" for name, unit in units.items()]
    rows: list[list[Value]] = [
        [
            trial.id,
            *(trial.settings()[name] for name in inputs),
            *((trial.outputs or {}).get(name) for name in outputs),
            *(trial.failed, trial.status, trial.feasible),
            *(trial.predicted.get(name) for name in predicted),
        ]
        for trial in experiment.trials
    ]
    header.insert(0, "trial")
    return write_csv(header, rows) if form == "csv" else write_xlsx({"Trials": (header, rows)})


def tell_file(experiment: Experiment, file: Source) -> list[Trial]:
    """Tell every row that has outputs or a failure, and return the trials that changed.

    A row with no `trial` is a design of the user's own. If any row is at fault, none is told.
    """
    inputs, outputs = _units(experiment)
    fields = {"trial": "number"} | {
        name: "temperature_difference"
        if unit == "K" and "difference" in name
        else _QUANTITIES[unit]
        for name, unit in (inputs | outputs).items()
    }
    fields |= {f"predicted.{name}": fields[name] for name in outputs}
    fields |= dict.fromkeys(("failed", "status", "feasible"), "text")
    draft, any_outcome = Experiment(experiment.request, experiment.trials, experiment.memory), False
    for record in read_records(read_table(file), fields, limit=2 * experiment._search.max_trials):
        if record.error:
            raise record.error
        try:
            any_outcome |= _tell_row(draft, record.values, inputs, outputs)
        except NozzleError as error:
            kind = AlreadyTold if isinstance(error, AlreadyTold) else InputError
            raise kind(f"row {record.row}: {error}") from None
    if not any_outcome and len(draft.trials) == len(experiment.trials):
        raise InputError(f"no row has a result; fill in {', '.join(list(outputs)[:3])} or failed")
    changed = [t for t in draft.trials if t not in experiment.trials[t.id - 1 : t.id]]
    experiment.trials, experiment.memory = draft.trials, draft.memory
    return changed


def _units(experiment: Experiment) -> tuple[dict[str, str], dict[str, str]]:
    search = experiment._search
    return search.inputs, {output.name: output.unit for output in search.outputs}


def _tell_row(
    experiment: Experiment, row: dict[str, Any], inputs: dict[str, str], outputs: dict[str, str]
) -> bool:
    """Whether the row has an outcome."""
    settings = {name: row[name] for name in inputs if name in row}
    if experiment.request.plate and "layout" in settings:
        settings["layout"] = settings["layout"].lower()
    if "trial" in row:
        if not isinstance(row["trial"], int):
            raise InputError("give the trial's whole number", "trial")
        trial = experiment.trial(row["trial"])
        _check_settings(trial, settings)
    elif not settings:
        raise InputError("give the number of its trial, or the design that was run")
    elif experiment.request.plate:
        flow = settings.pop("mass_flow", None)
        trial = experiment.add(settings, mass_flow=flow)
    else:
        trial = experiment.add(point=settings)
    told = {name: row[name] for name in outputs if name in row}
    failed = None if row.get("failed", "").lower() in ("", "no", "false", "0") else row["failed"]
    if told or failed:
        experiment.tell(trial.id, told or None, failed=failed)
    return bool(told or failed)


def _check_settings(trial: Trial, settings: dict[str, Any]) -> None:
    for name, value in settings.items():
        own = trial.settings()[name]
        # The export puts an apostrophe before a word that a spreadsheet would take for a formula.
        if value != f"'{own}" and not alike({name: value}, {name: own}, _ROUNDED):
            raise InputError(
                f"trial {trial.id} has {own}, not {value}; if another design was run, leave the "
                "trial's cell blank",
                name,
            )
