import { useState } from "react";
import { api } from "../../api/client";
import { NumberField } from "../../forms/NumberField";
import { Segmented } from "../../forms/Segmented";
import { TextField } from "../../forms/TextField";
import { useUnits } from "../../units/useUnits";
import { type Experiment, outputsOf, settingsOf, settingText, type Trial } from "../experiment";
import { TrialDialog } from "./TrialDialog";

interface Props {
  experiment: Experiment;
  trial: Trial;
  onClose: () => void;
}

const ENDINGS = { told: "It gave results", failed: "It failed" };

export function TellDialog({ experiment, trial, onClose }: Props) {
  const units = useUnits();
  const [ending, setEnding] = useState<keyof typeof ENDINGS>(trial.failed ? "failed" : "told");
  const [values, setValues] = useState(
    new Map<string, number | null>(Object.entries(trial.outputs ?? {})),
  );
  const [reason, setReason] = useState(trial.failed ?? "");
  // As the trial stood when this opened, so that a result told meanwhile is never overwritten.
  const replace = trial.status === "told" || trial.status === "failed";

  function save() {
    const given = [...values].flatMap(([name, value]) => (value === null ? [] : [[name, value]]));
    return api.POST("/api/v1/experiments/{id}/trials/{trial}/tell", {
      params: { path: { id: experiment.id, trial: trial.id }, query: { replace } },
      body: ending === "failed" ? { failed: reason } : { outputs: Object.fromEntries(given) },
    });
  }

  const design = settingsOf(experiment).map((each) =>
    `${each.short} ${settingText(each, trial, units)}\u00a0${units.symbol(each.quantity)}`.trim(),
  );
  return (
    <TrialDialog
      title={`Results of trial ${trial.id}`}
      action={replace ? "Replace the results" : "Save the results"}
      experimentId={experiment.id}
      onSave={save}
      onClose={onClose}
    >
      <p className="muted">{design.join(" · ")}</p>
      <Segmented label="How the run ended" options={ENDINGS} value={ending} onChange={setEnding} />
      {ending === "failed" ? (
        <TextField
          label="Why it failed"
          name="failed"
          layout="stacked"
          placeholder="The solution diverged"
          value={reason}
          onChange={setReason}
        />
      ) : (
        outputsOf(experiment).map(({ name, label, quantity, required }) => (
          <NumberField
            key={name}
            label={label}
            name={`outputs.${name}`}
            quantity={quantity}
            placeholder={required ? "" : "optional"}
            value={values.get(name)}
            onChange={(value) => setValues(new Map(values).set(name, value))}
          />
        ))
      )}
    </TrialDialog>
  );
}
