import { useState } from "react";
import { answer, api, type Schemas } from "../../api/client";
import { NumberField } from "../../forms/NumberField";
import { SelectField } from "../../forms/SelectField";
import { LAYOUTS } from "../../plate/terms";
import { type Experiment, settingsOf } from "../experiment";
import { TrialDialog } from "./TrialDialog";

type Values = Record<string, number | string | null | undefined>;

/** Begins as a copy of the best trial, since most of a user's own are small changes to it. */
export function OwnTrialDialog({
  experiment,
  onClose,
}: {
  experiment: Experiment;
  onClose: () => void;
}) {
  const { id, best, trials, request } = experiment;
  const from = best ?? trials[0];
  const [typed, setTyped] = useState<Values>({
    ...from?.design,
    ...from?.point,
    ...(from?.design && { mass_flow: from.mass_flow }),
  });
  const choicesOf = (name: string) =>
    request.variables?.find((each) => each.name === name)?.choices?.map((c) => [c, c] as const) ??
    Object.entries(LAYOUTS);
  const settings = settingsOf(experiment);
  const values: Values = Object.fromEntries(
    settings.map(({ name, isWord }) => [
      name,
      typed[name] ?? (isWord ? choicesOf(name)[0]?.[0] : null),
    ]),
  );

  async function save() {
    const given = Object.fromEntries(
      Object.entries(values).map(([name, value]) => [name, value ?? Number.NaN]),
    );
    const { mass_flow, ...design } = given;
    const body = (request.plate ? { design, mass_flow } : { point: given }) as Schemas["OwnTrial"];
    const trial = await answer(
      api.POST("/api/v1/experiments/{id}/trials", { params: { path: { id } }, body }),
    );
    if (trials.some((each) => each.id === trial.id)) {
      throw new Error(`trial ${trial.id} has these values already; change one of them`);
    }
  }

  return (
    <TrialDialog
      title="A trial of your own"
      action="Add the trial"
      experimentId={id}
      onSave={save}
      onClose={onClose}
    >
      {settings.map(({ name, label, quantity, isWord }) => {
        const group = request.plate ? "design." : "point.";
        const field = { label, name: request.plate && name === "mass_flow" ? name : group + name };
        const edit = (value: Values[string]) => setTyped({ ...typed, [name]: value });
        return isWord ? (
          <SelectField
            key={name}
            {...field}
            options={choicesOf(name)}
            value={String(values[name])}
            onChange={edit}
          />
        ) : (
          <NumberField
            key={name}
            {...field}
            quantity={quantity}
            value={values[name] as number | null}
            onChange={edit}
          />
        );
      })}
    </TrialDialog>
  );
}
