"""The report on one calibration."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from nozzle.network import Calibration, CalibrationRequest
from nozzle.network.calibration.results import Log, SensorFit
from nozzle.reports.charts import BLUE, GREY, ORANGE, Panel, chart
from nozzle.reports.grid import flat
from nozzle.reports.pages import converted, render, shown, shown_in
from nozzle.tables.systems import DIFFERENCE, UnitSystem

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_QUANTITIES = {"Pa": "pressure", "K": "temperature", "kg/s": "mass flow", "W": "heat", "": "value"}
_MAX_DOTS, _MAX_TRACES = 600, 12
_MAX_LISTED = 300


def calibration_report(
    calibration: Calibration,
    *,
    request: CalibrationRequest | None = None,
    name: str | None = None,
    revision: int | None = None,
    units: UnitSystem | None = None,
) -> str:
    """A printable HTML page that needs no other file. `request` adds the priors and settings."""
    panels: list[Panel] = []
    for unit in _QUANTITIES:
        if sensors := [s for s in calibration.sensors if s.unit == unit and s.points.rows]:
            panels += [partial(_parity, sensors), partial(_residuals, sensors)]
    network, traces = calibration.network, []
    if log := calibration.log:
        traces = [
            partial(_trace, log, u) for u in _QUANTITIES if any(t.unit == u for t in log.traces)
        ]
    with shown_in(units):
        return render(
            "calibration.html",
            name,
            revision,
            fit=calibration,
            request=request,
            warnings=calibration.notes(),
            most=_MAX_LISTED,
            spread=_spread,
            nodes=[(node, flat(node, omit="id")) for node in network.nodes[:_MAX_LISTED]],
            elements=[(e, flat(e, omit="id type from to")) for e in network.elements[:_MAX_LISTED]],
            traces=chart(traces, "The log, with its steady stretches shaded") if traces else "",
            plots=chart(panels, "Measured against predicted, before and after") if panels else "",
        )


def _spread(unit: str) -> str:
    """The unit of an error or a difference."""
    return DIFFERENCE if unit == "K" else unit


def _dots(sensors: list[SensorFit]) -> np.ndarray:
    """Measured, before and after, thinned, in the unit that is shown."""
    columns = [[s.points.measured, s.points.before, s.points.after] for s in sensors]
    dots = np.hstack([np.array(each, dtype=float) for each in columns])
    keep = np.random.default_rng(0).permutation(dots.shape[1])[:_MAX_DOTS]
    return np.asarray(converted(dots[:, keep], sensors[0].unit))


def _titled(words: str, unit: str) -> str:
    return f"{words}, {shown(unit)[0]}".removesuffix(", ")


def _trace(log: Log, unit: str, axes: "Axes") -> None:
    for trace in [each for each in log.traces if each.unit == unit][:_MAX_TRACES]:
        axes.plot(log.time, converted(np.array(trace.values, dtype=float), unit), c=BLUE, lw=0.6)
    for each in log.stretches[:_MAX_LISTED]:
        axes.axvspan(each.start, each.end, color=GREY, alpha=0.2, lw=0)
    axes.set(xlabel="Time, s", ylabel=_titled(_QUANTITIES[unit].capitalize(), unit))


def _scatter(axes: "Axes", unit: str, x: np.ndarray, before: np.ndarray, after: np.ndarray) -> None:
    axes.plot(x, before, "x", c=ORANGE, ms=3, mew=0.6, label="before")
    axes.plot(x, after, "o", c=BLUE, ms=2, mew=0, label="after")
    axes.set_xlabel(_titled(f"Measured {_QUANTITIES[unit]}", unit))


def _parity(sensors: list[SensorFit], axes: "Axes") -> None:
    (measured, before, after), unit = _dots(sensors), sensors[0].unit
    axes.axline((measured[0], measured[0]), slope=1, c=GREY, lw=0.8)
    _scatter(axes, unit, measured, before, after)
    axes.set_ylabel(_titled("Predicted", unit))


def _residuals(sensors: list[SensorFit], axes: "Axes") -> None:
    (measured, before, after), unit = _dots(sensors), sensors[0].unit
    axes.axhline(0, c=GREY, lw=0.8)
    _scatter(axes, unit, measured, measured - before, measured - after)
    axes.set_ylabel(_titled("Measured less predicted", _spread(unit)))
