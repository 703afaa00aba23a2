import { sentence } from "../../units/format";
import type { Units } from "../../units/useUnits";
import { bandsOf, layoutsOf, spanOf } from "../bands";
import {
  type BASES,
  CONDUCTIVITY_AT,
  DIMENSIONS,
  INPUTS,
  LIMITS,
  type Term,
  WALL_MODELS,
} from "../terms";
import {
  type Conditions,
  type Design,
  type GasProfile,
  isZoned,
  type Problem,
  plainConditions,
} from "../types";

const MOST_LISTED = 6;

export type TextFact = readonly [label: string, value: string | undefined];

/** A zoned plate's dimensions are ranges, and a line follows for each zone. */
export function designFacts(design: Design, conditions: Conditions, units: Units): TextFact[] {
  const bands = bandsOf(design, conditions);
  const unit = units.symbol("length");
  return [
    ...DIMENSIONS.map(
      (name) => [INPUTS[name].label, `${spanOf(bands, name, units)}\u00a0${unit}`] as const,
    ),
    ["Layout", sentence(layoutsOf(bands))],
    ...(isZoned(design) ? bands : []).map(({ rows, holes_per_row, xn, d }, k): TextFact => {
      const [pitch, hole] = [units.number(xn, "length"), units.format(d, "length")];
      return [`Zone ${k + 1}`, `${rows} × ${holes_per_row}, xn ${pitch}, d ${hole}`];
    }),
  ];
}

/** The conditions and limits in words. What does not apply has no value. */
export function problemFacts(
  { conditions, limits, wall_model, wall_cells }: Problem,
  units: Units,
): TextFact[] {
  function show(value: number | GasProfile | null | undefined, { quantity }: Term) {
    if (value == null) return undefined;
    if (typeof value === "number") return units.format(value, quantity, 6);
    const { x, values } = value;
    if (values.length > MOST_LISTED) {
      const mean = values.reduce((sum, each) => sum + each) / values.length;
      return `${values.length} points, averaging ${units.format(mean, quantity, 6)}`;
    }
    const list = (numbers: number[], of: Term["quantity"]) =>
      `${numbers.map((each) => units.number(each, of, 6)).join("; ")} ${units.symbol(of)}`;
    return `${list(values, quantity)}, ${x ? `at ${list(x, "length")}` : "evenly spaced"}`;
  }
  const limit = (name: keyof typeof LIMITS, basis?: keyof typeof BASES): TextFact => [
    `Limit: ${LIMITS[name].label.toLowerCase()}`,
    `${show(limits[name], LIMITS[name])}${basis ? `, ${basis === "rms" ? "RMS" : "every row"}` : ""}`,
  ];
  const { conductivity_at, ...numbers } = plainConditions(conditions);
  return [
    ...Object.entries(numbers).map(([name, value]) => {
      const term = INPUTS[name as keyof typeof numbers];
      return [term.label, show(value, term)] as const;
    }),
    ["Wall model", WALL_MODELS[wall_model]],
    ["Wall cells a row", wall_cells?.toString()],
    ["Air’s conductivity at", conductivity_at && CONDUCTIVITY_AT[conductivity_at]],
    limit("wall_temperature", limits.wall_temperature_basis),
    limit("wall_temperature_difference", limits.wall_temperature_difference_basis),
    limit("pressure_drop"),
    ["Limit: Reynolds number", limits.reynolds_range ? "tested range" : undefined],
    ["Limit: crossflow ratio", limits.crossflow_range ? "tested range" : undefined],
  ];
}
