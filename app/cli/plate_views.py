"""Results about plates as tables, in the units that engineers read."""

from collections.abc import Sequence

from app.cli.numbers import figure, in_unit, millimetres, percent, shown_unit
from app.cli.terminal import say, show_table, show_warnings
from nozzle.plate import Design, Front, Optimization, Simulation, Sweep, ToleranceStudy
from nozzle.plate.checks.bias import bias_of
from nozzle.plate.checks.constraints import caveat_of
from nozzle.plate.drawings.holes import bands
from nozzle.plate.quantities import digits_apart, margin_in_percent
from nozzle.plate.results import Constraint
from nozzle.plate.search.results import DesignSummary, outcome_in_words
from nozzle.plate.studies.sweeps import SweepPoint

_LENGTHS = {"xn": "Row pitch", "yn": "Hole pitch", "zn": "Gap", "d": "Hole diameter"}
_MAX_SWEEP_LINES = 500


def show_simulation(simulation: Simulation) -> None:
    broken = [limit.name for limit in simulation.constraints if not limit.satisfied]
    verdict = f"infeasible: it breaks {', '.join(broken)}" if broken else "feasible"
    caveat = caveat_of(simulation)
    say(f"The design is {verdict}. {caveat or ''}".rstrip(), _tone(simulation.feasible, caveat))
    _show_design(simulation)
    profile = simulation.profile
    show_table(
        ["Row", "x, mm", "Re", "Gc/Gj", "Nu", "h, W/(m2 K)", "Inner wall, K", "Outer wall, K"],
        (
            [
                str(i + 1),
                millimetres(profile.x[i]),
                f"{profile.reynolds[i]:.0f}",
                f"{profile.crossflow_ratio[i]:.3f}",
                f"{profile.nusselt[i]:.1f}",
                f"{profile.htc[i]:.1f}",
                f"{profile.wall_temperature_inner[i]:.1f}",
                f"{profile.wall_temperature_outer[i]:.1f}",
            ]
            for i in range(simulation.rows)
        ),
        "rrrrrrrr",
    )
    show_warnings(simulation.warnings)


def show_optimization(optimization: Optimization) -> None:
    caveat = caveat_of(optimization.simulation)
    say(outcome_in_words(optimization), _tone(optimization.feasible, caveat))
    say(
        f"Method {optimization.method}, {optimization.pitch} pitch, seed {optimization.seed}, "
        f"{optimization.evaluations:,} simulations."
    )
    if chance := optimization.reliability:
        say(
            f"Chance of meeting the limits: {percent(chance.probability)} on "
            f"{chance.samples:,} fresh samples; {percent(chance.required)} is required."
        )
    _show_design(optimization.simulation)
    if optimization.alternatives:
        say("")
        say("The best designs with other hole patterns:", "bold")
        _show_summaries(optimization.alternatives)
    show_warnings([*optimization.warnings, *optimization.simulation.warnings])


def show_front(front: Front) -> None:
    caveat = next((point.caveat for point in front.points if point.caveat), None)
    say(front.message, _tone(front.feasible, caveat))
    _show_summaries(front.points)
    if front.nearest:
        _show_design(front.nearest)
    show_warnings(front.warnings)


def show_tolerances(study: ToleranceStudy) -> None:
    low, high = map(percent, study.feasible_fraction_interval)
    say(
        f"Feasible in {percent(study.feasible_fraction)} of {study.samples:,} samples "
        f"(95 % interval: {low} to {high}).",
        "bold",
    )
    if caveat := caveat_of(study.simulation):
        say(f"The nominal design meets its constraints. {caveat}", _tone(True, caveat))
    show_table(
        ["Constraint", "Chance of meeting it", ""],
        (
            [c.label, percent(c.probability), "" if c.counted else "not counted"]
            for c in study.constraints
        ),
        "lrl",
    )
    levels = ("p1", "p5", "p50", "p95", "p99")
    lines = []
    for name, out in study.outputs.items():
        values = (out.nominal, out.mean, out.std, *(out.percentiles[p] for p in levels), out.limit)
        lines.append([name, shown_unit(out.unit), *(in_unit(v, out.unit) for v in values)])
    show_table(
        ["Output", "Unit", "Nominal", "Mean", "Std", *levels, "Limit"], lines, "ll" + "r" * 9
    )
    show_table(
        ["Input", f"Share of the scatter in {study.critical_constraint}"],
        ([each.name, percent(each.variance_share)] for each in study.ranking),
        "lr",
    )
    say(bias_of(study.simulation).message)
    show_warnings(study.warnings)


def show_sweep(sweep: Sweep) -> None:
    say(f"{sweep.feasible_points:,} of {len(sweep.points):,} points are feasible.", "bold")
    axes = [", ".join(filter(None, (axis.name, shown_unit(axis.unit)))) for axis in sweep.axes]
    show_table(
        [*axes, "H, W/(m2 K)", "Drop, kPa", "Wall RMS, K", "Hottest, K", "Flow, g/s", "Verdict"],
        (
            [
                *(in_unit(point.inputs[axis.name], axis.unit) for axis in sweep.axes),
                figure(point.htc_rms),
                in_unit(point.pressure_drop, "Pa"),
                figure(point.wall_temperature_rms),
                figure(point.wall_temperature_max),
                in_unit(point.mass_flow, "kg/s"),
                _sweep_verdict(point),
            ]
            for point in sweep.points[:_MAX_SWEEP_LINES]
        ),
        "r" * (len(axes) + 5) + "l",
    )
    if len(sweep.points) > _MAX_SWEEP_LINES:
        say(f"These are the first {_MAX_SWEEP_LINES}; --json or --output gives them all.")
    show_warnings(sweep.warnings)


