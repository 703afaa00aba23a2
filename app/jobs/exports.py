"""The files that a result can be written as, for the API and the command line alike."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from inspect import signature
from typing import Any

from nozzle.tables.systems import UnitSystem

CSV = "text/csv"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_PLATES = ("simulation", "optimization")
_REPORTS = dict.fromkeys(_PLATES, "design_report") | {
    "calibration": "calibration_report",
    "flow": "network_report",
}
_SHOWING = ("name", "units", "revision")


@dataclass(frozen=True)
class Source:
    """A result, with the request that it answers."""

    kind: str
    name: str | None
    request: Any
    result: Any
    units: UnitSystem | None = None
    revision: int | None = None
    """Of the saved design or network that the result is for."""

    def options(self, *names: str) -> dict[str, Any]:
        """Those of these fields that are given, as a writer's arguments."""
        return {name: value for name in names if (value := getattr(self, name)) is not None}

    @property
    def simulation(self) -> Any:
        return self.result.simulation if self.kind == "optimization" else self.result


@dataclass(frozen=True)
class Export:
    file: str
    about: str
    media_type: str
    write: Callable[[Source], bytes | str]
    kinds: Collection[str] | None = None
    """None for every kind."""

    def has(self, kind: str) -> bool:
        return self.kinds is None or kind in self.kinds


# The writers are imported on first use: their libraries would add to every start.
def _table(writer: str) -> Callable[[Source], bytes]:
    def write(source: Source) -> Any:
        from nozzle import reports

        return getattr(reports, writer)(source.result, **source.options(*_SHOWING))

    return write


def _report(source: Source) -> str:
    from nozzle import reports

    write = getattr(reports, _REPORTS[source.kind])
    # A result that does not echo its inputs is reported with its request.
    request = ["request"] if "request" in signature(write).parameters else []
    return write(source.result, **source.options(*_SHOWING, *request))


def _drawing(writer: str) -> Callable[[Source], bytes]:
    def write(source: Source) -> Any:
        from nozzle.plate import drawings

        return getattr(drawings, writer)(source.simulation, **source.options("name", "revision"))

    return write


def _holes(source: Source) -> bytes:
    from nozzle.plate import drawings

    return drawings.holes_csv(source.simulation)


EXPORTS = (
    Export("result.csv", "The result as CSV", CSV, _table("result_csv")),
    Export("result.xlsx", "The result as a workbook", XLSX, _table("result_xlsx")),
    Export("report.html", "A printable report", "text/html", _report, _REPORTS),
    Export(
        "drawing.dxf", "The plate as DXF, in mm", "image/vnd.dxf", _drawing("drawing_dxf"), _PLATES
    ),
    Export("drawing.svg", "The plate as SVG", "image/svg+xml", _drawing("drawing_svg"), _PLATES),
    Export("holes.csv", "The centres of the holes", CSV, _holes, _PLATES),
)
