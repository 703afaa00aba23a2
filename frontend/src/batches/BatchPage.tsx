import { useMutation, useQuery } from "@tanstack/react-query";
import { Square } from "lucide-react";
import { useLocation } from "wouter";
import { answer, api } from "../api/client";
import { JobList } from "../jobs/JobList";
import { StatusBadge } from "../jobs/StatusBadge";
import { isActive } from "../jobs/types";
import { Button } from "../ui/Button";
import { Card } from "../ui/Card";
import { DeleteButton } from "../ui/DeleteButton";
import { ErrorDialog } from "../ui/ErrorDialog";
import { ExportMenu } from "../ui/ExportMenu";
import { Loaded } from "../ui/Loaded";
import { Page } from "../ui/Page";
import { formatTime } from "../units/format";
import { BatchResults } from "./BatchResults";
import { batchName, REFRESH, standing } from "./batch";

export function BatchPage({ id }: { id: string }) {
  const [, navigate] = useLocation();
  const params = { path: { id } };
  const query = useQuery({
    queryKey: ["batch", id],
    queryFn: () => answer(api.GET("/api/v1/batches/{id}", { params })),
    refetchInterval: ({ state }) => (state.data && isActive(state.data) ? REFRESH : false),
  });
  const cancelling = useMutation({
    mutationFn: () => api.POST("/api/v1/batches/{id}/cancel", { params }),
    onSuccess: () => query.refetch(),
  });

  async function remove() {
    await api.DELETE("/api/v1/batches/{id}", { params });
    navigate("/batches", { replace: true });
  }

  const results = `/api/v1/batches/${id}/results`;
  return (
    <Loaded query={query}>
      {(batch) => (
        <Page
          title={batchName(batch)}
          help="api#batches"
          badge={<StatusBadge status={batch.status} />}
          subtitle={`Submitted ${formatTime(batch.created_at)} · ${standing(batch)}`}
          actions={
            <>
              {isActive(batch) && (
                <Button
                  icon={Square}
                  busy={cancelling.isPending}
                  onClick={() => cancelling.mutate()}
                >
                  Cancel the rest
                </Button>
              )}
              <ExportMenu
                exports={[
                  { label: "Results for Excel", format: "xlsx", url: `${results}.xlsx` },
                  { label: "Results as text", format: "CSV", url: `${results}.csv` },
                ]}
              />
              <DeleteButton what="this batch and its jobs" onDelete={remove} />
            </>
          }
        >
          {isActive(batch) ? (
            <progress aria-label="Progress of the batch" value={batch.fraction} />
          ) : (
            <BatchResults id={id} />
          )}
          <Card title="Jobs">
            <JobList batch={id} />
          </Card>
          <ErrorDialog title="The batch was not cancelled" mutation={cancelling} />
        </Page>
      )}
    </Loaded>
  );
}
