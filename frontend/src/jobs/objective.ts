import { INPUTS, OUTPUTS, type Term } from "../plate/terms";
import type { Quantity } from "../units/quantities";
import type { Job } from "./types";

/** What the `objective` and `evaluations` of a job's progress stand for. */
export interface Objective extends Term {
  work: string;
  log?: boolean;
}

const BY_WORD: [word: string, quantity: Quantity][] = [
  ["mass_flow", "massFlow"],
  ["temperature", "temperature"],
  ["pressure", "pressure"],
  ["heat", "power"],
  ["margin", "fraction"],
];

export function objectiveOf(job: Job): Objective {
  if (job.kind === "sizing") {
    const { minimize } = job.request;
    const label = (typeof minimize === "string" ? minimize : minimize?.reading) ?? "";
    const [, quantity = "number"] =
      BY_WORD.find(([word]) => label.split(".").at(-1)?.includes(word)) ?? [];
    return { label, quantity, work: "Solutions of all cases" };
  }
  if (job.kind === "calibration") {
    return { label: "Chi-square", quantity: "number", work: "Passes over the data", log: true };
  }
  const leastCoolant = job.kind === "optimization" && job.request.goal === "least-coolant";
  return { ...(leastCoolant ? INPUTS.mass_flow : OUTPUTS.htc_rms), work: "Simulations" };
}
