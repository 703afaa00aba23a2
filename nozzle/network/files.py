"""A network from whichever file holds it: our JSON, a workbook or a CalculiX deck."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from pydantic import ValidationError

from nozzle._errors import InputError
from nozzle._progress import ProgressCallback
from nozzle._schema import Notice, Result, input_errors
from nozzle.network.calculix.cards import Include
from nozzle.network.calculix.reading import read_deck
from nozzle.network.calculix.units import SCALES, DeckUnits
from nozzle.network.model import FlowRequest, Network
from nozzle.network.workbook import read_workbook
from nozzle.tables import read_json
from nozzle.tables.formats.decoding import decode
from nozzle.tables.formats.detection import OFFICE, ZIP, read_sheets
from nozzle.tables.limits import Source, load

NetworkFormat = Literal["json", "xlsx", "calculix"]


class NetworkFile(Result):
    """A network as it was read from a file."""

    network: Network
    warnings: list[Notice]
    """What was passed over, and why the result may differ from CalculiX's."""
    format: NetworkFormat
    """`xlsx` stands for any workbook."""
    name: str | None = None
    """That the file gives the network."""
    step: int | None = None
    """Of a deck, from 1."""
    steps: int | None = None
    """How many the deck has."""


def format_of(data: bytes) -> NetworkFormat:
    if data.startswith((ZIP, OFFICE)):
        return "xlsx"
    # A deck may open with a title, but no JSON has a line that opens with a keyword's star.
    head = data[:100_000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    is_deck = re.search(rb'(?:^|\r)[ \t"]*\*[ \t]*[A-Za-z*]', head, re.MULTILINE)
    return "calculix" if is_deck and not re.match(rb"\s*(\{|/\*)", head) else "json"


def read_network(
    source: Source,
    *,
    step: int | None = None,
    units: DeckUnits | None = None,
    includes: Mapping[str, bytes] | None = None,
    progress: ProgressCallback | None = None,
) -> NetworkFile:
    """Read a network from JSON, a workbook or a CalculiX deck, given as bytes or by its path.

    The options are for decks. `step` counts from 1, and is the last by default. `units` overrides
    the system that the gas constant suggests. `includes` has the files that *INCLUDE names; without
    it they are read from beside the deck's path, and for bytes not at all. A deck is solved as it
    is read, so `progress` is that of `solve`. Raises InputError, with the line or the row.
    """
    data = load(source)
    format = format_of(data)
    if units is not None and units not in SCALES:
        raise InputError(f"choose from {', '.join(SCALES)}", "units")
    if format == "calculix":
        deck = read_deck(data, _includer(source, includes), step, units, progress)
        return NetworkFile(format=format, **deck._asdict())
    if step is not None or units is not None:
        raise InputError(
            "only a CalculiX deck has steps and undeclared units", "units" if units else "step"
        )
    if format == "xlsx":
        network, warnings = read_workbook(read_sheets(data)[1])
        return NetworkFile(network=network, warnings=warnings, format=format)
    return _from_json(data)


def _includer(source: Source, includes: Mapping[str, bytes] | None) -> Include:
    def from_disk(name: str) -> bytes:
        assert isinstance(source, str | os.PathLike)
        path = Path(source).parent / name.replace("\\", "/")
        if not os.path.isfile(path):  # noqa: PTH113 (it takes any name without raising)
            raise InputError("there is no such file beside the deck")
        return load(path)

    def from_given(name: str) -> bytes:
        given = {_last_part(each): content for each, content in (includes or {}).items()}
        if (content := (includes or {}).get(name, given.get(_last_part(name)))) is None:
            raise InputError("that file did not come with the deck; send both, or paste it in")
        return content

    return from_disk if includes is None and isinstance(source, str | os.PathLike) else from_given


def _last_part(path: str) -> str:
    return re.split(r"[/\\]", path)[-1].casefold()


def _from_json(data: bytes) -> NetworkFile:
    """A network alone, or anything that holds one, such as a request or a saved network."""
    if not decode(data)[0].lstrip().startswith(("{", "/", "`")):
        raise InputError("the file is neither JSON, a workbook nor a CalculiX deck")
    given = read_json(data)
    holder = given if "network" in given else {"network": given}
    try:
        network = FlowRequest.model_validate({"network": holder["network"]}).network
    except ValidationError as invalid:
        raise input_errors(invalid.errors())[0] from None
    name = holder.get("name")
    return NetworkFile(
        network=network, warnings=[], format="json", name=name if isinstance(name, str) else None
    )
