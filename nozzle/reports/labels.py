"""The words for each field, as the page has them."""

from nozzle.network.elements import TYPES

PLATE_LABELS = {
    "xn": "Row pitch xn",
    "yn": "Hole pitch yn",
    "zn": "Gap zn",
    "d": "Hole diameter d",
    "conditions.length": "Plate length",
    "conditions.width": "Plate width",
    "inlet_pressure": "Inlet pressure, abs.",
    "outlet_pressure": "Outlet pressure, abs.",
    "gas_htc": "Gas heat transfer",
    "wall_temperature_difference": "Difference across wall",
    "wall_temperature_basis": "Temperature limit on",
    "wall_temperature_difference_basis": "Difference limit on",
    "reynolds_range": "Keep to the tested Reynolds numbers",
    "crossflow_range": "Keep to the tested crossflow ratios",
    "initial_crossflow_temperature": "Crossflow temperature",
    "nusselt_factor": "Factor on heat transfer",
    "tolerances.nusselt_factor": "Correlation\u2019s scatter",
    "pressure_drop_factor": "Factor on the drop",
    "conductivity_at": "Air\u2019s conductivity at",
    "wall_cells": "Wall cells a row",
    ".zones": "Zones, at most",
    "holes_per_row": "Holes in a row",
    "vary_holes": "Let the holes in a row differ by zone",
    "drills": "Drill sizes",
    "seed": "Random seed",
    "reliability.probability": "Chance to meet limits",
}
"""Of a plate's inputs, by the end of their paths; one that opens with a dot is a whole path.

The others are called as they are named.
"""

_LABELS = {
    **{name: field.label for model in TYPES.values() for name, field in model.FIELDS.items()},
    **PLATE_LABELS,
    **{name: name.capitalize() for name in ("length", "diameter", "count", "area", "kind")},
    "x": "Distance x",
    "htc": "Heat transfer",
    "htc_rms": "Heat transfer, RMS",
    "wall_temperature_rms": "Hot wall, RMS",
    "wall_temperature_max": "Hot wall, hottest",
    "wall_temperature_outer": "Wall, hot side",
    "wall_temperature_inner": "Wall, coolant side",
    "wall_temperature_difference_rms": "Across the wall, RMS",
    "wall_temperature_difference_max": "Across the wall, largest",
    "coolant_outlet_temperature": "Coolant at the outlet",
    "pressure_drop_fraction": "Drop over inlet pressure",
    "coating_surface_temperature": "Coating\u2019s surface",
    "heat_flow": "Heat removed",
    "reynolds": "Reynolds number",
    "nusselt": "Nusselt number",
    "mach": "Mach number",
    "std": "Standard deviation",
    "chi_square": "Chi-square",
}


def label_of(path: str) -> str:
    """`bounds.d.low` is "Bounds: Hole diameter d: Low"."""
    parts = path.split(".")
    return ": ".join(
        _LABELS.get(f"{parent}.{name}") or _LABELS.get(name) or in_words(name)
        for parent, name in zip(["", *parts], parts, strict=False)
    )


def in_words(name: str) -> str:
    return (name[:1].upper() + name[1:]).replace("_", " ")
