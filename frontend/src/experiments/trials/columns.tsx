import type { Column } from "../../ui/DataTable";
import type { Units } from "../../units/useUnits";
import { type Experiment, settingsOf, settingText, type Trial } from "../experiment";

/** The trial's number, and what to run. */
export const designColumns = (experiment: Experiment, units: Units): Column<Trial>[] => [
  {
    header: "Trial",
    value: (trial) => trial.id,
    cell: (trial) => (
      <>
        {trial.id} {trial.chosen && <span className="muted">(own)</span>}
      </>
    ),
  },
  ...settingsOf(experiment).map((setting) => ({
    header: setting.short,
    quantity: setting.isWord ? undefined : setting.quantity,
    value: setting.of,
    cell:
      setting.quantity === "length"
        ? undefined
        : (trial: Trial) => settingText(setting, trial, units),
  })),
];
