import type { Schemas } from "../api/client";

export type Case = Schemas["Case"];
export type Simulation = Schemas["Simulation"];
export type Conditions = Simulation["conditions"];
export type Limits = Simulation["limits"];
export type Design = Simulation["design"];
export type ZonedDesign = Schemas["ZonedDesign"];
export type Zone = Schemas["Zone"];
export type Layout = Schemas["Design"]["layout"];
export type Constraint = Simulation["constraints"][number];
export type GasProfile = Exclude<Conditions["gas_temperature"], number>;

/** What every request about a plate has, with nothing left to the case. */
export interface Problem {
  case?: Case["name"] | null;
  conditions: Conditions;
  limits: Limits;
  wall_model: Simulation["wall_model"];
  wall_cells?: number | null;
}

/** A simulation's request. */
export interface Plate extends Problem {
  design: Design;
}

export const isZoned = (design: Design): design is ZonedDesign => "zones" in design;

/** The conditions that may be left out, and what they then are. */
export const OPTIONAL = {
  initial_crossflow: 0,
  initial_crossflow_temperature: null,
  coating_thickness: 0,
  coating_conductivity: null,
  film_effectiveness: 0,
  nusselt_factor: 1,
  pressure_drop_factor: 1,
  conductivity_at: "film",
} as const;

/** As the service echoes them, with each that has its default undefined. So they can be compared. */
export const plainConditions = (conditions: Conditions): Conditions => ({
  ...conditions,
  ...Object.fromEntries(
    Object.entries(OPTIONAL).map(([name, usual]) => {
      const value = conditions[name as keyof typeof OPTIONAL];
      return [name, value === usual ? undefined : value];
    }),
  ),
});

/**
 * The plate within a saved design or a stored request, and nothing else. A simulation's
 * `wall_cells` is the number that was used, so lay `asked` over it.
 */
export const plateOf = (whole: Plate): Plate => ({
  case: whole.case ?? null,
  conditions: plainConditions(whole.conditions),
  limits: whole.limits,
  wall_model: whole.wall_model,
  wall_cells: whole.wall_cells ?? undefined,
  design: whole.design,
});

/** What a request said that its simulation does not repeat. */
export const asked = (request: Pick<Problem, "case" | "wall_cells">) => ({
  case: request.case,
  wall_cells: request.wall_cells,
});

export interface NamedSimulation {
  name: string;
  simulation: Simulation;
}
