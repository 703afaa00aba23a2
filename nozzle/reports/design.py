"""The report on one plate."""

from typing import TYPE_CHECKING

import numpy as np

from nozzle.plate import Optimization, Simulation, ZonedDesign
from nozzle.plate.checks.bias import bias_of
from nozzle.plate.checks.constraints import caveat_of
from nozzle.plate.drawings.holes import bands, bands_of
from nozzle.plate.drawings.svg import inline_svg
from nozzle.plate.model.correlation import MAX_CROSSFLOW_RATIO, REYNOLDS
from nozzle.plate.quantities import digits_apart, margin_in_percent
from nozzle.plate.search.results import outcome_in_words
from nozzle.reports.charts import BLUE, GREY, ORANGE, Panel, chart
from nozzle.reports.contents.plate import by_row
from nozzle.reports.pages import converted, render, shown, shown_in
from nozzle.tables.systems import UnitSystem

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The temperatures that only some plates have, by row.
_EXTRAS = {
    "coolant_temperature": "Mixed coolant",
    "adiabatic_wall_temperature": "Gas under film",
    "coating_surface_temperature": "Coating",
}


def design_report(
    result: Simulation | Optimization,
    *,
    name: str | None = None,
    units: UnitSystem | None = None,
    revision: int | None = None,
) -> str:
    """A printable HTML page that needs no other file: inputs, drawing, plots and margins."""
    with shown_in(units):
        return _report(result, name, revision)


def _report(result: Simulation | Optimization, name: str | None, revision: int | None) -> str:
    search = result if isinstance(result, Optimization) else None
    simulation = result.simulation if isinstance(result, Optimization) else result
    return render(
        "design.html",
        name,
        revision,
        plate=simulation,
        search=search,
        feasible=result.feasible,
        warnings=[*(search.warnings if search else []), *simulation.warnings],
        rows=by_row(simulation.profile),
        extras={
            name: label for name, label in _EXTRAS.items() if getattr(simulation.profile, name)
        },
        outcome=search and outcome_in_words(search),
        caveat=caveat_of(simulation),
        bias=bias_of(simulation),
        zoned=isinstance(simulation.design, ZonedDesign),
        bands=bands(simulation),
        bands_of=bands_of,
        shown=shown,
        digits_apart=digits_apart,
        margin_in_percent=margin_in_percent,
        drawing=inline_svg(simulation),
        plots=chart(_panels(simulation), "Profiles along the plate"),
    )


def _panels(simulation: Simulation) -> list[Panel]:
    rows, limits = simulation.profile, simulation.limits
    wall = simulation.wall or rows
    hot, cold = np.array(wall.wall_temperature_outer), np.array(wall.wall_temperature_inner)
    basis = {"rms": "limit on the RMS", "hottest_row": "limit"}

    def panel(
        label: str, unit: str, curves: dict[str, list[float] | np.ndarray], marks: dict[str, float]
    ) -> Panel:
        def draw(axes: "Axes") -> None:
            for (name, values), colour in zip(curves.items(), (BLUE, ORANGE), strict=False):
                by_cell = len(values) > simulation.rows
                marker = "" if by_cell or len(values) > 60 else "o" if colour == BLUE else "s"
                x = converted(wall.x if by_cell else rows.x, "m")
                axes.plot(x, converted(values, unit), c=colour, marker=marker, ms=4, label=name)
            for band in bands(simulation)[1:]:
                axes.axvline(converted(band.start, "m"), c=GREY, ls=":", lw=1)
            low, high = min(map(min, curves.values())), max(map(max, curves.values()))
            for name, level in marks.items():
                # A limit that is far off would flatten the curve.
                if low / 2 <= level <= 2 * high:
                    axes.axhline(converted(level, unit), c=GREY, ls="--", lw=1, label=name)
            axes.set_xlabel(f"Distance along the plate, {shown('m')[0]}")
            axes.set_ylabel(f"{label}, {shown(unit)[0]}" if unit else label)
            axes.set_xlim(0, converted(simulation.conditions.length, "m"))

        return draw

    return [
        panel("Heat transfer", "W/(m2 K)", {"coolant side": rows.htc}, {"RMS": simulation.htc_rms}),
        panel(
            "Wall temperature",
            "K",
            {"coolant side": cold, "hot side": hot},
            {basis[limits.wall_temperature_basis]: limits.wall_temperature},
        ),
        panel(
            "Across the wall",
            "dK",
            {"of the metal": hot - cold},
            {basis[limits.wall_temperature_difference_basis]: limits.wall_temperature_difference},
        ),
        panel(
            "Jet Reynolds number",
            "",
            {"by row": rows.reynolds},
            {"correlation's least": REYNOLDS[0], "correlation's greatest": REYNOLDS[1]},
        ),
        panel(
            "Crossflow ratio",
            "",
            {"by row": rows.crossflow_ratio},
            {"correlation's greatest": MAX_CROSSFLOW_RATIO},
        ),
        panel("Mass flow", "kg/s", {"through each row": rows.mass_flow}, {}),
    ]
