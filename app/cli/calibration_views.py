"""A calibration as tables."""

from app.cli.numbers import figure, in_unit, shown_unit
from app.cli.terminal import say, show_table, show_warnings
from nozzle.network import Calibration
from nozzle.network.calibration.results import FittedParameter


def show_calibration(fit: Calibration) -> None:
    if fit.converged:
        say(f"Converged by {fit.method} in {fit.passes:.2f} passes over the data.", "bold green")
    else:
        say(f"NOT CONVERGED, so do not rely on these values: {fit.message}", "bold red")
    say(
        f"Chi-square {figure(fit.chi_square, 6)} ({figure(fit.reduced_chi_square, 3)} a degree of "
        f"freedom) over {fit.readings:,} readings at {fit.points:,} operating points; "
        f"it was {figure(fit.chi_square_before, 3)}."
    )
    say(f"Skipped: {fit.table.skipped:,} blank readings, {fit.skipped_points:,} operating points.")
    if fit.table.unused:
        say(f"Unused columns: {', '.join(fit.table.unused)}.")
    show_table(
        ["Parameter (SI)", "Start", "Fitted", "Standard error", ""],
        (
            [p.label, figure(p.start), figure(p.value), figure(p.standard_error, 2), _caveat(p)]
            for p in fit.parameters
        ),
        "lrrrl",
    )
    show_table(
        ["Sensor", "Unit", "Sigma", "RMS before", "RMS after", ""],
        (
            [
                sensor.column,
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
        "llrrrl",
    )
    show_table(
        ["Strongly correlated", "", "Coefficient"],
        ([pair.first, pair.second, f"{pair.coefficient:+.3f}"] for pair in fit.correlations),
        "llr",
    )
    show_warnings(fit.warnings)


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
