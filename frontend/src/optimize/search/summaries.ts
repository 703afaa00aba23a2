import type { Schemas } from "../../api/client";
import type { JobOf } from "../../jobs/types";
import { bandsOf, layoutsOf, meanOf, spanOf } from "../../plate/bands";
import { overInPlaces } from "../../plate/caveats";
import { DIMENSIONS } from "../../plate/terms";
import { isZoned, type Plate } from "../../plate/types";
import type { Column } from "../../ui/DataTable";
import type { Units } from "../../units/useUnits";
import { problemOf } from "../problemOf";

export type Summary = Schemas["DesignSummary"];
export type SearchJob = JobOf<"optimization" | "front">;

/** A design that a search found, under its conditions: for least coolant, at its own flow. */
export function plateFound(job: SearchJob, found: Pick<Summary, "design" | "mass_flow">): Plate {
  const problem = problemOf(job);
  const { conditions } = problem;
  const ownFlow = job.request.goal === "least-coolant" && conditions.mass_flow != null;
  return {
    ...problem,
    conditions: ownFlow ? { ...conditions, mass_flow: found.mass_flow } : conditions,
    design: found.design,
  };
}

/** Whether a design that meets its constraints has a row past a limit. */
export const hasCaveat = (job: SearchJob, each: Summary) =>
  Boolean(each.caveat) || overInPlaces(each, problemOf(job).limits);

export const bandsIn = (job: SearchJob, each: Summary) =>
  bandsOf(each.design, problemOf(job).conditions);

export const summaryColumns = (job: SearchJob, all: Summary[], units: Units): Column<Summary>[] => [
  job.request.goal === "least-coolant"
    ? { header: "Flow", quantity: "massFlow", value: (each) => each.mass_flow }
    : { header: "Heat transfer", quantity: "htc", value: (each) => each.htc_rms },
  { header: "Drop", quantity: "pressure", value: (each) => each.pressure_drop },
  { header: "Hottest row", quantity: "temperature", value: (each) => each.wall_temperature_max },
  ...DIMENSIONS.map(
    (name): Column<Summary> => ({
      header: name,
      quantity: "length",
      value: (each) => meanOf(bandsIn(job, each), name),
      cell: (each) => spanOf(bandsIn(job, each), name, units),
    }),
  ),
  {
    header: "Rows × holes",
    value: (each) =>
      `${each.rows}\u00a0×\u00a0${each.holes_per_row}\u00a0${layoutsOf(bandsIn(job, each))}`,
  },
  ...(all.some((each) => isZoned(each.design))
    ? [{ header: "Zones", value: (each: Summary) => bandsIn(job, each).length }]
    : []),
  ...(all.some((each) => hasCaveat(job, each))
    ? [{ header: "Limits", value: (each: Summary) => (hasCaveat(job, each) ? "RMS only" : "met") }]
    : []),
  ...(job.request.pitch === "free"
    ? [
        {
          header: "Coverage",
          quantity: "fraction" as const,
          value: (each: Summary) => each.coverage,
        },
      ]
    : []),
];
