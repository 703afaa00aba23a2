import { Checkbox } from "../../forms/Checkbox";
import { NumberField } from "../../forms/NumberField";
import { SelectField } from "../../forms/SelectField";
import { editPlate, usePlateDraft } from "../draft";
import { BASES, LIMITS } from "../terms";
import type { Limits } from "../types";

export function LimitFields({ limits }: { limits: Limits }) {
  const edit = (change: Partial<Limits>) => editPlate({ limits: { ...limits, ...change } });
  function chooseBasis(change: Partial<Limits>) {
    usePlateDraft.setState({ published: false });
    edit(change);
  }
  const limit = (name: keyof typeof LIMITS) => (
    <NumberField
      {...LIMITS[name]}
      name={`limits.${name}`}
      required
      value={limits[name]}
      onChange={(value) => edit({ [name]: value })}
    />
  );
  return (
    <>
      {limit("wall_temperature")}
      <SelectField
        label="Temperature limit on"
        options={BASES}
        value={limits.wall_temperature_basis ?? "rms"}
        onChange={(basis) => chooseBasis({ wall_temperature_basis: basis })}
      />
      {limit("wall_temperature_difference")}
      <SelectField
        label="Difference limit on"
        options={BASES}
        value={limits.wall_temperature_difference_basis ?? "rms"}
        onChange={(basis) => chooseBasis({ wall_temperature_difference_basis: basis })}
      />
      {limit("pressure_drop")}
      <Checkbox
        label="Keep to the tested Reynolds numbers"
        checked={limits.reynolds_range ?? false}
        onChange={(on) => edit({ reynolds_range: on })}
      />
      <Checkbox
        label="Keep to the tested crossflow ratios"
        checked={limits.crossflow_range ?? false}
        onChange={(on) => edit({ crossflow_range: on })}
      />
    </>
  );
}
