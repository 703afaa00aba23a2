import { Checkbox } from "../../forms/Checkbox";
import { NumberField } from "../../forms/NumberField";
import { editConditions } from "../draft";
import { INPUTS } from "../terms";
import type { Conditions, GasProfile } from "../types";
import { ProfileTable } from "./ProfileTable";

const SHORT = {
  gas_temperature: "Temperature",
  gas_htc: "Heat transfer",
  film_effectiveness: "The film",
};

interface Props {
  name: keyof typeof SHORT;
  conditions: Conditions;
}

/** A property of the hot gas: one number, or a profile along the plate. */
export function GasField({ name, conditions }: Props) {
  const value = conditions[name] ?? 0;
  const field = { ...INPUTS[name], name: `conditions.${name}` };
  const set = (next: number | GasProfile | null) => editConditions({ [name]: next });
  const uniform = typeof value === "number";
  const worst = name === "film_effectiveness" ? Math.min : Math.max;
  return (
    <>
      {uniform ? (
        <NumberField {...field} required value={value} onChange={set} />
      ) : (
        <ProfileTable {...field} profile={value} length={conditions.length} onChange={set} />
      )}
      <Checkbox
        label={`${SHORT[name]} varies along the plate`}
        checked={!uniform}
        onChange={() =>
          set(uniform ? { x: null, values: [value, value, value] } : worst(...value.values))
        }
      />
    </>
  );
}
