"""The commands that solve a network."""

from pathlib import Path
from typing import Annotated, Any

import typer

from app.cli.local import working
from app.cli.options import AsJson, Outputs, Revision, Units, as_request, read_bytes
from nozzle import InputError


def flow(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            help="The API's request body, a network's workbook or a CalculiX deck; "
            "or - for standard input.",
        ),
    ],
    as_json: AsJson = False,
    output: Outputs = None,
    step: Annotated[
        int | None, typer.Option(help="The deck's step, from 1. The last by default.")
    ] = None,
    deck_units: Annotated[
        str | None,
        typer.Option(metavar="m|mm", help="The deck's units, where its gas constant misleads."),
    ] = None,
    save_network: Annotated[
        Path | None, typer.Option(help="Also write the network itself, as .json or .xlsx.")
    ] = None,
    units: Units = None,
    revision: Revision = None,
) -> None:
    """Solve a cooling network."""
    from app.cli.results import check_targets, deliver, plan_files, save, to_json
    from app.jobs.exports import Source
    from nozzle.network import FlowRequest, solve
    from nozzle.network.files import format_of, read_network
    from nozzle.network.workbook import network_xlsx

    options: dict[str, Any] = {"units": units, "revision": revision}
    files = plan_files("flow", output, [file], **options)
    if save_network and save_network.suffix.lower() not in (".json", ".xlsx"):
        raise InputError(f"'{save_network}' must end in .json or .xlsx", "--save-network")
    check_targets([*files, *filter(None, [save_network])], [file])
    content, warnings = read_bytes(file), []
    with working() as progress:
        if format_of(content) == "json" and step is None and deck_units is None:
            request = FlowRequest.model_validate(as_request(content))
        else:
            # By its path, a deck finds the files that it includes.
            source = file if file.is_file() else content
            of_deck: dict[str, Any] = {"step": step, "units": deck_units}
            read = read_network(source, progress=progress, **of_deck)
            request, warnings = FlowRequest(network=read.network), read.warnings
        # Before solving, so that a network with no solution can be opened and mended.
        if save_network and save_network.suffix.lower() == ".xlsx":
            save(save_network, network_xlsx(request.network, units=options["units"]))
        elif save_network:
            save(save_network, to_json(request, exclude_none=True))
        solution = solve(request, progress=progress)
    solution = solution.model_copy(update={"warnings": [*warnings, *solution.warnings]})
    deliver(Source("flow", None, request, solution), as_json, files)
