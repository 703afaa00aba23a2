import { useMutation, useMutationState } from "@tanstack/react-query";
import { useLocation } from "wouter";
import { answer, api } from "../api/client";
import { rememberJob } from "../jobs/queries";
import type { Job } from "../jobs/types";
import { revisionOf, usePlateDraft } from "../plate/draft";
import type { Plate } from "../plate/types";
import { sentence } from "../units/format";
import { unitsOf, useUnitSystem } from "../units/useUnits";
import { REQUESTS } from "./requests";
import { editSettings, GOALS, type Settings, useSettings } from "./settings";
import { addressOf, TASKS, type Task } from "./tasks";

interface Inputs {
  plate: Plate;
  settings: Settings;
  /** What to call the plate, where a button and not the form starts the run. */
  subject?: string;
}

/** The plate in a few words, so that a list of runs tells them apart and can be searched. */
function subjectOf(plate: Plate): string {
  const { source, published } = usePlateDraft.getState();
  if (source) return `${source.name.slice(0, 130)}${revisionOf(plate, source) ? "" : " (changed)"}`;
  if (published && plate.case) return sentence(plate.case);
  const { number, format } = unitsOf(useUnitSystem.getState().system);
  const { length, width, gas_temperature: gas } = plate.conditions;
  const hottest = typeof gas === "number" ? gas : Math.max(...gas.values);
  const size = `${number(length, "length", 4)} × ${format(width, "length", 4)}`;
  return `${size} plate, gas at ${format(hottest, "temperature")}`.replaceAll("\u00a0", " ");
}

function nameOf(task: Task, { plate, settings, subject }: Inputs): string {
  if (!subject && settings.name.trim()) return settings.name.trim();
  const searches = task === "optimization" || task === "front";
  const parts = [
    task === "optimization" && settings.goal === "least-coolant"
      ? GOALS[settings.goal]
      : TASKS[task].tab,
    searches && settings.zones > 1 && `${settings.zones} zones`,
  ];
  return `${subject?.slice(0, 150) ?? subjectOf(plate)}: ${parts.filter(Boolean).join(", ").toLowerCase()}`;
}

/** Submits a task for the plate on the bench, and goes to its view: to its job, or its error. */
export function useRun(task: Task) {
  const [, navigate] = useLocation();
  const { mutate, isPending } = useMutation({
    mutationKey: ["run", task],
    mutationFn: (inputs: Inputs): Promise<Job> =>
      answer(
        api.POST(`/api/v1/${task}s` as "/api/v1/optimizations", {
          body: REQUESTS[task](inputs.plate, inputs.settings),
          params: { query: { name: nameOf(task, inputs) } },
        }),
      ),
    onSuccess: rememberJob,
  });

  function start(plate: Plate, subject?: string) {
    mutate(
      { plate, settings: useSettings.getState(), subject },
      {
        onSuccess(job) {
          // A name is one run's: the next may be of another plate.
          editSettings({ name: "" });
          navigate(addressOf(task, job.id));
          scrollTo(0, 0);
        },
        onError: () => location.pathname.endsWith(addressOf(task)) || navigate(addressOf(task)),
      },
    );
  }
  return { start, isPending };
}

/** Why the last submission of a task was refused, for as long as its inputs are unchanged. */
export function useRefusal(task: Task, plate: Plate, settings: Settings): Error | null {
  const last = useMutationState({ filters: { mutationKey: ["run", task] } }).at(-1);
  const sent = last?.variables as Inputs | undefined;
  return sent?.plate === plate && sent.settings === settings ? (last?.error ?? null) : null;
}
