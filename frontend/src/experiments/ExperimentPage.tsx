import { useQuery } from "@tanstack/react-query";
import { Pencil } from "lucide-react";
import { useState } from "react";
import { useLocation } from "wouter";
import { answer, api } from "../api/client";
import { NumberField } from "../forms/NumberField";
import { Button } from "../ui/Button";
import { DeleteButton } from "../ui/DeleteButton";
import { ExportMenu } from "../ui/ExportMenu";
import { Loaded } from "../ui/Loaded";
import { NameDialog } from "../ui/NameDialog";
import { onDemand } from "../ui/onDemand";
import { Page } from "../ui/Page";
import { Warnings } from "../ui/Warnings";
import { formatTime } from "../units/format";
import { Best } from "./Best";
import { type Experiment, nameOf, REFRESH, refresh } from "./experiment";
import { StandingBadge } from "./StandingBadge";
import { AllTrials } from "./trials/AllTrials";
import { ManyAtOnce } from "./trials/ManyAtOnce";
import { ToRun } from "./trials/ToRun";
import "./experiments.css";

const Charts = onDemand(async () => (await import("./Charts")).Charts);

export function ExperimentPage({ id }: { id: string }) {
  const [, navigate] = useLocation();
  const [editing, setEditing] = useState(false);
  const params = { path: { id } };
  const query = useQuery({
    queryKey: ["experiment", id],
    queryFn: () => answer(api.GET("/api/v1/experiments/{id}", { params })),
    refetchInterval: REFRESH,
  });

  async function remove() {
    await api.DELETE("/api/v1/experiments/{id}", { params });
    navigate("/experiments", { replace: true });
  }

  const sheet = `/api/v1/experiments/${id}/trials`;
  return (
    <Loaded query={query}>
      {(experiment) => (
        <Page
          title={nameOf(experiment)}
          help="experiments#on-the-page"
          badge={<StandingBadge {...experiment} />}
          subtitle={`Begun ${formatTime(experiment.created_at)} · Proposed by ${
            experiment.solver ? `the solver ${experiment.solver}` : "our model, as corrected"
          }`}
          actions={
            <>
              <Button icon={Pencil} onClick={() => setEditing(true)}>
                Name and budget
              </Button>
              <ExportMenu
                exports={[
                  { label: "Trials for Excel", format: "xlsx", url: `${sheet}.xlsx` },
                  { label: "Trials as text", format: "CSV", url: `${sheet}.csv` },
                ]}
              />
              <DeleteButton what="this experiment and its results" onDelete={remove} />
            </>
          }
        >
          <Best experiment={experiment} />
          <Warnings warnings={experiment.warnings} />
          <ToRun experiment={experiment} />
          {Boolean(experiment.counts.told) && <Charts experiment={experiment} />}
          <AllTrials experiment={experiment} />
          <ManyAtOnce experiment={experiment} />
          {editing && <EditDialog experiment={experiment} onClose={() => setEditing(false)} />}
        </Page>
      )}
    </Loaded>
  );
}

function EditDialog({ experiment, onClose }: { experiment: Experiment; onClose: () => void }) {
  const [budget, setBudget] = useState<number | null>(experiment.budget);
  async function save(name: string) {
    const params = { path: { id: experiment.id } };
    await api.PATCH("/api/v1/experiments/{id}", { params, body: { name, budget } });
    await refresh(experiment.id);
  }
  return (
    <NameDialog
      title="Name and budget"
      initial={nameOf(experiment)}
      onSave={save}
      onClose={onClose}
    >
      <NumberField
        label="Runs, at most"
        name="budget"
        required
        value={budget}
        onChange={setBudget}
      />
    </NameDialog>
  );
}
