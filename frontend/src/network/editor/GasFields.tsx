import { numberReader, usePastedBlock } from "../../forms/block";
import { NumberField } from "../../forms/NumberField";
import { SelectField } from "../../forms/SelectField";
import { Button } from "../../ui/Button";
import { count } from "../../units/format";
import { useUnits } from "../../units/useUnits";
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

const set = (gas: Gas | null, reason?: string) =>
  editNetwork((network) => filled({ ...network, gas }), reason);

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
  const units = useUnits();
  const setRows = (table: typeof rows, reason?: string) => set({ ...gas, table }, reason);
  const blank = { temperature: Number.NaN, specific_heat: Number.NaN, viscosity: Number.NaN };
  const { table, refusal } = usePastedBlock(rows, (block, top, left) => {
    const [read, pasted] = [numberReader(block), [...rows]];
    for (const [line, cells] of block.entries()) {
      const row = { ...(pasted[top + line] ?? blank) };
      for (const [i, text] of cells.entries()) {
        const [field, , quantity] = COLUMNS[left + i] ?? [];
        if (!field || !quantity) throw new Error(`“${text}” lies past the last column.`);
        row[field] = read(text, quantity, units.unit(quantity)) ?? Number.NaN;
      }
      pasted[top + line] = row;
    }
    setRows(pasted, `Pasted ${count(block.length, "row")}.`);
  });
  return (
    <>
      {refusal}
      <div className="table-scroll tall">
        <table ref={table} className="table edit-table narrow" aria-label="Properties of the gas">
          <thead>
            <tr>
              {COLUMNS.map(([field, label]) => (
                <th key={field} scope="col">
                  {label}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, i) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: a row has no identity but its place
              <tr key={i}>
                {COLUMNS.map(([field, label, quantity], column) => (
                  <td key={field} data-row={i} data-column={column}>
                    <NumberField
                      label={`${label} in row ${i + 1}`}
                      name={`network.gas.table.${i}.${field}`}
                      layout="bare"
                      quantity={quantity}
                      required
                      value={row[field]}
                      onChange={(value) => setRows(rows.with(i, { ...row, [field]: value }))}
                    />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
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
