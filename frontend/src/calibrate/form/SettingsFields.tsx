import { NumberField } from "../../forms/NumberField";
import { SelectField } from "../../forms/SelectField";
import { TextField } from "../../forms/TextField";
import { edit, editSettings, useCalibrationDraft } from "../draft";

const METHODS = {
  mulstreg: "Multilevel Gauss–Newton (recommended)",
  "levenberg-marquardt": "Levenberg–Marquardt",
  bcastr: "BCASTR, trust region",
  lmbopt: "LMBOPT, gradients only",
  lmls: "LMLS, no derivatives",
  "mulstreg-first-order": "MUlSTREG as published",
  svrg: "SVRG",
};
const LOSSES = {
  squares: "Count them in full",
  huber: "Weigh them less (Huber)",
  "soft-l1": "Weigh them less (soft L1)",
  cauchy: "Nearly ignore them (Cauchy)",
};

export function SettingsFields() {
  const { name, settings } = useCalibrationDraft();
  return (
    <div className="field-row wide">
      <TextField
        label="Name of the run"
        name="name"
        layout="stacked"
        placeholder="optional"
        value={name}
        onChange={(name) => edit({ name })}
      />
      <SelectField
        label="Method"
        name="method"
        layout="stacked"
        options={METHODS}
        value={settings.method ?? "mulstreg"}
        onChange={(method) => editSettings({ method })}
      />
      <SelectField
        label="Outlying readings"
        name="loss"
        layout="stacked"
        options={LOSSES}
        value={settings.loss ?? "squares"}
        onChange={(loss) => editSettings({ loss })}
      />
      <NumberField
        label="Most passes over the data"
        name="max_passes"
        layout="stacked"
        placeholder="to suit the method"
        value={settings.max_passes}
        onChange={(max_passes) => editSettings({ max_passes })}
      />
      <NumberField
        label="Seed"
        name="seed"
        layout="stacked"
        placeholder={0}
        value={settings.seed}
        onChange={(seed) => editSettings({ seed: seed ?? undefined })}
      />
    </div>
  );
}
