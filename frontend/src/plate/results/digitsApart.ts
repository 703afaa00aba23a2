import type { Units } from "../../units/useUnits";
import { termOf } from "../terms";
import type { Constraint } from "../types";

/** The digits with which a broken limit and its value do not print as one number. */
export function digitsApart({ name, value, limit, satisfied }: Constraint, units: Units): number {
  const shown = (number: number | null, digits: number) =>
    units.number(number, termOf(name).quantity, digits);
  let digits = 4;
  while (!satisfied && digits < 16 && shown(value, digits) === shown(limit, digits)) digits++;
  return digits;
}
