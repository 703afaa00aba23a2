import { useQuery } from "@tanstack/react-query";
import { Crosshair } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { Link, Redirect } from "wouter";
import { JobActions } from "../jobs/JobActions";
import { JobView } from "../jobs/JobView";
import { KINDS } from "../jobs/kinds";
import { jobName } from "../jobs/names";
import { jobQuery } from "../jobs/queries";
import { StatusBadge } from "../jobs/StatusBadge";
import { sameRequest } from "../jobs/sameRequest";
import { Button } from "../ui/Button";
import { Card } from "../ui/Card";
import { CopyAsCurl } from "../ui/CopyAsCurl";
import { Empty } from "../ui/Empty";
import { Loaded } from "../ui/Loaded";
import { Page } from "../ui/Page";
import { StaleNotice } from "../ui/StaleNotice";
import { Tabs } from "../ui/Tabs";
import { useQueryParameter } from "../ui/useQueryParameter";
import { addressOf, TASKS, type Task, useLastJobs } from "./tasks";

interface Props {
  task: Task;
  request: object;
  notice: ReactNode;
}

/** The job in the address, beside a form whose `request` may since have moved on. */
export function TaskResult({ task, request, notice }: Props) {
  const [id] = useQueryParameter("job");
  const last = useLastJobs();
  const query = useQuery({ ...jobQuery(id), enabled: id !== "" });
  const job = query.data;
  useEffect(() => {
    if (id) useLastJobs.setState({ [task]: job?.kind === task ? id : undefined });
  }, [task, id, job?.kind]);

  if (!id && last[task]) return <Redirect to={addressOf(task, last[task])} replace />;
  const stale = job !== undefined && !sameRequest(request, job.request);
  return (
    <Page
      title={job?.name ?? "Optimize"}
      help="workbench#optimize"
      badge={job && <StatusBadge status={job.status} />}
      actions={
        job ? (
          <>
            <Link className="button quiet" href={`/jobs/${id}`}>
              Open under Jobs
            </Link>
            <JobActions job={job} />
          </>
        ) : (
          <CopyAsCurl path={KINDS[task].path} body={request} />
        )
      }
    >
      <Tabs
        label="Searches and studies"
        tabs={(Object.keys(TASKS) as Task[]).map((each) => ({
          href: addressOf(each, last[each]),
          label: TASKS[each].tab,
          current: each === task,
        }))}
      />
      {notice}
      {stale && (
        <StaleNotice
          action={
            <Button small onClick={() => KINDS[job.kind].reopen(job as never, jobName(job))}>
              Restore its inputs
            </Button>
          }
        >
          <strong>This run is not for the inputs now shown.</strong> Press {TASKS[task].action} for
          a new one.
        </StaleNotice>
      )}
      {id ? (
        <Loaded query={query}>{(found) => <JobView job={found} />}</Loaded>
      ) : (
        <Card>
          <Empty icon={Crosshair} title={TASKS[task].title}>
            {TASKS[task].about} Check the inputs on the left, and press {TASKS[task].action}.
          </Empty>
        </Card>
      )}
    </Page>
  );
}
