/** The words and the quantity of each number that goes into a plate or comes out of it. */
import type { Quantity } from "../units/quantities";

export interface Term {
  label: string;
  quantity: Quantity;
}

const term = (label: string, quantity: Quantity = "number"): Term => ({ label, quantity });

export const DIMENSIONS = ["xn", "yn", "zn", "d"] as const;
export type Dimension = (typeof DIMENSIONS)[number];

export const INPUTS = {
  xn: term("Row pitch xn", "length"),
  yn: term("Hole pitch yn", "length"),
  zn: term("Gap zn", "length"),
  d: term("Hole diameter d", "length"),
  length: term("Plate length", "length"),
  width: term("Plate width", "length"),
  coolant_temperature: term("Coolant temperature", "temperature"),
  inlet_pressure: term("Inlet pressure, abs.", "pressure"),
  mass_flow: term("Mass flow", "massFlow"),
  outlet_pressure: term("Outlet pressure, abs.", "pressure"),
  discharge_coefficient: term("Discharge coefficient"),
  gas_temperature: term("Gas temperature", "temperature"),
  gas_htc: term("Gas heat transfer", "htc"),
  wall_conductivity: term("Wall conductivity", "conductivity"),
  wall_thickness: term("Wall thickness", "length"),
  coating_thickness: term("Coating thickness", "length"),
  coating_conductivity: term("Coating conductivity", "conductivity"),
  film_effectiveness: term("Film effectiveness"),
  initial_crossflow: term("Initial crossflow", "massFlow"),
  initial_crossflow_temperature: term("Crossflow temperature", "temperature"),
  nusselt_factor: term("Factor on heat transfer"),
  pressure_drop_factor: term("Factor on the drop"),
};
export type InputName = keyof typeof INPUTS;

export const ZONE_INPUTS = {
  rows: term("Rows"),
  holes_per_row: term("Holes in a row"),
  xn: INPUTS.xn,
  d: INPUTS.d,
};

export const LIMITS = {
  wall_temperature: term("Wall temperature", "temperature"),
  wall_temperature_difference: term("Difference across wall", "temperatureDifference"),
  pressure_drop: term("Pressure drop", "pressure"),
};

export const OUTPUTS = {
  htc_rms: term("Heat transfer, RMS", "htc"),
  wall_temperature_rms: term("Hot wall, RMS", "temperature"),
  wall_temperature_max: term("Hot wall, hottest row", "temperature"),
  wall_temperature_difference_rms: term("Across the wall, RMS", "temperatureDifference"),
  wall_temperature_difference_max: term("Across the wall, largest", "temperatureDifference"),
  pressure_drop: LIMITS.pressure_drop,
  mass_flow: INPUTS.mass_flow,
  heat_flow: term("Heat removed", "power"),
  coolant_outlet_temperature: term("Coolant at the outlet", "temperature"),
  cooling_effectiveness: term("Cooling effectiveness"),
  pressure_drop_fraction: term("Drop over inlet pressure", "fraction"),
  coating_surface_temperature: term("Coating’s surface", "temperature"),
  coverage: term("Coverage", "fraction"),
};

const TERMS: Record<string, Term> = {
  zones: term("Zones"),
  ...ZONE_INPUTS,
  ...INPUTS,
  ...LIMITS,
  ...OUTPUTS,
};

export const termOf = (name: string): Term => TERMS[name] ?? term(name.replaceAll("_", " "));

export const LAYOUTS = { inline: "Inline", staggered: "Staggered" };
export const WALL_MODELS = { conduction: "With conduction", local: "Row by row" };
export const CONDUCTIVITY_AT = { film: "Film temperature", coolant: "Coolant’s" };
export const BASES = { rms: "RMS of the rows", hottest_row: "Hottest row" };
