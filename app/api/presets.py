"""/cases and /examples: what to start from."""

from functools import cache

from fastapi import Response

from app.api.access import new_router
from app.api.bodies import download
from app.api.exports import file_answer
from app.errors import NotFound
from app.folders import EXAMPLES
from app.jobs.exports import CSV
from nozzle._schema import Result, suggest
from nozzle.network import CalibrationRequest, Network
from nozzle.network.sizing.request import SizingRequest
from nozzle.plate import CASES, Case
from nozzle.tables import read_json

router = new_router("presets")

_FOLDER = EXAMPLES / "network"
_LOG = "calibration-log"
_MEASUREMENTS = {"calibration": _FOLDER / "measurements.csv", _LOG: _FOLDER / "log" / "log.csv"}


class Example(Result):
    name: str
    title: str


class NetworkExample(Example):
    network: Network


class CalibrationExample(Example):
    request: CalibrationRequest
    """It lacks `dataset`: upload the example's measurements first."""


class SizingExample(Example):
    request: SizingRequest


class Examples(Result):
    networks: list[NetworkExample]
    calibrations: list[CalibrationExample]
    sizings: list[SizingExample]


@router.get("/cases")
async def list_cases() -> list[Case]:
    """The presets that supply what a plate's request leaves out."""
    return list(CASES.values())


@router.get("/cases/{name}")
async def get_case(name: str) -> Case:
    if name not in CASES:
        raise NotFound(f"unknown case; {suggest(name[:80], CASES)}")
    return CASES[name]


@cache
def _examples() -> Examples:
    networks, calibrations, sizings = [], [], []
    for file in sorted(_FOLDER.glob("*.json")):
        body = read_json(file)
        title = (
            file.stem.removeprefix("flow-").removeprefix("sizing-").replace("-", " ").capitalize()
        )
        if "parameters" in body:
            calibrations.append(CalibrationExample(name=file.stem, title=title, request=body))
        elif "variables" in body:
            sizings.append(SizingExample(name=file.stem, title=title, request=body))
        else:
            networks.append(NetworkExample(name=file.stem, title=title, network=body["network"]))
    logged = read_json(_FOLDER / "calibration.json") | {
        "rig": read_json(_FOLDER / "log" / "rig.json")
    }
    calibrations.append(
        CalibrationExample(name=_LOG, title="Calibration from a log", request=logged)
    )
    return Examples(networks=networks, calibrations=calibrations, sizings=sizings)


@router.get("/examples")
def list_examples() -> Examples:
    """Networks to solve and to size, and calibrations against synthetic measurements."""
    return _examples()


@router.get("/examples/{name}/measurements", **file_answer(CSV))
def get_example_measurements(name: str) -> Response:
    if name not in _MEASUREMENTS:
        raise NotFound(f"no such calibration; {suggest(name[:80], _MEASUREMENTS)}")
    return download(_MEASUREMENTS[name].read_bytes(), CSV, _MEASUREMENTS[name].name)
