import { useState } from "react";
import { SelectField } from "../../forms/SelectField";
import { Card } from "../../ui/Card";
import { DataTable } from "../../ui/DataTable";
import type { Quantity } from "../../units/quantities";
import { useUnits } from "../../units/useUnits";
import { type ByCase, caseTitle, entry, type Solution } from "../types";
import { HEADLINES, OF_ELEMENT, OF_NODE, type Reading } from "./readings";

interface Row {
  title: string;
  quantity: Quantity;
  find: (solution: Solution) => { id?: string; value?: number | null } | undefined;
  isBad?: (value: number) => boolean;
}

const MARGIN: Reading<Solution["exits"][string]> = {
  header: "Backflow margin",
  quantity: "fraction",
  value: (exit) => exit.backflow_margin,
};

/** A column for each load case: the headline figures, then one reading for each part. */
export function CasesSideBySide({ solutions }: { solutions: ByCase }) {
  const units = useUnits();
  const [chosen, setChosen] = useState("Mass flow");
  if (solutions.size < 2) return null;
  const all = [...solutions];

  function rowsOf<State>(
    statesOf: (of: Solution) => Record<string, State>,
    reading: Reading<State>,
  ) {
    const ids = new Set(all.flatMap(([, solution]) => Object.keys(statesOf(solution))));
    const rows = [...ids].map(
      (id): Row => ({
        title: id,
        quantity: reading.quantity,
        find(solution) {
          const state = entry(statesOf(solution), id);
          return state && { value: reading.value(state) };
        },
        isBad: (value) => reading.quantity === MARGIN.quantity && value < 0,
      }),
    );
    return rows.filter(isFound);
  }
  const isFound = ({ find }: Row) => all.some(([, solution]) => find(solution)?.value != null);
  const readings = new Map(
    [
      ...OF_ELEMENT.map((each) => [each.header, rowsOf((of) => of.elements, each)] as const),
      ...Object.values(OF_NODE).map(
        (each) => [each.header, rowsOf((of) => of.nodes, each)] as const,
      ),
      [MARGIN.header, rowsOf((of) => of.exits, MARGIN)] as const,
    ].filter(([, rows]) => rows.length),
  );

  function cell({ find, quantity, isBad }: Row, solution: Solution) {
    const { id, value } = find(solution) ?? {};
    return (
      <span className={value != null && isBad?.(value) ? "bad-figure" : undefined}>
        {id && <span className="muted">at {id} </span>}
        {units.format(value, quantity)}
      </span>
    );
  }
  const table = (label: string, header: string, rows: Row[]) => (
    <DataTable
      label={label}
      tall
      rows={rows}
      columns={[
        { header, cell: (row) => row.title },
        ...all.map(([name, solution]) => ({
          header: caseTitle(name),
          quantity: "number" as const,
          cell: (row: Row) => cell(row, solution),
        })),
      ]}
    />
  );

  return (
    <Card title="Load cases side by side" help="workbench#load-cases">
      <div className="side-by-side stack tight">
        {table(
          "Load cases side by side",
          "Figure",
          HEADLINES.map((each) => ({ ...each, title: each.header })).filter(isFound),
        )}
        <SelectField
          label="Compare, part by part"
          options={[...readings.keys()].map((header) => [header, header] as const)}
          value={chosen}
          onChange={setChosen}
        />
        {table(`${chosen} in each load case`, "Part", readings.get(chosen) ?? [])}
      </div>
    </Card>
  );
}
