"""The rigs that are saved in the service."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from nozzle import InputError
from nozzle._schema import suggest
from nozzle.client.answers import read_answer
from nozzle.client.connection import Connection
from nozzle.client.schemas.stored import SavedSummary
from nozzle.network.calibration.rig import Rig


class SavedRig(Rig, SavedSummary):
    """One revision of a rig: its mapping, units, sigmas and biases."""


def rig_called(wanted: str, saved: Iterable[SavedSummary]) -> SavedSummary | None:
    """The one rig that has this id or name."""
    found = [e for e in saved if wanted.strip().casefold() in (e.id, e.name.strip().casefold())]
    if len(found) > 1:
        ids = ", ".join(each.id for each in found[:5])
        raise InputError(f"{len(found)} rigs have this name; give the id of one: {ids}", "rig")
    return found[0] if found else None


def no_such_rig(wanted: str, saved: Iterable[SavedSummary]) -> InputError:
    names = [each.name for each in saved]
    hint = suggest(wanted, names) if names else "none is saved yet"
    return InputError(f"there is no saved rig '{wanted[:80]}'; {hint}", "rig")


class Rigs:
    """Each is known by its name or its id. Iterating gives them all, newest first."""

    def __init__(
        self,
        connection: Connection,
        search: Callable[[str | None], Iterator[SavedSummary]],
        encode: Callable[[Any], bytes],
    ) -> None:
        self._connection, self._search, self._encode = connection, search, encode

    def __iter__(self) -> Iterator[SavedSummary]:
        return self._search(None)

    def get(self, name: str, revision: int | None = None) -> SavedRig:
        """By default the newest revision. A calibration takes it as its `rig`."""
        path = self._path(name) + ("" if revision is None else f"/revisions/{revision:d}")
        return read_answer(SavedRig, self._connection.send("GET", path).content)

    def save(self, name: str, rig: Rig | Mapping[str, Any], *, note: str = "") -> SavedRig:
        """A new rig, or a new revision of the one that has this name."""
        content = (
            {field: getattr(rig, field) for field in Rig.model_fields}
            if isinstance(rig, Rig)
            else rig
        )
        known = rig_called(name, self._search(name))
        body = self._encode({**content, "name": known.name if known else name, "note": note})
        method, path = ("PUT", f"/rigs/{known.id}") if known else ("POST", "/rigs")
        return read_answer(SavedRig, self._connection.send(method, path, content=body).content)

    def delete(self, name: str) -> None:
        """With all its revisions. Calibrations keep their own copies."""
        self._connection.send("DELETE", self._path(name))

    def _path(self, name: str) -> str:
        if not (known := rig_called(name, self._search(name))):
            raise no_such_rig(name, self)
        return f"/rigs/{known.id}"
