/** What is plotted along a plate, each with the limits that bear on it. */
import { INPUTS, OUTPUTS, type Term } from "../terms";
import type { Limits, Simulation } from "../types";

type Rows = Simulation["profile"];

export interface ProfileKind extends Term {
  values: (rows: Rows) => number[];
  /** A second curve, shown where there is one design alone. */
  companion?: { label: string; mainLabel: string; values: (rows: Rows) => number[] };
  limits?: (limits: Limits) => { label: string; value: number; least?: boolean }[];
  /** Whether it is drawn cell by cell, where a row has several. */
  ofWall?: boolean;
  fromZero?: boolean;
  /** Worth a chart only where the plate has it, and it is not the same in every row. */
  ifVarying?: boolean;
}

const limitOn = (basis: Limits["wall_temperature_basis"]) =>
  basis === "hottest_row" ? "Limit on every row" : "Limit on the RMS";

export const PROFILES: ProfileKind[] = [
  { label: "Heat transfer", quantity: "htc", values: (rows) => rows.htc, fromZero: true },
  {
    label: "Wall temperature",
    ofWall: true,
    quantity: "temperature",
    values: (rows) => rows.wall_temperature_outer,
    companion: {
      label: "Cooled side",
      mainLabel: "Hot side",
      values: (rows) => rows.wall_temperature_inner,
    },
    limits: (limits) => [
      { label: limitOn(limits.wall_temperature_basis), value: limits.wall_temperature },
    ],
  },
  {
    label: "Difference across the wall",
    ofWall: true,
    quantity: "temperatureDifference",
    values: (rows) =>
      rows.wall_temperature_outer.map((hot, i) => hot - (rows.wall_temperature_inner[i] ?? hot)),
    limits: (limits) => [
      {
        label: limitOn(limits.wall_temperature_difference_basis),
        value: limits.wall_temperature_difference,
      },
    ],
    fromZero: true,
  },
  {
    label: "Jet Reynolds number",
    quantity: "number",
    values: (rows) => rows.reynolds,
    limits: () => [
      { label: "Least tested", value: 2500, least: true },
      { label: "Greatest tested", value: 70000 },
    ],
    fromZero: true,
  },
  {
    label: "Crossflow ratio",
    quantity: "number",
    values: (rows) => rows.crossflow_ratio,
    limits: () => [{ label: "Greatest tested", value: 0.8 }],
    fromZero: true,
  },
  { label: "Flow by row", quantity: "massFlow", values: (rows) => rows.mass_flow, fromZero: true },
  { ...INPUTS.gas_temperature, values: (rows) => rows.gas_temperature, ifVarying: true },
  { ...INPUTS.gas_htc, values: (rows) => rows.gas_htc, ifVarying: true },
  {
    ...OUTPUTS.coating_surface_temperature,
    values: (rows) => rows.coating_surface_temperature ?? [],
    ofWall: true,
    ifVarying: true,
  },
  {
    label: "Gas under the film",
    quantity: "temperature",
    values: (rows) => rows.adiabatic_wall_temperature ?? [],
    ifVarying: true,
  },
  {
    label: "Coolant at the wall",
    quantity: "temperature",
    values: (rows) => rows.coolant_temperature ?? [],
    ifVarying: true,
  },
];