def _sweep_verdict(point: SweepPoint) -> str:
    if not point.feasible:
        return point.error or f"breaks {', '.join(point.violated)}"
    return "feasible as an RMS only" if "hottest_row_over_limit" in point.warnings else "feasible"


def _tone(good: bool, caveat: str | None) -> str:
    return "bold red" if not good else "bold yellow" if caveat else "bold green"


def _show_design(simulation: Simulation) -> None:
    design, drop = simulation.design, simulation.pressure_drop
    if isinstance(design, Design):
        lines = [
            ["Layout", design.layout, ""],
            *(
                [f"{label} {n}", millimetres(getattr(design, n)), "mm"]
                for n, label in _LENGTHS.items()
            ),
            ["Rows x holes", f"{simulation.rows} x {simulation.holes_per_row}", ""],
        ]
    else:
        lines = [["Gap zn", millimetres(design.zn), "mm"], ["Rows", str(simulation.rows), ""]]
        show_table(
            ["Zone", "Layout", "Rows x holes", "From, mm", "xn, mm", "yn, mm", "d, mm"],
            (
                [
                    str(number),
                    band.layout,
                    f"{band.rows} x {band.holes_per_row}",
                    *map(millimetres, (band.start, band.xn, band.yn, band.d)),
                ]
                for number, band in enumerate(bands(simulation), 1)
            ),
            "rlrrrrr",
        )
    share = simulation.pressure_drop_fraction
    figures = (
        ("Heat transfer H, RMS", simulation.htc_rms, "W/(m2 K)"),
        ("Wall temperature, RMS", simulation.wall_temperature_rms, "K"),
        ("Wall temperature, hottest row", simulation.wall_temperature_max, "K"),
        ("Coating's surface, hottest", simulation.coating_surface_temperature, "K"),
        ("Coolant at the outlet", simulation.coolant_outlet_temperature, "K"),
        ("Cooling effectiveness", simulation.cooling_effectiveness, ""),
        ("Drop over inlet pressure", share and 100 * share, "%"),
    )
    lines += [
        ["Coverage", f"{100 * simulation.coverage:.1f}", "%"],
        *([label, figure(value), unit] for label, value, unit in figures if value is not None),
        ["Pressure drop", *(("choked", "") if drop is None else (in_unit(drop, "Pa"), "kPa"))],
        ["Mass flow", _grams(simulation.mass_flow), "g/s"],
    ]
    show_table(["", "", ""], lines, "lrl")
    say(bias_of(simulation).message)
    show_table(
        ["Constraint", "Value", "Limit", "Unit", "Margin", ""],
        map(_constraint_line, simulation.constraints),
        "lrrlrl",
    )


def _constraint_line(limit: Constraint) -> list[str]:
    digits = 5 if limit.satisfied else digits_apart(limit.value, limit.limit, 5)
    return [
        limit.label + (f", zone {limit.zone}" if limit.zone else ""),
        in_unit(limit.value, limit.unit, digits),
        f"{'<=' if limit.kind == 'max' else '>='} {in_unit(limit.limit, limit.unit, digits)}",
        shown_unit(limit.unit),
        margin_in_percent(limit.margin).lstrip("+"),
        "ok" if limit.satisfied else "BROKEN",
    ]


def _show_summaries(summaries: Sequence[DesignSummary]) -> None:
    lines = []
    for each in summaries:
        figures = [figure(each.htc_rms), in_unit(each.pressure_drop, "Pa"), _grams(each.mass_flow)]
        figures.append(figure(each.wall_temperature_max))
        design = each.design
        if isinstance(design, Design):
            sizes = [millimetres(getattr(design, name)) for name in _LENGTHS]
            lines.append([design.layout, f"{each.rows}x{each.holes_per_row}", *sizes, *figures])
            continue
        for k, zone in enumerate(design.zones):
            gap = "" if k else millimetres(design.zn)
            sizes = [millimetres(zone.xn), "", gap, millimetres(zone.d)]
            line = [f"  zone {k + 1}" if k else zone.layout, f"{zone.rows}x{zone.holes_per_row}"]
            lines.append([*line, *sizes, *([""] * len(figures) if k else figures)])
    lengths = (f"{name}\nmm" for name in _LENGTHS)
    header = ["Layout", "Holes", *lengths, "H\nW/(m2 K)", "Drop\nkPa", "Flow\ng/s", "Peak\nK"]
    show_table(header, lines, "l" + "r" * 9)


def _grams(mass_flow: float) -> str:
    """With enough digits that a least-coolant design is feasible at the flow as printed."""
    return f"{1000 * mass_flow:.7g}"
