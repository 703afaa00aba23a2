import { useMutation, useQuery } from "@tanstack/react-query";
import { Pencil, TextCursorInput } from "lucide-react";
import { useState } from "react";
import { Link, useLocation } from "wouter";
import { answer, api } from "../api/client";
import { queryClient } from "../api/queryClient";
import { unpick } from "../compare/picks";
import { useLastJobs } from "../optimize/tasks";
import { Button } from "../ui/Button";
import { DeleteButton } from "../ui/DeleteButton";
import { ErrorDialog } from "../ui/ErrorDialog";
import { Loaded } from "../ui/Loaded";
import { NameDialog } from "../ui/NameDialog";
import { Page } from "../ui/Page";
import { formatTime } from "../units/format";
import { JobActions } from "./JobActions";
import { JobView } from "./JobView";
import { KINDS } from "./kinds";
import { duration, jobName } from "./names";
import { jobQuery, rememberJob } from "./queries";
import { StatusBadge } from "./StatusBadge";
import type { Job } from "./types";

const provenance = (job: Job) =>
  [
    KINDS[job.kind].label,
    `submitted ${formatTime(job.created_at)}${job.key ? ` by ${job.key}` : ""}`,
    job.started_at && job.finished_at && `took ${duration(job)}`,
    job.attempts > 1 && `${job.attempts} attempts`,
    job.seed !== null && `seed ${job.seed}`,
    `Nozzle ${job.version}`,
  ]
    .filter(Boolean)
    .join(" · ");

export function JobPage({ id }: { id: string }) {
  const [, navigate] = useLocation();
  const [renaming, setRenaming] = useState(false);
  const params = { path: { id } };
  const reopening = useMutation({
    mutationFn: (job: Job) => KINDS[job.kind].reopen(job as never, jobName(job)),
    onSuccess: (address) => navigate(address),
  });

  async function rename(name: string) {
    rememberJob(await answer(api.PATCH("/api/v1/jobs/{id}", { params, body: { name } })));
  }

  async function remove() {
    await api.DELETE("/api/v1/jobs/{id}", { params });
    navigate("/jobs", { replace: true });
    queryClient.removeQueries({ queryKey: ["job", id] });
    useLastJobs.setState({}, true);
    unpick(id);
  }

  return (
    <Loaded query={useQuery(jobQuery(id))}>
      {(job) => (
        <Page
          help="workbench#jobs-and-designs"
          title={jobName(job)}
          badge={<StatusBadge status={job.status} />}
          subtitle={
            <>
              {provenance(job)}
              {job.batch && (
                <>
                  {" · "}
                  <Link href={`/batches/${job.batch}`}>row {job.row} of a batch</Link>
                </>
              )}
            </>
          }
          actions={
            <>
              <Button
                icon={Pencil}
                busy={reopening.isPending}
                onClick={() => reopening.mutate(job)}
              >
                Run again with changes
              </Button>
              <JobActions job={job} />
              <Button icon={TextCursorInput} onClick={() => setRenaming(true)}>
                Rename
              </Button>
              <DeleteButton what="this job" onDelete={remove} />
            </>
          }
        >
          <JobView job={job} />
          {renaming && (
            <NameDialog
              title="Rename this job"
              initial={job.name ?? ""}
              onSave={rename}
              onClose={() => setRenaming(false)}
            />
          )}
          <ErrorDialog title="The job could not be opened" mutation={reopening} />
        </Page>
      )}
    </Loaded>
  );
}
