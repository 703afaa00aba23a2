import { useState } from "react";
import { SelectField } from "../forms/SelectField";
import { Button } from "../ui/Button";
import type { NetworkColumn } from "./columns";

interface Props<Column> {
  /** The words on the button, such as "Add a limit". */
  action: string;
  columns: readonly Column[];
  onPick: (column: Column) => void;
}

/** Picks one of a network's inputs or readings: first whose it is, then which. */
export function ColumnPicker<Column extends NetworkColumn>(props: Props<Column>) {
  const { action, columns, onPick } = props;
  const [chosen, setChosen] = useState({ owner: "", name: "" });
  const owners = [...new Set(columns.map((column) => column.owner))];
  const owner = owners.includes(chosen.owner) ? chosen.owner : owners[0];
  const own = columns.filter((column) => column.owner === owner);
  const column = own.find(({ name }) => name === chosen.name) ?? own[0];
  if (!column) return null;
  return (
    <fieldset className="row" aria-label={action}>
      <SelectField
        label="Node or element"
        layout="bare"
        options={owners.map((id) => [id, id] as const)}
        value={column.owner}
        onChange={(owner) => setChosen({ owner, name: "" })}
      />
      <SelectField
        label="Quantity"
        layout="bare"
        options={own.map(({ name, label }) => [name, label] as const)}
        value={column.name}
        onChange={(name) => setChosen({ owner: column.owner, name })}
      />
      <Button onClick={() => onPick(column)}>{action}</Button>
    </fieldset>
  );
}
