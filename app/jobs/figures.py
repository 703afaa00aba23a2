"""A result in a line: the figures for a batch's table, and the few that a list shows."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from nozzle.client.schemas import Cell

_MAX_FIGURES = 300
_HEADLINES = (
    "verdict",
    "caveat",
    "feasible",
    "htc_rms",
    "pressure_drop",
    "mass_flow",
    "wall_temperature_max",
    "feasible_fraction",
    "chi_square",
    "converged",
    "points",
    "feasible_points",
    "warnings",
)


def plain_figures(result: Mapping[str, Any]) -> dict[str, Cell]:
    """The single values of a result by their dotted paths, those near the top first."""
    found = sorted(islice(_leaves(result, ""), 10 * _MAX_FIGURES), key=lambda x: x[0].count("."))
    return dict(found[:_MAX_FIGURES])


def _leaves(part: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Cell]]:
    for name, value in part.items():
        if isinstance(value, Mapping):
            yield from _leaves(value, f"{prefix}{name}.")
        elif name == "warnings":
            yield prefix + name, " ".join(dict.fromkeys(w["code"] for w in value)) or None
        elif not isinstance(value, list | tuple):
            yield prefix + name, value


def optimization_figures(result: Mapping[str, Any]) -> dict[str, Cell]:
    """Under the names that a simulation's have, so that the two kinds share their columns."""
    return plain_figures(
        {
            **result["simulation"],
            "evaluations": result["evaluations"],
            "feasible": result["feasible"],
            "binding_limit": result["binding_limit"],
            "reliability": result["reliability"] or {},
            "warnings": [*result.get("warnings", ()), *result["simulation"]["warnings"]],
        }
    )


def front_figures(result: Mapping[str, Any]) -> dict[str, Cell]:
    points = result["points"]
    spans = {
        f"{name}.{end.__name__}": end((point[name] for point in points), default=None)
        for name in ("htc_rms", "pressure_drop")
        for end in (min, max)
    }
    return {"points": len(points), **spans, **plain_figures(result)}


def calibration_figures(result: Mapping[str, Any]) -> dict[str, Cell]:
    fitted = {
        p["label"]: {key: p[key] for key in ("value", "standard_error", "identifiable")}
        for p in result["parameters"]
    }
    lead = {
        "verdict": result.get("verdict"),
        "verdict_reasons": " ".join(result.get("verdict_reasons", ())) or None,
        "file": result["table"].get("file"),
    }
    single = {
        name: value
        for name, value in result.items()
        if not isinstance(value, Mapping) and name not in (*lead, "log", "sources")
    }
    return plain_figures(lead | single | {"parameters": fitted})


def sizing_figures(result: Mapping[str, Any]) -> dict[str, Cell]:
    sized = {variable["label"]: variable["value"] for variable in result["variables"]}
    own = {name: value for name, value in result.items() if name not in ("network", "cases")}
    return plain_figures(own | {"variables": sized})


def summarize(request: object, figures: Mapping[str, Any]) -> dict[str, Cell]:
    chosen = {name: getattr(request, name, None) for name in ("case", "method")}
    chosen |= {name: figures.get(name) for name in _HEADLINES}
    return {name: value for name, value in chosen.items() if isinstance(value, int | float | str)}
