"""What the exports of a plate's results hold."""

from nozzle.plate import Front, Optimization, Simulation, Sweep, ToleranceStudy, ZonedDesign
from nozzle.plate.drawings.holes import bands
from nozzle.plate.results import RowProfile, WallProfile
from nozzle.plate.search.results import outcome_in_words
from nozzle.reports.contents.base import Contents, as_rows, contents, own_fields
from nozzle.reports.grid import Row, flat, measured
from nozzle.tables.systems import DIFFERENCE

_TABLES = "profile wall constraints"
_SEARCH_TABLES = "design simulation alternatives start history held_by_defaults"


def by_row(profile: RowProfile | WallProfile) -> list[Row]:
    """From the lists that run together, less those that this plate lacks."""
    lists = {name: values for name, values in profile if values is not None}
    return [dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]


def _unit(name: str, unit: str) -> str:
    return DIFFERENCE if "difference" in name else unit


def _figures(simulation: Simulation | None, prefix: str = "") -> Row:
    return own_fields(simulation, Simulation, _TABLES, prefix) if simulation else {}


@contents.register
def _simulation(result: Simulation) -> Contents:
    profile = [{"row": i} | row for i, row in enumerate(by_row(result.profile), 1)]
    constraints = [
        measured(flat(each), _unit(each.name, each.unit), levels="value limit")
        for each in result.constraints
    ]
    summary = _figures(result)
    headline = own_fields(result, Simulation, f"{_TABLES} conditions limits mass_flow bias")
    sheets = {"Rows": profile, "Constraints": constraints}
    if isinstance(result.design, ZonedDesign):
        sheets["Zones"] = [
            {"zone": number, "x": band.start} | flat(band._asdict(), omit="rows_before start")
            for number, band in enumerate(bands(result), 1)
        ]
    if result.wall:
        sheets["Wall"] = by_row(result.wall)
    return Contents(
        summary,
        sheets,
        result.warnings,
        headline | {"plate.mass_flow": result.mass_flow},
    )


@contents.register
def _optimization(result: Optimization) -> Contents:
    best = _simulation(result.simulation)
    search = own_fields(result, Optimization, _SEARCH_TABLES)
    search["message"] = outcome_in_words(result)
    return Contents(
        best.summary | search | _figures(result.start, "start."),
        best.sheets
        | {"Alternatives": as_rows(result.alternatives), "History": as_rows(result.history)},
        [*result.warnings, *best.warnings],
        best.headline | {"feasible": result.feasible},
    )


@contents.register
def _front(result: Front) -> Contents:
    summary = own_fields(result, Front, "points nearest") | _figures(result.nearest, "nearest.")
    points = as_rows(result.points)
    nothing = [{"feasible": False, "message": result.message}]
    return Contents(summary, {"Points": points}, result.warnings, main=points or nothing)


@contents.register
def _tolerances(result: ToleranceStudy) -> Contents:
    outputs, histograms, shares = [], [], []
    for name, output in result.outputs.items():
        label, unit = {"output": name, "unit": output.unit}, _unit(name, output.unit)
        statistics = flat(output, omit="histogram variance_shares percentiles")
        levels = " ".join(["nominal limit mean", *output.percentiles])
        row = label | statistics | output.percentiles
        outputs.append(measured(row, unit, levels=levels, spreads="std"))
        edges = output.histogram.edges
        histograms += [
            measured(label | {"from": low, "to": high, "count": count}, unit, levels="from to")
            for low, high, count in zip(edges, edges[1:], output.histogram.counts, strict=False)
        ]
        shares += [
            {"output": name, "input": cause, "variance_share": share}
            for cause, share in output.variance_shares.items()
        ]
    summary = own_fields(result, ToleranceStudy, "constraints ranking outputs simulation")
    return Contents(
        summary | _figures(result.simulation, "nominal."),
        {
            "Outputs": outputs,
            "Constraints": as_rows(result.constraints),
            "Ranking": as_rows(result.ranking),
            "Variance shares": shares,
            "Histograms": histograms,
        },
        result.warnings,
        {"feasible_fraction": result.feasible_fraction},
    )


@contents.register
def _sweep(result: Sweep) -> Contents:
    summary = own_fields(result, Sweep, "axes points simulation")
    points = [point.inputs | flat(point, omit="inputs") for point in result.points]
    return Contents(
        summary | _figures(result.simulation, "nominal."), {"Points": points}, result.warnings
    )
