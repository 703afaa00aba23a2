import { bandsOf, meanOf } from "../plate/bands";
import { DIMENSIONS } from "../plate/terms";
import type { Simulation } from "../plate/types";

type Figures = Pick<
  Simulation,
  "design" | "conditions" | "htc_rms" | "wall_temperature_max" | "pressure_drop"
>;

/** The axes of a parallel-coordinates chart of plates: their mean dimensions, then their results. */
export const designAxes = (plates: readonly Figures[]) => [
  ...DIMENSIONS.map((name) => ({
    label: name,
    quantity: "length" as const,
    values: plates.map((plate) => meanOf(bandsOf(plate.design, plate.conditions), name)),
  })),
  { label: "Heat transfer", quantity: "htc" as const, values: plates.map((p) => p.htc_rms) },
  {
    label: "Hottest row",
    quantity: "temperature" as const,
    values: plates.map((p) => p.wall_temperature_max),
  },
  {
    label: "Pressure drop",
    quantity: "pressure" as const,
    values: plates.map((p) => p.pressure_drop),
  },
];
