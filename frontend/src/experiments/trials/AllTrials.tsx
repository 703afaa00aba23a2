import { useState } from "react";
import { Badge } from "../../ui/Badge";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { type Column, DataTable } from "../../ui/DataTable";
import { useUnits } from "../../units/useUnits";
import { type Experiment, outputsOf, type Trial } from "../experiment";
import { designColumns } from "./columns";
import { TellDialog } from "./TellDialog";

/** The trials that are no longer out, newest first. */
export function AllTrials({ experiment }: { experiment: Experiment }) {
  const units = useUnits();
  const [telling, setTelling] = useState<Trial>();
  const ended = experiment.trials.filter((trial) => trial.status !== "pending").reverse();
  if (!ended.length) return null;
  const outputs = outputsOf(experiment);

  function outcome({ id, status, feasible, broken, failed }: Trial) {
    if (id === experiment.best?.id) return <Badge tone="good">Best</Badge>;
    if (feasible) return <Badge>Feasible</Badge>;
    if (status === "abandoned") return <Badge>Abandoned</Badge>;
    const limits = broken.map((name) => outputs.find((each) => each.name === name)?.label ?? name);
    return (
      <>
        <Badge tone={failed ? "bad" : "caution"}>{failed ? "Failed" : "Breaks"}</Badge>{" "}
        <span className="user-text">{failed ?? limits.join("; ")}</span>
      </>
    );
  }

  const told = outputs
    .filter(({ name, required }) => required || ended.some((trial) => trial.outputs?.[name]))
    .map(
      ({ name, label, quantity }): Column<Trial> => ({
        header: label,
        quantity,
        value: (trial) => trial.outputs?.[name],
      }),
    );
  return (
    <Card title="Results">
      <DataTable
        label="Results"
        tall
        rows={ended}
        rowKey={(trial) => trial.id}
        isSelected={(trial) => trial.id === experiment.best?.id}
        columns={[
          ...designColumns(experiment, units),
          ...told,
          { header: "Outcome", cell: outcome },
          {
            header: "Actions",
            hideHeader: true,
            cell: (trial) => {
              const action = trial.status === "abandoned" ? "Enter results" : "Correct results";
              return (
                <Button
                  small
                  variant="quiet"
                  aria-label={`${action} of trial ${trial.id}`}
                  onClick={() => setTelling(trial)}
                >
                  {trial.status === "abandoned" ? action : "Correct"}
                </Button>
              );
            },
          },
        ]}
      />
      {telling && (
        <TellDialog experiment={experiment} trial={telling} onClose={() => setTelling(undefined)} />
      )}
    </Card>
  );
}
