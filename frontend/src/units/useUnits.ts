import { create } from "zustand";
import { persist } from "zustand/middleware";
import { formatNumber, MISSING } from "./format";
import { fromSI, type Quantity, type UnitSystem, unitOf } from "./quantities";

type Maybe = number | null | undefined;

export const useUnitSystem = create<{ system: UnitSystem }>()(
  persist(() => ({ system: "celsius" as UnitSystem }), { name: "nozzle.units" }),
);

export function unitsOf(system: UnitSystem) {
  const symbol = (quantity: Quantity) => unitOf(quantity, system).symbol;
  /** An SI value in the unit shown; NaN, which charts skip, for none. */
  const convert = (value: Maybe, quantity: Quantity) =>
    value == null ? Number.NaN : fromSI(value, unitOf(quantity, system));
  /** "1.25". Lengths keep a whole micrometre, since holes are drilled from them. */
  const number = (value: Maybe, quantity: Quantity, digits = quantity === "length" ? 6 : 4) =>
    formatNumber(convert(value, quantity), digits);
  return {
    unit: (quantity: Quantity) => unitOf(quantity, system),
    symbol,
    convert,
    number,
    /** "1.25 mm". */
    format: (value: Maybe, quantity: Quantity, digits?: number) =>
      value == null
        ? MISSING
        : `${number(value, quantity, digits)}\u00a0${symbol(quantity)}`.trim(),
    /** The digits that tell a value from a limit that it misses, so that the two never read alike. */
    digitsApart(value: number, limit: number, quantity: Quantity, least = 5) {
      let digits = least;
      const alike = () => number(value, quantity, digits) === number(limit, quantity, digits);
      while (digits < 14 && alike()) digits++;
      return digits;
    },
    /** "Gap (mm)", for an axis or a column. */
    label: (name: string, quantity: Quantity) =>
      symbol(quantity) ? `${name} (${symbol(quantity)})` : name,
  };
}

export type Units = ReturnType<typeof unitsOf>;

const UNITS = { celsius: unitsOf("celsius"), kelvin: unitsOf("kelvin"), us: unitsOf("us") };

/** Conversions into the units that the user has chosen. */
export const useUnits = (): Units => UNITS[useUnitSystem((state) => state.system)];
