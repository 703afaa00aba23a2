"""A calibration as tables."""

from app.cli.numbers import figure, in_unit, shown_unit
from app.cli.terminal import say, show_table, show_warnings
from nozzle.network import Calibration
from nozzle.network.calibration.results import FittedParameter


def show_calibration(fit: Calibration) -> None:
    say(" ".join(fit.headline()), "bold green" if fit.verdict == "sound" else "bold red")
    for reason in fit.reasons():
        say(f"- {reason.message}", "red")
    say("")
    _show_summary(fit)
    _show_parameters(fit)
    _show_sensors(fit)
    show_table(
        ["Fixed error of", "", "Unit", "Stated", "Fitted", "Standard error"],
        (
            [b.column, b.kind, "%" if b.kind == "gain" else shown_unit(b.unit)]
            + [
                in_unit(v * (100 if b.kind == "gain" else 1), b.unit, 2)
                for v in (b.stated, b.value, b.standard_error)
            ]
            for b in fit.biases
        ),
        "lllrrr",
    )
    show_table(
        ["Strongly correlated", "", "Coefficient"],
        ([pair.first, pair.second, f"{pair.coefficient:+.3f}"] for pair in fit.correlations),
        "llr",
    )
    show_table(
        ["Sensor to add", "Would determine", "Would narrow"],
        ([s.column, ", ".join(s.determines), ", ".join(s.narrows)] for s in fit.suggested_sensors),
        "lll",
    )
    show_table(
        ["Case", "Prediction", "Unit", "Value", "Standard error"],
        (
            [
                *(p.case, p.column, shown_unit(p.unit), in_unit(p.value, p.unit)),
                in_unit(p.standard_error, p.unit, 2) if p.interval else "not determined",
            ]
            for p in fit.predictions
        ),
        "lllrr",
    )
    show_warnings(fit.notes())


def _show_summary(fit: Calibration) -> None:
    if fit.sources:
        rig, revision = fit.sources.rig, fit.sources.rig_revision
        named = {"File": fit.table.file, "Network": fit.sources.network}
        named["Rig"] = f"{rig}, revision {revision}" if rig and revision else rig
        say(" ".join(f"{what}: {name}." for what, name in named.items() if name))
    if fit.converged:
        say(f"Converged by {fit.method} in {fit.passes:.2f} passes over the data.")
    else:
        say(f"NOT CONVERGED: {fit.message}")
    caveat = " With estimated sigmas it is no test." if fit.chi_square_is_evidence is False else ""
    say(
        f"Chi-square {figure(fit.chi_square, 6)} ({figure(fit.reduced_chi_square, 3)} a degree of "
        f"freedom) over {fit.readings:,} readings at {fit.points:,} operating points; "
        f"it was {figure(fit.chi_square_before, 3)}.{caveat}"
    )
    say(f"Skipped: {fit.table.skipped:,} blank readings, {fit.skipped_points:,} operating points.")
    clock = [c.header for c in fit.table.columns if fit.log and c.number == fit.table.time_column]
    if unused := [header for header in fit.table.unused if header not in clock]:
        say(f"Unused columns: {', '.join(unused)}.")
    show_table(
        ["Stretch from (s)", "To (s)", "First row", "Last row"],
        (
            [f"{s.start:g}", f"{s.end:g}", str(s.first_row), str(s.last_row)]
            for s in (fit.log.stretches if fit.log else [])
        ),
        "rrrr",
    )


def _show_parameters(fit: Calibration) -> None:
    typical = any(p.typical_error for p in fit.parameters)
    show_table(
        ["Parameter (SI)", "Start", "Fitted", "Standard error"]
        + ["With typical bias"] * typical
        + ["Mostly from", ""],
        (
            [p.label, figure(p.start), figure(p.value), figure(p.standard_error, 2)]
            + [figure(p.typical_error, 2)] * typical
            + [", ".join(f"{c.source} {c.kind} {c.share:.0%}" for c in p.budget[:1]), _caveat(p)]
            for p in fit.parameters
        ),
        "lrrr" + "r" * typical + "ll",
    )


def _show_sensors(fit: Calibration) -> None:
    show_table(
        ["Sensor", "Tag", "Unit", "Sigma", "RMS before", "RMS after", ""],
        (
            [
                sensor.column,
                "" if sensor.tag == sensor.column else sensor.tag or "",
                shown_unit(sensor.unit),
                in_unit(sensor.sigma, sensor.unit, 3),
                *(
                    in_unit(r.rms if r else None, sensor.unit, 3)
                    for r in (sensor.before, sensor.after)
                ),
                f"suspect: {sensor.suspect}" if sensor.suspect else "",
            ]
            for sensor in fit.sensors
        ),
        "lllrrrl",
    )


def _caveat(parameter: FittedParameter) -> str:
    reasons = {
        None: "",
        "unseen": "not determined: no sensor responds to it",
        "inseparable": f"not separable from {', '.join(parameter.confounded_with)}",
        "weak": "not determined: its error is too large",
        "ambiguous": "not determined: a distant value fits as well",
    }
    bound = f"on its {parameter.on_bound} bound" if parameter.on_bound else ""
    return "; ".join(filter(None, (reasons[parameter.reason], bound)))
