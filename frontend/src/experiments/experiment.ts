/** An experiment as the page sees it: the words and quantity of what goes into and out of a run. */
import type { Schemas } from "../api/client";
import { queryClient } from "../api/queryClient";
import { DIMENSIONS, INPUTS, LAYOUTS, type Term, termOf } from "../plate/terms";
import { MISSING } from "../units/format";
import type { Units } from "../units/useUnits";

export type Experiment = Schemas["StoredExperiment"];
export type Summary = Schemas["ExperimentSummary"];
export type Trial = Schemas["Trial"];
export type Output = Experiment["outputs"][number] & Term;

/** Others tell results too, so what is shown is fetched again so often, in ms. */
export const REFRESH = 5000;

export const refresh = (id: string) =>
  queryClient.invalidateQueries({ queryKey: ["experiment", id] });

export const nameOf = ({ id, name }: Summary) => name ?? `Experiment ${id.slice(-6)}`;

/** A user's own name may be one of ours, but its unit is theirs. */
export const termIn = (isPlate: boolean, name: string): Term =>
  isPlate ? termOf(name) : { label: name, quantity: "number" };

export const objectiveOf = ({ request, objective }: Experiment) =>
  termIn(Boolean(request.plate), objective);

export const outputsOf = ({ request, outputs }: Experiment): Output[] =>
  outputs.map((output) => ({ ...output, ...termIn(Boolean(request.plate), output.name) }));

export interface Setting extends Term {
  name: string;
  /** For a column. */
  short: string;
  isWord: boolean;
  of: (trial: Trial) => number | string | null | undefined;
}

export function settingsOf({ request: { plate, variables } }: Experiment): Setting[] {
  if (!plate) {
    return (variables ?? []).map(({ name, choices }) => ({
      ...termIn(false, name),
      name,
      short: name,
      isWord: Boolean(choices),
      of: (trial) => trial.point?.[name],
    }));
  }
  const settings: Setting[] = DIMENSIONS.map((name) => ({
    ...INPUTS[name],
    name,
    short: name,
    isWord: false,
    of: (trial) => trial.design?.[name],
  }));
  settings.push({
    ...termIn(false, "Layout"),
    name: "layout",
    short: "Layout",
    isWord: true,
    of: (trial) => trial.design && LAYOUTS[trial.design.layout],
  });
  if (plate.goal === "least-coolant" && plate.conditions?.mass_flow != null) {
    const of = (trial: Trial) => trial.mass_flow;
    settings.push({ ...INPUTS.mass_flow, name: "mass_flow", short: "Flow", isWord: false, of });
  }
  return settings;
}

/** With every digit that matters, since the run is made from it. */
export function settingText(setting: Setting, trial: Trial, units: Units): string {
  const value = setting.of(trial) ?? MISSING;
  if (typeof value === "string") return value;
  return units.number(value, setting.quantity, setting.quantity === "number" ? 9 : 6);
}
