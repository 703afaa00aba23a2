import { formatNumber, sentence } from "./format";
import { type Quantity, quantityIn } from "./quantities";
import type { Units } from "./useUnits";

const NUMBER = String.raw`-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[+-]?\d+)?`;
const OUT_OF_RANGE = new RegExp(`^[^;]* is outside the range of (${NUMBER})[^;]*? to (${NUMBER})`);
const MEASURE = new RegExp(
  String.raw`(?<![\w.,'])(${NUMBER}) (m2|m|Pa|kg/s|K|W/\(m2 K\))(?![\w/)])`,
  "g",
);
const ADVICE_ON_SI =
  /(; | Check that )[^;.]*\b(in (metres|kelvin|pascals|kg\/s)|SI unit)\b.*?(?:\.(?= |$)|(?=;|$))/g;
const GROUPED_BY_COMMAS = /(?<=^|[ (])-?\d{1,3}(,\d{3})+(\.\d+)?(?=[,;.)]?( |$))/g;
const UNQUOTED_FIELD =
  /(?<=^| )((bounds|limits|conditions)\.[a-z_.]*[a-z]|[a-z]+(_[a-z]+)+)(?=[,;.]?( |$))/g;

/** Fields that the page's forms know by other words. */
const ON_THE_PAGE: Record<string, string> = {
  wall_temperature_basis: "“Temperature limit on”",
  wall_temperature_difference_basis: "“Difference limit on”",
  wall_cells: "“Wall cells a row”",
  initial_crossflow_temperature: "“Crossflow temperature”",
  hottest_row: "“Hottest row”",
  nusselt_factor: "the correlation’s scatter",
  gas_htc: "gas heat transfer",
  "bounds.mass_flow": "bounds on the flow",
  "limits.wall_temperature": "the wall’s temperature limit",
};

const numberOf = (text: string) => Number(text.replaceAll(",", ""));

/**
 * A message of the service, which speaks SI, for someone who types in other units.
 * `quantity` is that of the field which the message is about.
 */
export function inUnits(message: string, units: Units, quantity?: Quantity): string {
  const [, low, high] = OUT_OF_RANGE.exec(message) ?? [];
  if (quantity && low && high) {
    const least = units.number(numberOf(low), quantity);
    return `Enter a value from ${least} to ${units.format(numberOf(high), quantity)}`;
  }
  const text = message
    .replace(", all in metres", "")
    .replace(ADVICE_ON_SI, "")
    .replace(".; then", ". Then");
  // A number with no unit may borrow its neighbour's, which must then stay.
  const keepSI = /\d/.test(text.replace(MEASURE, "").replace(/\b([Rr]ow|[Zz]one) \d+/g, ""));
  const converted = text.replace(MEASURE, (measure, value, symbol, at: number) => {
    const kind = quantityIn(symbol) ?? "number";
    // Words do not always tell a temperature from a difference, so only sure ones are converted.
    const sure = /\b(reaches|at|limit of|temperature of) $/.test(text.slice(0, at));
    if (symbol === "K" && (!sure || numberOf(value) < 200 || units.symbol(kind) === "K")) {
      return measure;
    }
    const shown = units.format(numberOf(value), kind);
    return keepSI ? `${measure} (${shown})` : shown;
  });
  return sentence(
    converted
      .replace(GROUPED_BY_COMMAS, (digits) => formatNumber(numberOf(digits), 12))
      .replace(UNQUOTED_FIELD, (name) => ON_THE_PAGE[name] ?? name.replace(/[_.]/g, " ")),
  );
}
