"""Saved rigs, as calibrations refer to them."""

import json

from app.errors import NotFound
from app.store import saved
from app.store.database import Database
from app.store.records import Window
from nozzle import InputError
from nozzle._schema import Model
from nozzle.client.rigs import no_such_rig, rig_called
from nozzle.network import CalibrationRequest
from nozzle.network.calibration.rig import NamedRig

_SEARCHED = 5000


def filled_in(database: Database, request: Model) -> Model:
    """With a copy of any saved rig that it names, so that the job outlives that rig's changes."""
    if isinstance(request, CalibrationRequest) and (reference := request.rig_reference()):
        return request.model_copy(update={"rig": _find(database, *reference)})
    return request


def _find(database: Database, wanted: str, revision: int | None) -> NamedRig:
    """The rig with this name or id; by default its newest revision."""
    known = rig_called(wanted, saved.find(database, "rig", Window(_SEARCHED, search=wanted)).items)
    if known is None:
        raise no_such_rig(wanted, saved.find(database, "rig", Window()).items)
    try:
        found = saved.get(database, "rig", known.id, revision)
    except NotFound as error:
        raise InputError(error.message, "rig") from None
    label = found.summary.model_dump(include={"name", "id", "revision"})
    return NamedRig.model_validate(json.loads(found.content) | label)
