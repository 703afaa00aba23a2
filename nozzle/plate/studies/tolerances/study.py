"""Monte Carlo study of a design's tolerances."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from nozzle._errors import InputError
from nozzle._progress import Progress, ProgressCallback, report
from nozzle._schema import Count, Notice, Seed
from nozzle.plate.checks.bias import evidence
from nozzle.plate.checks.constraints import has_no_drop
from nozzle.plate.checks.validity import range_warnings
from nozzle.plate.model.mesh import most_cells
from nozzle.plate.model.records import CONSTRAINT_COUNT, CONSTRAINTS, OUTPUT_UNITS, Records
from nozzle.plate.points import batches, pack, pack_zones
from nozzle.plate.results import Simulation
from nozzle.plate.simulation import SimulationRequest, simulate
from nozzle.plate.studies.tolerances.results import Chance, Distribution, ToleranceStudy
from nozzle.plate.studies.tolerances.sampling import (
    Sampler,
    Tolerances,
    check_tolerances,
    confidence_interval,
    run_samples,
)
from nozzle.plate.studies.tolerances.scatter import COUNTED
from nozzle.plate.studies.tolerances.statistics import LinearFit, describe, scatters

MAX_SAMPLES = 1_000_000
MAX_SAMPLED_CELLS = 200_000_000
_FEW_SAMPLES = 500
_COATING = "coating_surface_temperature"

# What the samples may stray into though the nominal design does not.
_STRAYS = {
    "reynolds_low": "have a Reynolds number below the correlation's range",
    "reynolds_high": "have a Reynolds number above the correlation's range",
    "crossflow_high": "have a crossflow ratio above the correlation's range",
    "correlation_failed": "have a row for which the correlation gives no heat transfer; they fail",
    "hottest_row_over_limit": "have a row over the wall's limit, though their RMS meets it",
    "choked": "choke; they fail",
    "initial_backflow": "flow backwards through the first rows; they fail",
}


class ToleranceRequest(SimulationRequest):
    """One design, and how much its making and its running may stray."""

    tolerances: Tolerances
    samples: Annotated[Count, Field(ge=1, le=MAX_SAMPLES)] = 10_000
    seed: Seed = 0

    @model_validator(mode="after")
    def _check_tolerances(self) -> Self:
        points = pack(self, self.design)[0]
        check_tolerances(self.tolerances, points[0], "tolerances")
        if self.samples > (most := MAX_SAMPLED_CELLS // most_cells(points)):
            raise InputError(
                f"a plate of {points[0]['rows']:,} rows, with its wall's cells, takes at most "
                f"{most:,} samples",
                "samples",
            )
        return self


@dataclass
class _Samples:
    """What is kept of the samples that could exist. Arrays have a column for each."""

    errors: NDArray[np.float64]
    outputs: dict[str, NDArray[np.float64]]
    margins: NDArray[np.float64]
    no_drop: NDArray[np.bool_]
    strays: dict[str, int]
    passes: int = 0
    strict_passes: int = 0


def tolerance_study(
    request: ToleranceRequest, *, progress: ProgressCallback | None = None
) -> ToleranceStudy:
    """The chance that a design meets its limits, how its outputs scatter, and why."""
    simulation = simulate(request)
    points, gas = pack(request, request.design)
    inputs = [name for name, deviation in request.tolerances if deviation]
    names = [
        name for name in OUTPUT_UNITS if name != _COATING or request.conditions.coating_thickness
    ]
    found = _sample(request, points, gas, inputs, names, progress)
    total = request.samples

    margins = {c.name: found.margins[CONSTRAINTS.index(c.name)] for c in simulation.constraints}
    chances = [
        Chance(
            name=c.name,
            label=c.label,
            probability=np.count_nonzero(margins[c.name] >= 0) / total,
            counted=COUNTED[CONSTRAINTS.index(c.name)],
        )
        for c in simulation.constraints
    ]
    in_range = all(
        c.satisfied or chance.counted
        for c, chance in zip(simulation.constraints, chances, strict=True)
    )
    at_risk = [c.name for c in chances if c.counted and scatters(1 - margins[c.name])]
    critical = min(at_risk, key=lambda n: margins[n].mean() / margins[n].std(), default=None)
    sampled = Progress(evaluations=total, fraction=1, message="summarizing")
    fit = LinearFit(inputs, found.errors)
    return ToleranceStudy(
        feasible_fraction=found.passes / total if in_range else 0,
        feasible_fraction_interval=confidence_interval(found.passes, total) if in_range else (0, 0),
        strictly_feasible_fraction=found.strict_passes / total if in_range else 0,
        choked_fraction=found.strays["choked"] / total,
        impossible_fraction=(total - found.no_drop.size) / total,
        constraints=chances,
        critical_constraint=critical,
        ranking=fit.influences(margins[critical]) if critical else [],
        outputs=_distributions(simulation, found, fit, partial(report, progress, sampled)),
        samples=total,
        seed=request.seed,
        warnings=_warnings(request, found, in_range) + simulation.warnings,
        simulation=simulation,
    )


def _sample(
    request: ToleranceRequest,
    points: Records,
    gas: Records,
    inputs: list[str],
    names: list[str],
    progress: ProgressCallback | None,
) -> _Samples:
    total, nominal, zones = request.samples, points[0], pack_zones(request.design)
    sampler = Sampler(request.tolerances, request.seed)
    errors, outputs, margins = (
        np.empty((lines, total)) for lines in (len(inputs), len(names), CONSTRAINT_COUNT)
    )
    no_drop = np.empty(total, bool)
    strays = dict.fromkeys(_STRAYS, 0)
    kept = passes = strict_passes = 0
    for batch in batches(total, most_cells(points) + gas.size):
        deviations = sampler.draw(batch.stop - batch.start)
        least_margins, outcomes = run_samples(nominal, gas, zones, deviations)
        if not (possible := least_margins > -np.inf).all():
            deviations, outcomes = deviations[possible], outcomes[possible]
        place = slice(kept, kept := kept + outcomes.size)
        for line, name in zip(errors, inputs, strict=True):
            line[place] = deviations[name] / getattr(request.tolerances, name)
        for line, name in zip(outputs, names, strict=True):
            line[place] = outcomes[name]
        margins[:, place] = outcomes["margins"].T
        no_drop[place] = has_no_drop(nominal, outcomes)
        raised = range_warnings(nominal, outcomes)
        raised["initial_backflow"] = outcomes["forward_flow"] <= 0
        for code in strays:
            strays[code] += int(np.count_nonzero(raised[code]))
        passes += int(np.count_nonzero(least_margins >= 0))
        strict_passes += int(np.count_nonzero(outcomes["violation"] == 0))
        report(progress, Progress(evaluations=batch.stop, fraction=batch.stop / total))
    arrays = errors[:, :kept], dict(zip(names, outputs[:, :kept], strict=True)), margins[:, :kept]
    return _Samples(*arrays, no_drop[:kept], strays, passes, strict_passes)


def _distributions(
    simulation: Simulation, found: _Samples, fit: LinearFit, heartbeat: Callable[[], None]
) -> dict[str, Distribution]:
    limits = {c.name: c.limit for c in simulation.constraints}
    for name in ("wall_temperature", "wall_temperature_difference"):
        basis = "rms" if getattr(simulation.limits, f"{name}_basis") == "rms" else "max"
        limits[f"{name}_{basis}"] = limits[name]
    distributions = {}
    for name, values in found.outputs.items():
        heartbeat()
        known = values[~found.no_drop] if name == "pressure_drop" else values
        distributions[name] = describe(
            known,
            values.size - known.size,
            fit.influences(values) if known.size else [],
            unit=OUTPUT_UNITS[name],
            nominal=getattr(simulation, name),
            limit=limits.get(name),
        )
    return distributions


def _warnings(request: ToleranceRequest, found: _Samples, in_range: bool) -> list[Notice]:
    total = request.samples
    messages = {
        f"samples_{code}": f"{count:,} of {total:,} samples {_STRAYS[code]}."
        for code, count in found.strays.items()
        if count
    }
    if impossible := total - found.no_drop.size:
        messages["samples_impossible"] = (
            f"{impossible:,} of {total:,} samples could not exist, having a size below zero, holes "
            "that overlap, or no pressure to drive the flow. They fail, and are not in the outputs."
        )
    if not in_range:
        messages["nominal_out_of_range"] = (
            "The nominal design is outside the correlation's geometric ranges, so no sample is "
            "feasible. The chance of meeting each limit is an extrapolation."
        )
    if not request.tolerances.nusselt_factor:
        scatter = evidence(request.conditions).scatter
        messages["correlation_scatter_omitted"] = (
            f"The correlation is taken as exact. Its standard error is about "
            f"{100 * scatter:.0f} %: give nusselt_factor a tolerance of {scatter:.2f} to "
            "include it."
        )
    if total < _FEW_SAMPLES:
        messages["few_samples"] = (
            f"With {total} samples the percentiles and the ranking are rough; take 1,000 or more."
        )
    return [Notice(code=code, message=message) for code, message in messages.items()]
