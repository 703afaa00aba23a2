import { NumberField } from "../../forms/NumberField";
import { SelectField } from "../../forms/SelectField";
import { Button } from "../../ui/Button";
import { editNetwork } from "../draft";
import type { Network } from "../types";
import { filled } from "./edits";

type Gas = NonNullable<Network["gas"]>;

const MODELS = {
  air: "Air, by temperature",
  constant: "Constant properties",
  table: "A table, by temperature",
};
const INITIAL: Record<keyof typeof MODELS, Gas | null> = {
  air: null,
  constant: { gas_constant: 287.05, gamma: 1.4 },
  table: {
    gas_constant: 287.05,
    table: [{ temperature: 300, specific_heat: 1005, viscosity: 1.85e-5 }],
  },
};
const CONSTANTS = [
  ["gas_constant", "Gas constant", "specificHeat"],
  ["gamma", "Ratio of specific heats", "number"],
  ["viscosity", "Viscosity", "viscosity"],
] as const;
const COLUMNS = [
  ["temperature", "Temperature", "temperature"],
  ["specific_heat", "Specific heat", "specificHeat"],
  ["viscosity", "Viscosity", "viscosity"],
] as const;

const set = (gas: Gas | null) => editNetwork((network) => filled({ ...network, gas }));

export function GasFields({ gas }: Pick<Network, "gas">) {
  return (
    <>
      <div className="field-row">
        <SelectField
          label="Gas model"
          layout="stacked"
          options={MODELS}
          value={gas ? (gas.table ? "table" : "constant") : "air"}
          onChange={(model) => set(INITIAL[model])}
        />
        {gas &&
          CONSTANTS.slice(0, gas.table ? 1 : undefined).map(([field, label, quantity]) => (
            <NumberField
              key={field}
              label={label}
              name={`network.gas.${field}`}
              layout="stacked"
              quantity={quantity}
              required={field !== "viscosity"}
              placeholder={field === "viscosity" ? "that of air" : null}
              value={gas[field]}
              onChange={(value) => set(filled({ ...gas, [field]: value }))}
            />
          ))}
      </div>
      {gas?.table && <GasTable gas={gas} rows={gas.table} />}
    </>
  );
}

function GasTable({ gas, rows }: { gas: Gas; rows: NonNullable<Gas["table"]> }) {
  const setRows = (table: typeof rows) => set({ ...gas, table });
  const blank = { temperature: Number.NaN, specific_heat: Number.NaN, viscosity: Number.NaN };
  return (
    <>
      {rows.map((row, i) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a row has no identity but its place
        <div key={i} className="field-row">
          {COLUMNS.map(([field, label, quantity]) => (
            <NumberField
              key={field}
              label={`${label} ${i + 1}`}
              name={`network.gas.table.${i}.${field}`}
              layout={i ? "bare" : "stacked"}
              quantity={quantity}
              required
              value={row[field]}
              onChange={(value) => setRows(rows.with(i, { ...row, [field]: value }))}
            />
          ))}
        </div>
      ))}
      <div className="row">
        <Button small onClick={() => setRows([...rows, blank])}>
          Add a row
        </Button>
        <Button small disabled={rows.length < 2} onClick={() => setRows(rows.slice(0, -1))}>
          Remove the last row
        </Button>
      </div>
    </>
  );
}
