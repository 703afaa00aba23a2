import { useMemo } from "react";
import { SelectField } from "../../forms/SelectField";
import { entry } from "../../network/types";
import { Button } from "../../ui/Button";
import { DataTable } from "../../ui/DataTable";
import { count, sentence } from "../../units/format";
import { useUnits } from "../../units/useUnits";
import { editTable, type Reading, useCalibrationDraft } from "../draft";
import { AMBIENT, KINDS, TIME } from "../sensors";

type Column = Reading["columns"][number];

const titleOf = ({ header, number }: Column) => header || `column ${number}`;

/** The service's message names options of its request. Here the controls are the remedy. */
const forThePage = (message: string) =>
  sentence(message)
    .replace(/, column \d+( \('.*?'\))?:/, ":")
    .replace(/^Row \d+: (this is a gauge)/, (_, words) => sentence(words))
    .replace(/; give `ambient_pressure`.*/, "; enter it above")
    .replace(/; delete one, or leave it out.*/, "; set one of them to “Not used”")
    .replace(/; state the unit, as in.*/, "; choose its unit")
    .replace(/(needs a reference density).*/, "$1; enter the standard conditions above")
    .replace(/(the option )?`missing`/, "“Codes for no reading”");

/** How each column was read, with the means to correct it. */
export function ColumnsTable({ reading }: { reading: Reading }) {
  const units = useUnits();
  const table = useCalibrationDraft((draft) => draft.table);
  const { inputs, readings } = reading;
  const names = useMemo(
    () => [
      ["", "Not used"] as const,
      ...[...inputs, ...readings].sort().map((name) => [name, name] as const),
      [AMBIENT, "Ambient pressure"] as const,
      [TIME, "Time"] as const,
    ],
    [inputs, readings],
  );

  // By its header where that is unique, so that the mapping survives a new column in the file.
  // A rig from a script may know it without its unit.
  function labelOf({ header, number }: Column) {
    const tag = header.replace(/ ?[[(].*/, "");
    if (entry(table.columns, tag) !== undefined && !entry(table.columns, header)) return tag;
    const alike = reading.columns.filter((other) => other.header === header).length;
    return header && alike === 1 && !header.startsWith("#") ? header : `#${number}`;
  }

  function map(column: Column, name: string) {
    const { [labelOf(column)]: _, ...others } = table.units ?? {};
    editTable({ columns: { ...table.columns, [labelOf(column)]: name || null }, units: others });
  }

  function setUnit(columns: Column[], unit: string) {
    const stated = Object.fromEntries(columns.map((column) => [labelOf(column), unit]));
    editTable({ units: { ...table.units, ...stated } });
  }

  function nameCell(column: Column) {
    const chosen = entry(table.columns, labelOf(column));
    const found = column.number === reading.time_column ? TIME : column.name;
    return (
      <>
        <SelectField
          label={`Read ${titleOf(column)} as`}
          layout="bare"
          options={names}
          value={(chosen === undefined ? found : chosen) ?? ""}
          onChange={(name) => map(column, name)}
        />
        {column.suggestion && (
          <Button small variant="quiet" onClick={() => map(column, column.suggestion ?? "")}>
            Use {column.suggestion}?
          </Button>
        )}
      </>
    );
  }

  function unitCell(column: Column) {
    const kind = KINDS[column.quantity ?? ""];
    if (!kind) return null;
    const stated = entry(table.units, labelOf(column));
    const unit = stated ?? column.unit;
    const choices = [...new Set([...kind.units, unit ?? ""])].filter(Boolean);
    const bare = reading.columns.filter(
      (other) => other.quantity === column.quantity && !other.unit,
    );
    return (
      <>
        <SelectField
          label={`Unit of ${titleOf(column)}`}
          layout="bare"
          options={[
            ...(unit ? [] : [["", `none: ${kind.units[0] || "a fraction"}`] as const]),
            ...choices.map((each) => [each, each] as const),
          ]}
          value={unit ?? ""}
          onChange={(unit) => setUnit([column], unit)}
        />
        {stated && bare.some((other) => other !== column) && (
          <Button small variant="quiet" onClick={() => setUnit(bare, stated)}>
            Also for {bare.length} with no unit
          </Button>
        )}
      </>
    );
  }

  function valuesCell({ name, error, quantity, minimum, maximum, missing, gauge }: Column) {
    const kind = KINDS[quantity ?? ""];
    if (error) return <p className="field-error">{forThePage(error)}</p>;
    if (!kind || !name) return null;
    const role =
      name === AMBIENT ? "Ambient" : inputs.includes(name) ? "Operating point" : "Sensor";
    return (
      <>
        {minimum === null
          ? "No value"
          : `${units.number(minimum, kind.quantity)} to ${units.format(maximum, kind.quantity)}`}
        {gauge && " absolute"}
        <span className="muted">
          {` · ${role}`}
          {missing > 0 && ` · ${count(missing, "blank")} skipped`}
        </span>
      </>
    );
  }

  return (
    <div className="columns-table">
      <DataTable
        label="Columns of the file"
        tall
        rows={reading.columns}
        rowKey={(column) => column.number}
        columns={[
          { header: "#", cell: (column) => column.number },
          { header: "Header", cell: ({ header }) => <span className="user-text">{header}</span> },
          {
            header: "First cells",
            cell: ({ examples }) => <span className="examples">{examples.join("  ")}</span>,
          },
          { header: "Read as", cell: nameCell },
          { header: "Unit in the file", cell: unitCell },
          { header: "What was read", cell: valuesCell },
        ]}
      />
    </div>
  );
}
