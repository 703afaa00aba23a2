"""Experiments as tables, in the units that engineers read."""

from collections.abc import Sequence

import typer

from app.cli.numbers import figure, in_unit, millimetres, shown_unit
from app.cli.results import to_json
from app.cli.terminal import say, show_table, show_warnings
from nozzle.client.schemas.experiments import ExperimentSummary
from nozzle.experiments import Asked, ExperimentState, Trial

_MAX_LINES = 40
_FLOW = "Flow, g/s"
_SHORT = {"htc_rms": "h", "pressure_drop": "Drop", "mass_flow": "Flow"}


def show_experiments(experiments: Sequence[ExperimentSummary]) -> None:
    if not experiments:
        say("There are no experiments. Begin one with 'nozzle experiment create FILE'.")
    rows = ([each.id, each.name or "", each.message] for each in experiments)
    show_table(["Id", "Name", "Standing"], rows, "lll")


def show_experiment(state: ExperimentState, as_json: bool) -> None:
    if as_json:
        typer.echo(to_json(state), nl=False)
        return
    say(state.message, "bold green" if state.best else "bold")
    latest = state.trials[-_MAX_LINES:]
    _show_trials(
        [state.best, *latest] if state.best and state.best not in latest else latest, state
    )
    if len(latest) < len(state.trials):
        say("")
        say(f"These are the last of {len(state.trials)}. --json gives every trial.")
    show_warnings(state.warnings)


def show_asked(asked: Asked, as_json: bool) -> None:
    if as_json:
        typer.echo(to_json(asked), nl=False)
        return
    say(asked.message)
    _show_trials(asked.trials, None)


def show_told(told: Sequence[Trial], state: ExperimentState) -> None:
    say(state.message)
    _show_trials(told, state)
    show_warnings(notice for trial in told for notice in trial.warnings)


def outcome(trial: Trial) -> str:
    if trial.status == "told":
        return "feasible" if trial.feasible else f"breaks {', '.join(trial.broken)}"
    return f"failed: {trial.failed}" if trial.failed else trial.status


def _show_trials(trials: Sequence[Trial], state: ExperimentState | None) -> None:
    if not trials:
        return
    outputs = [output for output in state.outputs if output.required] if state else []
    best = state.best.id if state and state.best else None
    settings = [_settings(trial) for trial in trials]
    if state and state.objective != "mass_flow":
        settings = [{name: each[name] for name in each if name != _FLOW} for each in settings]
    header = ["Trial", *settings[0]]
    header += [f"{_SHORT[o.name]}, {shown_unit(o.unit)}" if o.unit else o.name for o in outputs]
    rows = (
        [
            str(trial.id),
            *shown.values(),
            *(in_unit((trial.outputs or {}).get(o.name), o.unit) for o in outputs),
            "the best" if trial.id == best else outcome(trial),
        ]
        for trial, shown in zip(trials, settings, strict=True)
    )
    show_table([*header, "Outcome"], rows, "r" * len(header) + "l")


def _settings(trial: Trial) -> dict[str, str]:
    """By heading. A point is shown in full, since it is to be run as printed."""
    if trial.design is None:
        return {
            name: v if isinstance(v, str) else f"{v:.9g}" for name, v in trial.settings().items()
        }
    sizes = {f"{n}, mm": millimetres(getattr(trial.design, n)) for n in ("xn", "yn", "zn", "d")}
    flow = {_FLOW: figure(1e3 * trial.mass_flow)} if trial.mass_flow else {}
    return sizes | {"Layout": trial.design.layout} | flow
