/** The request of each task. Whatever is unset is null or undefined, so that `sameRequest` can compare it. */
import { DIMENSIONS } from "../plate/terms";
import { OPTIONAL, type Plate, plateOf } from "../plate/types";
import type { Bounded, Ends, Settings, Tolerances } from "./settings";
import { axisRequest } from "./sweep/axes";
import { canScatter, SCATTERED } from "./tolerances/scattered";

/** The variables of a search: the mass flow is one unless it is both given and kept. */
export function boundedOf(plate: Plate, { goal }: Settings): Bounded[] {
  const flowVaries = goal === "least-coolant" || plate.conditions.mass_flow == null;
  return flowVaries ? [...DIMENSIONS, "mass_flow"] : [...DIMENSIONS];
}

const tolerancesOf = (plate: Plate, { tolerances }: Settings): Tolerances =>
  Object.fromEntries(
    SCATTERED.map((name) => {
      const sigma = canScatter(name, plate.conditions) ? (tolerances[name] ?? 0) : 0;
      // The service echoes the tolerances of optional inputs only where they are set.
      const echoed = sigma !== 0 || !(name in OPTIONAL) || name === "nusselt_factor";
      return [name, echoed ? sigma : undefined];
    }),
  );

function searchOf(plate: Plate, settings: Settings) {
  const { design: _, ...problem } = plateOf(plate);
  const { goal, pitch, layout, drills, reliable, probability, seed } = settings;
  const bounds = boundedOf(plate, settings).map((name): [Bounded, Ends | null] => {
    const ends = settings.bounds[name];
    return [name, ends?.some((end) => end !== null) ? ends : null];
  });
  return {
    ...problem,
    goal,
    pitch,
    layout,
    bounds: bounds.some(([, ends]) => ends) ? Object.fromEntries(bounds) : null,
    drills: drills.length ? drills : null,
    reliability: reliable ? { probability, tolerances: tolerancesOf(plate, settings) } : null,
    zones: settings.zones === 1 ? undefined : settings.zones,
    vary_holes: (settings.zones > 1 && settings.varyHoles) || undefined,
    seed,
  };
}

export const REQUESTS = {
  optimization: (plate: Plate, settings: Settings) => ({
    ...searchOf(plate, settings),
    method: settings.method,
    start: settings.fromBench ? plate.design : null,
  }),
  front: (plate: Plate, settings: Settings) => ({
    ...searchOf(plate, settings),
    points: settings.points,
  }),
  sweep: (plate: Plate, { axes }: Settings) => ({
    ...plateOf(plate),
    axes: axes.map((axis) => axisRequest(plate, axis)),
  }),
  tolerance: (plate: Plate, settings: Settings) => ({
    ...plateOf(plate),
    tolerances: tolerancesOf(plate, settings),
    samples: settings.samples,
    seed: settings.seed,
  }),
};
