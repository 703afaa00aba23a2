import { DataTable } from "../../ui/DataTable";
import { useUnits } from "../../units/useUnits";
import { termOf } from "../terms";
import type { Constraint } from "../types";
import { digitsApart } from "./digitsApart";
import { MarginBar } from "./MarginBar";

export function Margins({ constraints }: { constraints: readonly Constraint[] }) {
  const units = useUnits();
  const quantity = (constraint: Constraint) => termOf(constraint.name).quantity;
  return (
    <div className="margins stack tight">
      <DataTable
        label="Margins"
        rows={constraints}
        rowKey={(constraint) => constraint.name}
        columns={[
          {
            header: "Constraint",
            cell: ({ label, zone, satisfied }) =>
              zone && !satisfied ? `${label}, zone ${zone}` : label,
          },
          {
            header: "Value",
            quantity: "number",
            cell: (constraint) =>
              units.number(constraint.value, quantity(constraint), digitsApart(constraint, units)),
          },
          {
            header: "Limit",
            cell: (constraint) =>
              `${constraint.kind === "max" ? "≤" : "≥"}\u00a0${units.format(constraint.limit, quantity(constraint), digitsApart(constraint, units))}`,
          },
          { header: "Margin", cell: (constraint) => <MarginBar constraint={constraint} /> },
        ]}
      />
      <p className="field-note">
        The ratios keep the plate within the range that the correlation was measured in.
      </p>
    </div>
  );
}
