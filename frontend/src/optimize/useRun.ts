import { useMutation, useMutationState } from "@tanstack/react-query";
import { useLocation } from "wouter";
import { answer, api } from "../api/client";
import { KINDS } from "../jobs/kinds";
import { rememberJob } from "../jobs/queries";
import type { Job } from "../jobs/types";
import { usePlateDraft } from "../plate/draft";
import type { Plate } from "../plate/types";
import { sentence } from "../units/format";
import { REQUESTS } from "./requests";
import { type Settings, useSettings } from "./settings";
import { addressOf, TASKS, type Task } from "./tasks";

interface Inputs {
  plate: Plate;
  settings: Settings;
}

/** So that a list of runs tells them apart, and can be searched. */
function defaultName(task: Task, plate: Plate): string | undefined {
  const subject = usePlateDraft.getState().source?.name.slice(0, 150) ?? sentence(plate.case ?? "");
  return subject ? `${subject}: ${TASKS[task].tab.toLowerCase()}` : undefined;
}

/** Submits a task for the plate on the bench, and goes to its view: to its job, or its error. */
export function useRun(task: Task) {
  const [, navigate] = useLocation();
  const { mutate, isPending } = useMutation({
    mutationKey: ["run", task],
    mutationFn: ({ plate, settings }: Inputs): Promise<Job> =>
      answer(
        api.POST(KINDS[task].path as "/api/v1/optimizations", {
          body: REQUESTS[task](plate, settings),
          params: { query: { name: settings.name.trim() || defaultName(task, plate) } },
        }),
      ),
    onSuccess: rememberJob,
  });

  function start(plate: Plate) {
    mutate(
      { plate, settings: useSettings.getState() },
      {
        onSuccess(job) {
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
