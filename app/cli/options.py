"""The arguments that several commands take."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from nozzle import InputError

RequestFile = Annotated[
    Path, typer.Argument(metavar="FILE", help="The API's request body, or - for standard input.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the API's result, in SI units.")]
Outputs = Annotated[
    list[Path] | None,
    typer.Option(
        "--output",
        "-o",
        metavar="PATH",
        help="Also write this file; repeatable. Its ending picks the form: .json, .csv, .xlsx, "
        ".html (a design or calibration), .dxf or .svg (a design).",
    ),
]
Holes = Annotated[Path | None, typer.Option(help="Also write the holes' centres to this CSV file.")]
Units = Annotated[
    str | None,
    typer.Option(
        metavar="celsius|kelvin|us",
        help="The page's units, for the tables and reports that --output writes.",
    ),
]
Revision = Annotated[
    int | None, typer.Option(min=1, help="A revision to print on the files that --output writes.")
]


def read_bytes(file: Path) -> bytes:
    from nozzle.tables import MAX_FILE_BYTES
    from nozzle.tables.limits import load

    return load(sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if str(file) == "-" else file)


def as_request(content: bytes) -> dict[str, Any]:
    from nozzle.tables import read_json

    request = read_json(content)
    if not isinstance(request, dict):
        raise InputError("a request must be a JSON object: {...}")
    return request
