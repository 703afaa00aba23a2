import { findUnit, type Quantity, toSI, type Unit } from "./quantities";

export interface Reading {
  /** SI; null for an empty text, and NaN for one that cannot be read. */
  value: number | null;
  error?: string;
  /** Of a text such as "1,200", its two meanings, each written so that it has only one. */
  meanings?: [string, string];
}

const NUMBER_THEN_UNIT = /^([+-]?[\d.,' ]*\d[.,]?(?:e[+-]?\d+)?)\s*([^\d\s.,+-].*)?$/i;
const SPACED_THOUSANDS = /^[+-]?\d{1,3}([' ]\d{3})+([.,]\d*)?$/;
const MARKED_THOUSANDS = /^[+-]?\d{1,3}([.,])\d{3}(?:\1\d{3})*(?:\1\d{3}|(?!\1)[.,]\d*)$/;
const COMMA_OF_TWO_MEANINGS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
const DECIMAL_COMMA = /^[+-]?(0?,\d+|\d+,(\d{1,2}|\d{4,})|\d{4,},\d+)(e[+-]?\d+)?$/i;

function plainDigits(digits: string): string {
  if (SPACED_THOUSANDS.test(digits)) return digits.replace(/[' ]/g, "").replace(",", ".");
  const separator = MARKED_THOUSANDS.exec(digits)?.[1];
  return (separator ? digits.replaceAll(separator, "") : digits).replace(",", ".");
}

const DIGITS_OF_A_ROUNDED_LENGTH = 6;

/**
 * Inches with many digits are mostly whole micrometres, converted and rounded. They are read as
 * those where that fits every digit, since a pitch a nanometre longer can lose a row of holes.
 */
function lengthOf(number: number, unit: Unit): number {
  const exact = toSI(number, unit);
  const whole = Math.round(exact * 1e6) / 1e6;
  const digits = number.toExponential().replace(/e.*|\D/g, "").length;
  const fits = Number((whole / unit.scale).toPrecision(digits)) === number;
  return digits >= DIGITS_OF_A_ROUNDED_LENGTH && fits ? whole : exact;
}

/** Whether numbers that were written together show that their comma is a decimal mark. */
export const hasDecimalComma = (texts: readonly string[]): boolean =>
  texts.some((text) => DECIMAL_COMMA.test(text.trim())) &&
  !texts.some((text) => /^[+-]?[\d,]*\.\d+$/.test(text.trim()));

/**
 * Reads a number as typed: a decimal point or comma, and perhaps a unit of its own. "1,200" is a
 * question, and no number, unless the comma is known to be a `decimalComma`.
 */
export function readNumber(
  text: string,
  quantity: Quantity,
  shownUnit: Unit,
  decimalComma = false,
): Reading {
  const typed = text.replace(/\s+/g, " ").replaceAll("−", "-").trim();
  if (!typed) return { value: null };
  const [, digits = "", symbol] = NUMBER_THEN_UNIT.exec(typed) ?? [];
  const number = digits ? Number(plainDigits(digits)) : Number.NaN;
  if (!Number.isFinite(number)) {
    return { value: Number.NaN, error: "Enter a number, such as 1.5 or 1,5" };
  }
  const unit = symbol ? findUnit(quantity, symbol) : shownUnit;
  if (!unit) {
    const remedy = shownUnit.symbol ? `use ${shownUnit.symbol}` : "enter a plain number";
    return { value: Number.NaN, error: `“${symbol}” is not a unit here; ${remedy}` };
  }
  if (!decimalComma && COMMA_OF_TWO_MEANINGS.test(digits)) {
    const large = typed.replace(",", "");
    const small = typed.replace(digits, String(number));
    const error = `Is ${typed} meant as ${large} or as ${small}?`;
    return { value: Number.NaN, error, meanings: [large, small] };
  }
  return { value: quantity === "length" ? lengthOf(number, unit) : toSI(number, unit) };
}

/** Reads a list. A comma parts numbers only before a space, or between numbers with points. */
export function readNumbers(text: string, quantity: Quantity, shownUnit: Unit): Reading[] {
  const parts = text
    .split(/,?[ \t\r\n\u00a0;]+/)
    .flatMap((part) =>
      part.includes(".") && !MARKED_THOUSANDS.test(part) ? part.split(",") : part,
    )
    .filter(Boolean);
  const decimalComma = hasDecimalComma(parts);
  return parts.map((part) => readNumber(part, quantity, shownUnit, decimalComma));
}
