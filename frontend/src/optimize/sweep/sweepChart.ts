import type { Schemas } from "../../api/client";
import { overInPlaces } from "../../plate/caveats";
import { type LIMITS, OUTPUTS } from "../../plate/terms";
import type { Units } from "../../units/useUnits";
import { axisTerm } from "./axes";

export type Sweep = Schemas["Sweep"];
export type SweepPoint = Sweep["points"][number];
export type Output = keyof typeof OUTPUTS;

export interface SweepChartProps {
  sweep: Sweep;
  /** Those of the sweep's axes that have more than one value. */
  axes: Sweep["axes"];
  /** The names of the axes that are spaced by ratio. */
  logAxes: string[];
  output: Output;
  picked: SweepPoint | undefined;
  onPick: (point: SweepPoint) => void;
}

export const describeInputs = ({ inputs }: SweepPoint, units: Units): string[] =>
  Object.entries(inputs).map(([name, value]) => {
    const { label, quantity } = axisTerm(name);
    return `${label} ${units.format(value, quantity)}`;
  });

/** Whether a point meets its limits as an RMS, with a row past one of them. */
export function rmsOnly(point: SweepPoint, { simulation }: Sweep): boolean {
  const swept = (name: keyof typeof LIMITS) =>
    point.inputs[`limits.${name}`] ?? simulation.limits[name];
  const limits = {
    ...simulation.limits,
    wall_temperature: swept("wall_temperature"),
    wall_temperature_difference: swept("wall_temperature_difference"),
  };
  return point.feasible && overInPlaces(point, limits);
}

export function standingOf(point: SweepPoint, sweep: Sweep): string {
  if (point.error) return "Impossible";
  if (rmsOnly(point, sweep)) return "Meets the limits as an RMS, but a row is over";
  const { simulation } = sweep;
  const broken = simulation.constraints.filter(({ name }) => point.violated.includes(name));
  return point.feasible
    ? "Meets every limit"
    : `Breaks: ${broken.map(({ label }) => label).join("; ")}`;
}

export const tipText = (point: SweepPoint, sweep: Sweep, output: Output, units: Units) =>
  [
    units.format(point[output], OUTPUTS[output].quantity),
    ...describeInputs(point, units),
    standingOf(point, sweep),
  ].join("\n");
