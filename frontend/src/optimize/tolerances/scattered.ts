import { INPUTS, type Term } from "../../plate/terms";
import { type Conditions, OPTIONAL } from "../../plate/types";
import { differenceOf } from "../../units/quantities";
import type { Tolerances } from "../settings";

export type Scattered = keyof Tolerances;

export const SCATTERED: Scattered[] = [
  "d",
  "zn",
  "xn",
  "yn",
  "discharge_coefficient",
  "nusselt_factor",
  "mass_flow",
  "outlet_pressure",
  "inlet_pressure",
  "coolant_temperature",
  "gas_temperature",
  "gas_htc",
  "wall_conductivity",
  "wall_thickness",
  "coating_thickness",
  "coating_conductivity",
  "film_effectiveness",
  "initial_crossflow",
  "initial_crossflow_temperature",
  "pressure_drop_factor",
];

/** The words and the quantity of an input's standard deviation. */
export function scatterOf(name: Scattered): Term {
  if (name === "nusselt_factor") return { label: "Correlation’s scatter", quantity: "fraction" };
  if (name === "pressure_drop_factor") return { label: "Drop’s scatter", quantity: "fraction" };
  const { label, quantity } = INPUTS[name];
  return { label: label.replace(", abs.", ""), quantity: differenceOf(quantity) };
}

/** What the plate lacks takes no tolerance, nor does a flow or a pressure that is found. */
export function canScatter(name: Scattered, conditions: Conditions): boolean {
  const mayLack =
    name in OPTIONAL ? !name.endsWith("_factor") : /^(mass_flow|outlet_pressure)$/.test(name);
  return !mayLack || Boolean(conditions[name as keyof Conditions]);
}
