import { Plus, Trash2 } from "lucide-react";
import { useMemo, useState } from "react";
import { type Block, numberReader, usePastedBlock } from "../../forms/block";
import { NumberField } from "../../forms/NumberField";
import { Button } from "../../ui/Button";
import { Callout } from "../../ui/Callout";
import { count } from "../../units/format";
import type { Quantity } from "../../units/quantities";
import { useUnits } from "../../units/useUnits";
import { ColumnPicker } from "../ColumnPicker";
import { type Input, inputsOf, titleOf } from "../columns";
import { editNetwork } from "../draft";
import { useElementTypes } from "../elementTypes";
import { entry, type LoadCase, type Network } from "../types";
import { filled, freeId } from "./edits";
import { NameField } from "./NameField";

/** Up to this many, the operating conditions have rows without being asked for. */
const MOST_OFFERED = 24;
const OF_OPERATION: Quantity[] = ["temperature", "rpm", "angularVelocity", "velocity", "htc"];

const isCondition = ({ list, quantity, value }: Input) =>
  list === "nodes" ? value !== 0 : OF_OPERATION.includes(quantity);

const setCases = (cases: LoadCase[], reason?: string) =>
  editNetwork((now) => filled({ ...now, cases: cases.length ? cases : undefined }), reason);

const withValue = (of: LoadCase, column: string, value: number | null): LoadCase => ({
  ...of,
  values: filled({ ...of.values, [column]: value as number }),
});

const withAnother = (cases: LoadCase[]): LoadCase[] => [
  ...cases,
  {
    name: freeId(
      "case",
      cases.map(({ name }) => ({ id: name })),
    ),
    values: {},
  },
];

/** A column for each load case, and a row for each number that one of them changes. */
export function CasesTable({ network }: { network: Network }) {
  const [types, units] = [useElementTypes(), useUnits()];
  const cases = network.cases ?? [];
  const inputs = useMemo(() => inputsOf(network, types), [network, types]);
  const used = cases.flatMap(({ values }) => Object.keys(values ?? {}));
  // A row stays when its last value is cleared, so that another can be typed.
  const [added, setAdded] = useState(used);
  const conditions = inputs.filter(isCondition).map(({ name }) => name);
  const offered = conditions.length > MOST_OFFERED ? [] : conditions;
  const wanted = new Set([...offered, ...added, ...used]);
  const rows = inputs.filter(({ name }) => wanted.has(name));
  const strays = [...new Set(used)].filter((name) => !rows.some((row) => row.name === name));

  function pasted(block: Block, top: number, left: number) {
    const read = numberReader(block);
    let changed = cases;
    for (const [line, cells] of block.entries()) {
      const row = rows[top + line];
      if (!row)
        throw new Error(
          `The block has ${count(block.length, "row")}, and runs past the table’s end.`,
        );
      for (const [i, text] of cells.entries()) {
        if (left + i === changed.length) changed = withAnother(changed);
        const value = read(text, row.quantity, units.unit(row.quantity));
        changed = changed.with(left + i, withValue(changed[left + i] as LoadCase, row.name, value));
      }
    }
    return changed;
  }
  const { table, refusal } = usePastedBlock(network, (block, top, left) => {
    setCases(pasted(block, top, left), `Pasted ${count(block.length, "row")}.`);
  });

  const cell = (row: Input, line: number) => (each: LoadCase, i: number) => (
    <td key={i} data-row={line} data-column={i}>
      <NumberField
        label={`${titleOf(row)} in ${each.name}`}
        name={`network.cases.${i}.values.${row.name}`}
        layout="bare"
        quantity={row.quantity}
        placeholder={row.value}
        value={entry(each.values, row.name)}
        onChange={(value) => setCases(cases.with(i, withValue(each, row.name, value)))}
      />
    </td>
  );

  const heading = (each: LoadCase, i: number) => (
    <th key={i} scope="col">
      <div className="case-name">
        <NameField
          label={`Name of load case ${i + 1}`}
          name={`network.cases.${i}.name`}
          layout="bare"
          value={each.name}
          isTaken={(name) => cases.some((other) => other.name === name)}
          onRename={(name) => setCases(cases.with(i, { ...each, name }))}
        />
        <Button
          variant="quiet"
          icon={Trash2}
          aria-label={`Delete load case ${each.name}`}
          onClick={() => setCases(cases.toSpliced(i, 1), `Deleted the load case “${each.name}”.`)}
        />
      </div>
    </th>
  );

  return (
    <>
      <p className="muted">
        Other operating points, such as idle and take-off, which are solved with the network and
        shown side by side. An empty cell keeps the value as drawn. The hot gas on a wall and a
        rotor’s speed belong to their elements, and do not follow the boundaries.
      </p>
      {refusal}
      {strays.map((name) => (
        <Callout
          key={name}
          tone="caution"
          action={
            <Button
              small
              onClick={() => setCases(cases.map((each) => withValue(each, name, null)))}
            >
              Remove it
            </Button>
          }
        >
          A load case sets “{name}”, which the network as drawn does not have.
        </Callout>
      ))}
      {cases.length > 0 && (
        <div className="table-scroll">
          <table ref={table} className="table edit-table narrow" aria-label="Load cases">
            <thead>
              <tr>
                <th scope="col">Input</th>
                <th scope="col">As drawn</th>
                {cases.map(heading)}
              </tr>
            </thead>
            <tbody>
              {rows.map((row, line) => (
                <tr key={row.name}>
                  <th scope="row">{titleOf(row)}</th>
                  <td>
                    <span className="found">{units.format(row.value, row.quantity, 6)}</span>
                  </td>
                  {cases.map(cell(row, line))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      <div className="row">
        <Button icon={Plus} onClick={() => setCases(withAnother(cases))}>
          Add a load case
        </Button>
        <span className="grow" />
        {cases.length > 0 && (
          <ColumnPicker
            action="Vary this too"
            columns={inputs.filter(({ name }) => !wanted.has(name))}
            onPick={({ name }) => setAdded([...added, name])}
          />
        )}
      </div>
    </>
  );
}
