import { useQuery } from "@tanstack/react-query";
import { useEffect, useState, useSyncExternalStore } from "react";
import { addressOf } from "../api/address";
import { queryClient } from "../api/queryClient";
import { jobQuery } from "./queries";
import { isActive, type JobSummary, type Step } from "./types";

function onVisibility(notify: () => void) {
  document.addEventListener("visibilitychange", notify);
  return () => document.removeEventListener("visibilitychange", notify);
}

/** Follows a job by server-sent events while it runs. Returns the steps heard so far. */
export function useLiveSteps(id: string): Step[] {
  const job = useQuery(jobQuery(id)).data;
  const [steps, setSteps] = useState<Step[]>([]);
  // A browser allows six connections to a host, so hidden tabs give theirs up.
  const visible = useSyncExternalStore(onVisibility, () => !document.hidden);
  const listening = job !== undefined && isActive(job) && visible;

  useEffect(() => {
    if (!listening) return;
    const { queryKey } = jobQuery(id);
    const events = new EventSource(addressOf(`/api/v1/jobs/${id}/events`));
    events.addEventListener("progress", ({ data }) => {
      const step: Step = JSON.parse(data);
      // Steps count from 1 again when the job is taken up by another worker.
      setSteps((known) => [...known.filter((each) => each.step < step.step), step]);
    });
    events.addEventListener("status", ({ data }) => {
      const { status, progress }: JobSummary = JSON.parse(data);
      if (isActive({ status })) {
        queryClient.setQueryData(queryKey, (old) =>
          old && isActive(old) ? { ...old, status, progress } : old,
        );
      } else {
        events.close();
        queryClient.invalidateQueries({ queryKey });
      }
    });
    return () => events.close();
  }, [id, listening]);

  return steps;
}
