"""What the exports of a plate's results hold."""

from nozzle.plate import Front, Optimization, Simulation, Sweep, ToleranceStudy
from nozzle.reports.contents.base import Contents, as_rows, contents, own_fields
from nozzle.reports.grid import Row, by_row, flat


def _figures(simulation: Simulation | None, prefix: str = "") -> Row:
    return own_fields(simulation, Simulation, "profile constraints", prefix) if simulation else {}


@contents.register
def _simulation(result: Simulation) -> Contents:
    profile = [{"row": i} | row for i, row in enumerate(by_row(result.profile), 1)]
    summary = _figures(result)
    headline = own_fields(result, Simulation, "profile constraints conditions limits mass_flow")
    return Contents(
        summary,
        {"Rows": profile, "Constraints": as_rows(result.constraints)},
        result.warnings,
        headline | {"plate.mass_flow": result.mass_flow},
    )


@contents.register
def _optimization(result: Optimization) -> Contents:
    best = _simulation(result.simulation)
    search = own_fields(result, Optimization, "design simulation alternatives start history")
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
        label = {"output": name, "unit": output.unit}
        statistics = flat(output, omit="histogram variance_shares percentiles")
        outputs.append(label | statistics | output.percentiles)
        edges = output.histogram.edges
        histograms += [
            label | {"from": low, "to": high, "count": count}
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
