"""nozzle experiment"""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from app.cli.options import AsJson, RequestFile, as_request, read_bytes
from nozzle import InputError

if TYPE_CHECKING:
    from app.store.experiments import Shelf
    from nozzle.client import Client

experiment = typer.Typer(
    help="Put your own CFD or rig in the loop. Without --url, experiments are kept in this "
    "machine's database, which 'nozzle serve' shows.",
    no_args_is_help=True,
)

_Id = Annotated[str, typer.Argument(metavar="EXPERIMENT", help="Its id.")]
_Trial = Annotated[int, typer.Argument(metavar="TRIAL", help="Its number.")]
_Url = Annotated[str | None, typer.Option(envvar="NOZZLE_URL", help="The service that keeps it.")]
_Key = Annotated[
    str | None, typer.Option(envvar="NOZZLE_API_KEY", help="An API key, if the service asks.")
]
_Name = Annotated[str | None, typer.Option(help="Its name in the list of experiments.")]
_Sheet = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="PATH", help="Also write the trials: .csv or .xlsx."),
]


@contextmanager
def _keeper(url: str | None, key: str | None) -> Iterator["Client | Shelf"]:
    if url:
        from nozzle.client import Client

        with Client(url, key=key) as client:
            yield client
    else:
        from app.settings import load_settings
        from app.store import schema
        from app.store.experiments import Shelf

        with closing(schema.open_database(load_settings())) as database:
            yield Shelf(database)


@experiment.command()
def create(file: RequestFile, name: _Name = None, url: _Url = None, key: _Key = None) -> None:
    """Begin an experiment, and print its id."""
    from nozzle.experiments import ExperimentRequest

    request = ExperimentRequest.model_validate(as_request(read_bytes(file)))
    with _keeper(url, key) as keeper:
        typer.echo(keeper.create_experiment(request, name=name).id)


@experiment.command("list")
def list_experiments(url: _Url = None, key: _Key = None) -> None:
    """Show every experiment, newest first."""
    from app.cli.experiment_views import show_experiments

    with _keeper(url, key) as keeper:
        show_experiments(list(keeper.experiments()))


@experiment.command()
def show(
    id: _Id, as_json: AsJson = False, output: _Sheet = None, url: _Url = None, key: _Key = None
) -> None:
    """Show the trials, and the best that was run."""
    from app.cli.experiment_views import show_experiment
    from app.cli.results import ending_of, save

    form = output and ending_of(output, dict.fromkeys((".csv", ".xlsx")))[1:]
    with _keeper(url, key) as keeper:
        kept = keeper.experiment(id)
        show_experiment(kept.state(), as_json)
        if output and form:
            save(output, kept.trials_file(form))


@experiment.command()
def ask(
    id: _Id,
    count: Annotated[int, typer.Option(help="The most trials that you want.")] = 1,
    idempotency_key: Annotated[
        str | None, typer.Option(help="Run again with this key, it gives the same trials.")
    ] = None,
    as_json: AsJson = False,
    url: _Url = None,
    key: _Key = None,
) -> None:
    """Get the next designs to run."""
    from app.cli.experiment_views import show_asked

    with _keeper(url, key) as keeper:
        show_asked(keeper.experiment(id).ask(count, idempotency_key=idempotency_key), as_json)


@experiment.command()
def add(
    id: _Id,
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="JSON with a design or a point, or - for input.")
    ],
    url: _Url = None,
    key: _Key = None,
) -> None:
    """Add a trial of your own choice, and print its number."""
    from nozzle.experiments.request import OwnTrial

    own = OwnTrial.model_validate(as_request(read_bytes(file)))
    with _keeper(url, key) as keeper:
        typer.echo(keeper.experiment(id).add(**dict(own)).id)


@experiment.command()
def tell(
    id: _Id,
    trial: Annotated[int | None, typer.Argument(metavar="[TRIAL]", help="Its number.")] = None,
    outputs: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME=VALUE]...", help="In SI units.")
    ] = None,
    failed: Annotated[str | None, typer.Option(help="Why the run gave no result.")] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Overwrite a mistake.")] = False,
    file: Annotated[
        Path | None, typer.Option(help="Tell many trials, from a sheet as 'show -o' writes.")
    ] = None,
    url: _Url = None,
    key: _Key = None,
) -> None:
    """Give the results of a run, or of many."""
    from app.cli.experiment_views import show_told

    if (trial is None) == (file is None) or (file and (failed is not None or replace)):
        raise InputError("give either a trial's number with its outcome, or --file alone")
    values = _named_numbers(outputs) if outputs else None
    with _keeper(url, key) as keeper:
        kept = keeper.experiment(id)
        if file:
            told = kept.tell_file(read_bytes(file))
        else:
            told = [kept.tell(trial or 0, values, failed=failed, replace=replace)]
        show_told(told, kept.state())


@experiment.command()
def abandon(id: _Id, trial: _Trial, url: _Url = None, key: _Key = None) -> None:
    """Stop waiting for a trial."""
    with _keeper(url, key) as keeper:
        keeper.experiment(id).abandon(trial)
    typer.echo(f"Trial {trial} is abandoned.")


@experiment.command()
def run(
    target: Annotated[
        str, typer.Argument(metavar="EXPERIMENT", help="Its id, or the file of a request.")
    ],
    command: Annotated[
        list[str],
        typer.Argument(
            metavar="-- PROGRAM...",
            help="Reads a trial as JSON from standard input or the file {input}. Writes its "
            "outputs as JSON to the file {output}, or as the last line that it prints.",
        ),
    ],
    parallel: Annotated[
        int, typer.Option("--parallel", "-j", min=1, max=200, help="Runs at a time.")
    ] = 1,
    runs: Annotated[int | None, typer.Option(min=1, help="Stop after so many runs.")] = None,
    timeout: Annotated[
        float | None, typer.Option(min=0.001, help="End a run as failed after so many s.")
    ] = None,
    folder: Annotated[
        Path | None, typer.Option(help="For the runs' files. By default EXPERIMENT-runs, here.")
    ] = None,
    take_pending: Annotated[
        bool, typer.Option("--take-pending", help="Also run trials asked or added elsewhere.")
    ] = False,
    name: _Name = None,
    as_json: AsJson = False,
    url: _Url = None,
    key: _Key = None,
) -> None:
    """Run your program on each trial until the search ends. Run it again to resume."""
    from app.cli.experiment_driver import Driver
    from app.cli.experiment_runs import Program, RunsFolder
    from app.cli.experiment_views import show_experiment

    program = Program(command, timeout)
    with (
        _keeper(url, key) as keeper,
        RunsFolder(folder or Path(f"{Path(target).stem}-runs")) as runs_folder,
    ):
        kept = runs_folder.experiment(keeper, target, name)
        typer.echo(f"Experiment {kept.id}; its runs are in {runs_folder.path}", err=True)
        Driver(kept, program, runs_folder, parallel, runs).drive(take_pending)
        show_experiment(kept.state(), as_json)


def _named_numbers(words: list[str]) -> dict[str, Any]:
    values = {}
    for word in words:
        name, _, number = word.partition("=")
        if name in values:
            raise InputError("is given twice", name)
        try:
            values[name] = float(number)
        except ValueError:
            raise InputError(f"'{word}' is not like htc_rms=3250.5, with a decimal point") from None
    return values
