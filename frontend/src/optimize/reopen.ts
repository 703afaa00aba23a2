import { queryClient } from "../api/queryClient";
import { sameRequest } from "../jobs/sameRequest";
import type { JobOf } from "../jobs/types";
import { replacePlate, usePlateDraft } from "../plate/draft";
import { casesQuery } from "../plate/queries";
import { type Design, plateOf } from "../plate/types";
import { problemOf } from "./problemOf";
import { editSettings, OF_THE_PART, type Settings } from "./settings";
import { addressOf, type Task } from "./tasks";

type PlateJob = JobOf<Task | "simulation">;

function settingsOf(job: PlateJob): Partial<Settings> {
  if (job.kind === "simulation") return {};
  if (job.kind === "sweep") return { axes: job.request.axes };
  if (job.kind === "tolerance") {
    const { tolerances, samples, seed } = job.request;
    return { tolerances, samples, seed };
  }
  const { goal, pitch, layout, bounds, drills, reliability, seed } = job.request;
  const given = Object.entries(bounds ?? {}).filter(([, ends]) => ends);
  return {
    goal,
    pitch,
    layout,
    seed,
    bounds: Object.fromEntries(given),
    drills: drills ?? [],
    zones: job.request.zones ?? 1,
    varyHoles: job.request.vary_holes ?? false,
    reliable: Boolean(reliability),
    ...reliability,
    ...(job.kind === "front"
      ? { points: job.request.points }
      : { method: job.request.method, fromBench: Boolean(job.request.start) }),
  };
}

/** The bench needs a design even where the request has none. */
async function designOf(job: PlateJob): Promise<Design> {
  if ("design" in job.request) return job.request.design;
  const own = job.kind === "optimization" ? (job.request.start ?? job.result?.design) : undefined;
  const onFront = job.kind === "front" ? job.result?.points.at(-1)?.design : undefined;
  const cases = await queryClient.fetchQuery(casesQuery);
  const preset = cases.find(({ name }) => name === job.request.case)?.start;
  return (own ??
    onFront ??
    preset ??
    usePlateDraft.getState().plate?.design ??
    cases[0]?.start) as Design;
}

/** Puts a job's request into the forms, and gives the address of the one to go on from. */
export async function reopen(job: PlateJob, name: string): Promise<string> {
  const plate = plateOf({ ...problemOf(job), design: await designOf(job) });
  const bench = usePlateDraft.getState().plate;
  replacePlate(plate, `Opened the inputs of “${name}”.`);
  const samePart = bench && sameRequest(plate.conditions, plateOf(bench).conditions);
  editSettings({ ...(!samePart && OF_THE_PART), ...settingsOf(job) });
  return job.kind === "simulation" ? "/plate" : addressOf(job.kind, job.id);
}
