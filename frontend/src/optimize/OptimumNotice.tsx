import { useQuery } from "@tanstack/react-query";
import { jobQuery } from "../jobs/queries";
import { sameRequest } from "../jobs/sameRequest";
import { adoptPlate } from "../plate/draft";
import type { Plate } from "../plate/types";
import { Button } from "../ui/Button";
import { Callout } from "../ui/Callout";
import { plateFound } from "./search/summaries";
import { useLastJobs } from "./tasks";

/** A study takes the plate on the bench, which a search leaves as it was. */
export function OptimumNotice({ plate }: { plate: Plate }) {
  const id = useLastJobs((last) => last.optimization) ?? "";
  const job = useQuery({ ...jobQuery(id), enabled: id !== "" }).data;
  if (job?.kind !== "optimization" || !job.result?.feasible) return null;
  const best = plateFound(job, job.result.simulation);
  if (sameRequest(best.design, plate.design)) return null;
  return (
    <Callout
      tone="info"
      action={
        <Button small onClick={() => adoptPlate(best, "the optimum")}>
          Use the optimum
        </Button>
      }
    >
      A study is of the plate in this form, which is not the optimum that you last found.
    </Callout>
  );
}
