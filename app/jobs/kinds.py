"""The registry of job kinds. Routes, batches, exports and workers all follow from an entry."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from app.jobs import figures
from nozzle import InputError, ProgressCallback, network, plate
from nozzle._schema import Model, Result
from nozzle.client.schemas import Cell
from nozzle.tables import Table

RequestT = TypeVar("RequestT", bound=Model)
ResultT = TypeVar("ResultT", bound=Result)


@dataclass(frozen=True)
class Context:
    """What a job has besides its request."""

    progress: ProgressCallback | None
    dataset: Callable[[str], Table]
    """A stored measurement file, by its id."""


@dataclass(frozen=True)
class Kind(Generic[RequestT, ResultT]):
    name: str
    """Stored with each job. Its plural is the route."""
    about: str
    request: type[RequestT]
    result: type[ResultT]
    run: Callable[[RequestT, Context], ResultT]
    package: str = "nozzle.plate"
    """Whose kernels it needs."""
    instant: bool = False
    """Whether its route answers with the result, so that it is a job only in a batch."""
    check: Callable[[RequestT, Context], None] = lambda request, context: None
    """Raises InputError, at submission, for what the request's model cannot see."""
    figures: Callable[[Mapping[str, Any]], dict[str, Cell]] = figures.plain_figures


def _measurements(request: network.CalibrationRequest, context: Context) -> Table:
    if request.dataset is None:
        raise InputError("POST the measurement file to /datasets, and give its id here", "dataset")
    return context.dataset(request.dataset)


_ALL: list[Kind[Any, Any]] = [
    Kind(
        "simulation",
        "Simulate a jet plate",
        plate.SimulationRequest,
        plate.Simulation,
        lambda request, _: plate.simulate(request),
        instant=True,
    ),
    Kind(
        "flow",
        "Solve a cooling network",
        network.FlowRequest,
        network.FlowSolution,
        lambda request, context: network.solve(request, progress=context.progress),
        package="nozzle.network",
        instant=True,
    ),
    Kind(
        "optimization",
        "Search for the best jet plate",
        plate.OptimizationRequest,
        plate.Optimization,
        lambda request, context: plate.optimize(request, progress=context.progress),
        figures=figures.optimization_figures,
    ),
    Kind(
        "front",
        "Trade heat transfer against pressure drop",
        plate.FrontRequest,
        plate.Front,
        lambda request, context: plate.trade_off_front(request, progress=context.progress),
        figures=figures.front_figures,
    ),
    Kind(
        "tolerance",
        "Find the chance that a plate, as made, meets its limits",
        plate.ToleranceRequest,
        plate.ToleranceStudy,
        lambda request, context: plate.tolerance_study(request, progress=context.progress),
    ),
    Kind(
        "sweep",
        "Simulate a plate over a grid of one or two inputs",
        plate.SweepRequest,
        plate.Sweep,
        lambda request, context: plate.sweep(request, progress=context.progress),
    ),
    Kind(
        "calibration",
        "Match a network to measurements",
        network.CalibrationRequest,
        network.Calibration,
        lambda request, context: network.calibrate(
            request, _measurements(request, context), progress=context.progress
        ),
        package="nozzle.network",
        check=lambda request, context: network.check_calibration(
            request, _measurements(request, context)
        ),
        figures=figures.calibration_figures,
    ),
    Kind(
        "sizing",
        "Size a network's elements within limits in every load case",
        network.SizingRequest,
        network.Sizing,
        lambda request, context: network.size(request, progress=context.progress),
        package="nozzle.network",
        check=lambda request, _: network.check_sizing(request),
        figures=figures.sizing_figures,
    ),
]

KINDS = {kind.name: kind for kind in _ALL}


def packages() -> list[str]:
    return list(dict.fromkeys(kind.package for kind in KINDS.values()))
