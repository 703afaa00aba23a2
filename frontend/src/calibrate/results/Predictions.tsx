import { Badge } from "../../ui/Badge";
import { Card } from "../../ui/Card";
import { DataTable } from "../../ui/DataTable";
import { differenceOf } from "../../units/quantities";
import { useUnits } from "../../units/useUnits";
import type { Calibration } from "../draft";
import { quantityOf } from "../sensors";

type Prediction = Calibration["predictions"][number];

export function Predictions({ predictions }: Pick<Calibration, "predictions">) {
  const units = useUnits();
  if (!predictions?.length) return null;
  const mayIngest = ({ column, value, interval }: Prediction) =>
    column.endsWith(".backflow_margin") && (interval?.[0] ?? value) < 0;
  return (
    <Card title="Predictions" help="calibration#predictions">
      <p className="muted">
        The errors are those of the parameters, for a network of the right form.
      </p>
      <DataTable<Prediction>
        label="Predictions"
        tall
        rows={predictions}
        columns={[
          { header: "Case", value: (row) => row.case },
          {
            header: "Reading",
            value: (row) => row.column,
            cell: (row) => (
              <div className="row user-text">
                {row.column}
                {mayIngest(row) && <Badge tone="bad">Gas may flow in</Badge>}
              </div>
            ),
          },
          {
            header: "Value",
            quantity: "number",
            cell: (row) => <strong>{units.format(row.value, quantityOf(row), 5)}</strong>,
          },
          {
            header: "Standard error",
            quantity: "number",
            cell: (row) => units.number(row.standard_error, differenceOf(quantityOf(row)), 2),
          },
          {
            header: "95 % interval",
            quantity: "number",
            cell: (row) =>
              row.interval?.map((end) => units.number(end, quantityOf(row), 5)).join(" to ") ?? (
                <Badge tone="bad">Not determined</Badge>
              ),
          },
        ]}
      />
    </Card>
  );
}
