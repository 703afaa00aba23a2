import { DIMENSIONS, INPUTS, LIMITS, type Term, termOf } from "../../plate/terms";
import { isZoned, OPTIONAL, type Plate } from "../../plate/types";
import type { Axis } from "../settings";

type Parts = Record<string, unknown>;

const IN_ZONE = /^design\.zones\.(\d+)\./;
const fieldOf = (name: string) => name.slice(name.lastIndexOf(".") + 1);

/** The part of `plate` that holds an input such as "design.zones.0.d". */
const holderOf = (plate: Plate, name: string) =>
  name
    .split(".")
    .slice(0, -1)
    .reduce((part, key) => part?.[key] as Parts | undefined, plate as unknown as Parts | undefined);

export function axisTerm(name: string): Term {
  const term = termOf(fieldOf(name));
  const zone = IN_ZONE.exec(name)?.[1];
  if (zone) return { ...term, label: `${term.label}, zone ${Number(zone) + 1}` };
  return name.startsWith("limits.") ? { ...term, label: `${term.label} limit` } : term;
}

export const valueOn = (plate: Plate, name: string): unknown =>
  holderOf(plate, name)?.[fieldOf(name)] ?? (OPTIONAL as Parts)[fieldOf(name)];

export function sweepable({ design }: Plate): string[] {
  const sizes = isZoned(design)
    ? ["zn", ...design.zones.flatMap((_, k) => [`zones.${k}.xn`, `zones.${k}.d`])]
    : DIMENSIONS;
  const conditions = Object.keys(INPUTS).filter((name) => !DIMENSIONS.some((d) => d === name));
  return [
    ...sizes.map((name) => `design.${name}`),
    ...conditions.map((name) => `conditions.${name}`),
    ...Object.keys(LIMITS).map((name) => `limits.${name}`),
  ];
}

/** An axis that was chosen for a plate with other zones, moved to the nearest input of this one. */
export function axisOn(plate: Plate, axis: Axis): Axis {
  const names = sweepable(plate);
  if (names.includes(axis.name)) return axis;
  const alike = names.find((name) => fieldOf(name) === fieldOf(axis.name));
  return { name: alike ?? "design.zn", count: axis.count };
}

/** A range around the plate's own value, for the ends that the user leaves empty. */
export function defaultRange(plate: Plate, name: string): [number, number] | undefined {
  const value = valueOn(plate, name);
  if (typeof value !== "number" || !value) return undefined;
  let reach = value * (axisTerm(name).quantity === "temperature" ? 0.1 : 0.4);
  if (name.endsWith("outlet_pressure")) reach = 0.8 * (plate.conditions.inlet_pressure - value);
  const high = name.endsWith("discharge_coefficient") ? 1 : value + reach;
  return [Number((value - reach).toPrecision(5)), Number(high.toPrecision(5))];
}

export function axisRequest(plate: Plate, chosen: Axis): Axis {
  const axis = axisOn(plate, chosen);
  if (axis.values) return { name: axis.name, values: axis.values };
  const [low, high] = defaultRange(plate, axis.name) ?? [Number.NaN, Number.NaN];
  return {
    name: axis.name,
    low: axis.low ?? low,
    high: axis.high ?? high,
    count: axis.count ?? null,
    spacing: axis.spacing ?? "linear",
  };
}

/** The plate at one point of a sweep. */
export function plateAt(plate: Plate, inputs: Record<string, number>): Plate {
  const moved = structuredClone(plate);
  for (const [name, value] of Object.entries(inputs)) {
    const field = fieldOf(name);
    if (field === "mass_flow") moved.conditions.outlet_pressure = null;
    if (field === "outlet_pressure") moved.conditions.mass_flow = null;
    Object.assign(holderOf(moved, name) ?? {}, { [field]: value });
  }
  return moved;
}
