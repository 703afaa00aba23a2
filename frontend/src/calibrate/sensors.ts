import { entry } from "../network/types";
import { type Quantity, quantityIn } from "../units/quantities";
import type { Accuracies, Reading } from "./draft";

export const AMBIENT = "ambient_pressure";
export const TIME = "time";

export interface Kind {
  label: string;
  quantity: Quantity;
  /** The first is the service's own. */
  units: string[];
}

/** The kinds of quantity that a column may hold, by the service's names. */
export const KINDS: Record<string, Kind> = {
  pressure: {
    label: "Pressure",
    quantity: "pressure",
    units: ["Pa", "kPa", "MPa", "mbar", "bar", "psia", "barg", "kPag", "psig"],
  },
  pressure_difference: {
    label: "Differential pressure",
    quantity: "pressure",
    units: ["Pa", "kPa", "mbar", "bar", "psi", "inH2O", "mmH2O"],
  },
  temperature: {
    label: "Temperature",
    quantity: "temperature",
    units: ["K", "degC", "degF", "degR"],
  },
  mass_flow: {
    label: "Mass flow",
    quantity: "massFlow",
    units: ["kg/s", "g/s", "kg/h", "lb/s", "slpm", "Nm3/h", "scfm"],
  },
  power: { label: "Heat", quantity: "power", units: ["W", "kW", "Btu/h"] },
  rotational_speed: { label: "Speed", quantity: "angularVelocity", units: ["rad/s", "rpm"] },
  number: { label: "Ratio", quantity: "number", units: ["", "%"] },
};

/** Of a column of a result. */
export const quantityOf = ({ column, unit }: { column: string; unit: string }): Quantity =>
  column.endsWith(".backflow_margin") ? "fraction" : (quantityIn(unit) ?? "number");

/** Some columns of a result by their kind, for a chart of each. */
export function byKind<T extends { column: string; unit: string }>(columns: T[]): [Kind, T[]][] {
  const kindOf = ({ column, unit }: T) =>
    column.endsWith(".pressure_drop")
      ? KINDS.pressure_difference
      : Object.values(KINDS).find((kind) => kind.units[0] === unit);
  return Object.values(KINDS)
    .map((kind): [Kind, T[]] => [kind, columns.filter((each) => kindOf(each) === kind)])
    .filter(([, alike]) => alike.length);
}

export interface Instrument {
  name: string;
  header: string;
  kind: Kind;
  role: "sensor" | "boundary" | "ambient";
}

/** The columns of a file that are in use. */
export function instrumentsIn(reading: Reading | undefined): Instrument[] {
  const inputs = new Set(reading?.inputs);
  const found = new Map<string, Instrument>();
  for (const { name, header, quantity } of reading?.columns ?? []) {
    const kind = KINDS[quantity ?? ""];
    const role = name === AMBIENT ? "ambient" : inputs.has(name ?? "") ? "boundary" : "sensor";
    if (name && kind) found.set(name, { name, header, kind, role });
  }
  return [...found.values()];
}

/** Under which an instrument's accuracy is kept. A rig from a script may use its tag. */
export const keyIn = (accuracies: Accuracies, { name, header }: Instrument) =>
  [name, header, header.replace(/ ?[[(].*/, "")].find((key) => entry(accuracies, key)) ?? name;
