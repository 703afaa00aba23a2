import { useMutation } from "@tanstack/react-query";
import { Plus, Sparkles } from "lucide-react";
import { useState } from "react";
import { answer, api } from "../../api/client";
import { SelectField } from "../../forms/SelectField";
import { Button } from "../../ui/Button";
import { Callout } from "../../ui/Callout";
import { Card } from "../../ui/Card";
import { DataTable } from "../../ui/DataTable";
import { ErrorDialog } from "../../ui/ErrorDialog";
import { useUnits } from "../../units/useUnits";
import { type Experiment, outputsOf, refresh, type Trial } from "../experiment";
import { designColumns } from "./columns";
import { OwnTrialDialog } from "./OwnTrialDialog";
import { TellDialog } from "./TellDialog";

const COUNTS = [1, 2, 3, 4, 6, 8, 12, 16].map((n) => [String(n), String(n)] as const);

/** The trials that are out, and the way to more. */
export function ToRun({ experiment }: { experiment: Experiment }) {
  const { id, finished, best, message } = experiment;
  const units = useUnits();
  const [count, setCount] = useState("1");
  const [telling, setTelling] = useState<Trial>();
  const [adding, setAdding] = useState(false);
  const onSettled = () => refresh(id);
  const asking = useMutation({
    mutationFn: () =>
      answer(
        api.POST("/api/v1/experiments/{id}/ask", {
          params: { path: { id } },
          body: { count: Number(count) },
        }),
      ),
    onSettled,
  });
  const abandoning = useMutation({
    mutationFn: (trial: number) =>
      api.POST("/api/v1/experiments/{id}/trials/{trial}/abandon", {
        params: { path: { id, trial } },
      }),
    onSettled,
  });
  const pending = experiment.trials.filter((trial) => trial.status === "pending");
  const predicted = outputsOf(experiment).filter(
    ({ name, required }) => required && pending.some((trial) => name in trial.predicted),
  );
  const refused = asking.data?.trials.length === 0 && asking.data.message === message;

  return (
    <Card
      title="To run"
      actions={
        <>
          <Button icon={Plus} onClick={() => setAdding(true)}>
            Add your own
          </Button>
          <div className="trials-wanted">
            <SelectField
              label="Trials to ask for"
              layout="bare"
              options={COUNTS}
              value={count}
              onChange={setCount}
            />
          </div>
          <Button
            variant={finished ? undefined : "primary"}
            icon={Sparkles}
            disabled={finished}
            busy={asking.isPending}
            onClick={() => asking.mutate()}
          >
            {count === "1" ? "Ask for a trial" : `Ask for ${count} trials`}
          </Button>
        </>
      }
    >
      {finished && <Callout tone={best ? "good" : "caution"}>{message}</Callout>}
      {!finished && refused && (
        <Callout tone="info">
          There is no new trial for now. Tell or abandon those that are out, and ask again.
        </Callout>
      )}
      {!finished && !pending.length && (
        <p className="muted">
          Nothing is out. Ask for as many trials as you can run at once; one at a time takes the
          fewest runs in all.
        </p>
      )}
      {pending.length > 0 && (
        <DataTable
          label="Trials to run"
          rows={pending}
          rowKey={(trial) => trial.id}
          columns={[
            ...designColumns(experiment, units),
            ...predicted.map(({ name, label, quantity }) => ({
              header: `${label}, predicted`,
              quantity,
              value: (trial: Trial) => trial.predicted[name],
            })),
            {
              header: "Actions",
              hideHeader: true,
              cell: (trial) => (
                <div className="row trial-actions">
                  <Button
                    small
                    aria-label={`Enter results of trial ${trial.id}`}
                    onClick={() => setTelling(trial)}
                  >
                    Enter results
                  </Button>
                  <Button
                    small
                    variant="quiet"
                    aria-label={`Abandon trial ${trial.id}`}
                    onClick={() => abandoning.mutate(trial.id)}
                  >
                    Abandon
                  </Button>
                </div>
              ),
            },
          ]}
        />
      )}
      {telling && (
        <TellDialog experiment={experiment} trial={telling} onClose={() => setTelling(undefined)} />
      )}
      {adding && <OwnTrialDialog experiment={experiment} onClose={() => setAdding(false)} />}
      <ErrorDialog title="No trial was given" mutation={asking} />
      <ErrorDialog title="The trial was not abandoned" mutation={abandoning} />
    </Card>
  );
}
