/** Where a plate that meets its constraints is past a limit all the same. */
import type { Units } from "../units/useUnits";
import type { Limits, Simulation } from "./types";

interface Peaks {
  wall_temperature_max?: number | null;
  wall_temperature_difference_max?: number | null;
}

const over = (value: number | null | undefined, limit: number) =>
  value != null && value > limit * (1 + 1e-9) ? value - limit : 0;

/** By how much the worst row passes each limit. Figures show it, so old results have it too. */
export const excesses = (peaks: Peaks, limits: Limits) => ({
  wall: over(peaks.wall_temperature_max, limits.wall_temperature),
  difference: over(peaks.wall_temperature_difference_max, limits.wall_temperature_difference),
});

export const overInPlaces = (peaks: Peaks, limits: Limits) =>
  Object.values(excesses(peaks, limits)).some(Boolean);

/** In a few words, or nothing for a plate that is infeasible or meets every limit everywhere. */
export function caveatOf(simulation: Simulation, { format }: Units): string | undefined {
  if (!simulation.feasible) return undefined;
  const { wall, difference } = excesses(simulation, simulation.limits);
  const by = (kelvin: number) => format(kelvin, "temperatureDifference", 2);
  if (wall) return `Hottest row ${by(wall)} over the limit`;
  if (difference) return `Difference across a row ${by(difference)} over the limit`;
  return simulation.caveat ? "Over the limit on a finer mesh" : undefined;
}
