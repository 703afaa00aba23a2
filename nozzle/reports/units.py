"""The SI unit of each field of a result, by its name. A network's elements declare their own."""

from nozzle.network.elements import TYPES

_FIELDS = {
    "m": "x xn yn zn d length width wall_thickness coating_thickness relaxed_to",
    "K": "temperature coolant_temperature gas_temperature wall_temperature wall_temperature_rms "
    "wall_temperature_max wall_temperature_inner wall_temperature_outer "
    "wall_temperature_difference wall_temperature_difference_rms wall_temperature_difference_max "
    "outlet_temperature wall_temperature_mean held_temperature "
    "coolant_outlet_temperature coating_surface_temperature adiabatic_wall_temperature "
    "initial_crossflow_temperature safe_wall_temperature_max",
    "Pa": "pressure inlet_pressure outlet_pressure pressure_drop ambient_pressure "
    "static_pressure inlet_static_pressure",
    "kg/s": "mass_flow mass_imbalance ingested initial_crossflow",
    "W": "heat heat_flow work energy_imbalance",
    "W/(m2 K)": "htc htc_rms gas_htc",
    "W/(m K)": "wall_conductivity coating_conductivity",
    "J/(kg K)": "gas_constant specific_heat",
    "Pa s": "viscosity",
}
_UNITS = {name: field.unit for model in TYPES.values() for name, field in model.FIELDS.items()} | {
    field: unit for unit, fields in _FIELDS.items() for field in fields.split()
}


def unit_of(path: str) -> str:
    """Of a dotted path, such as `design.d` or `bounds.d.low`; empty for a pure number or text."""
    *_, parent, last = ["", *path.split(".")]
    return _UNITS.get(parent if last in ("values", "low", "high") else last, "")
