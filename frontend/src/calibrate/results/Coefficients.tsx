import { useElementTypes } from "../../network/elementTypes";
import { Badge } from "../../ui/Badge";
import { Card } from "../../ui/Card";
import { DataTable } from "../../ui/DataTable";
import { formatNumber, MISSING } from "../../units/format";
import { differenceOf } from "../../units/quantities";
import { useUnits } from "../../units/useUnits";
import type { Calibration } from "../draft";
import { propertyOf } from "../parameters";
import { Span } from "./Span";

const REACHES = [0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 1];

export function Coefficients({ fit }: { fit: Calibration }) {
  const units = useUnits();
  const types = useElementTypes();
  const rows = fit.parameters.map((each) => {
    const changeTo = (value: number) => (each.start ? value / each.start - 1 : 0);
    const [low = 0, high = 0] = each.interval ?? each.bounds;
    const { quantity } = propertyOf(each, fit.network, types);
    const change = each.start ? changeTo(each.value) : null;
    return { ...each, quantity, change, low: changeTo(low), high: changeTo(high) };
  });
  const ends = rows.flatMap((row) => (row.identifiable ? [row.low, row.high].map(Math.abs) : []));
  const reach = REACHES.find((each) => ends.every((end) => end <= each)) ?? 1;
  type Row = (typeof rows)[number];
  const typical = {
    header: "With typical fixed errors",
    quantity: "number" as const,
    cell: (row: Row) => units.number(row.typical_error, differenceOf(row.quantity), 2),
  };

  return (
    <Card title="Coefficients" help="calibration#the-result">
      <DataTable<Row>
        label="Coefficients"
        rows={rows}
        columns={[
          {
            header: "Parameter",
            value: (row) => row.label,
            cell: ({ label, identifiable, on_bound }) => (
              <div className="row user-text">
                {label}
                {!identifiable && <Badge tone="bad">Not determined</Badge>}
                {on_bound && <Badge tone="caution">On its {on_bound} bound</Badge>}
              </div>
            ),
          },
          {
            header: "Start",
            quantity: "number",
            cell: (row) => units.format(row.start, row.quantity, 4),
          },
          {
            header: "Fitted",
            quantity: "number",
            cell: (row) => <strong>{units.format(row.value, row.quantity, 5)}</strong>,
          },
          {
            header: "Standard error",
            quantity: "number",
            cell: (row) => units.number(row.standard_error, differenceOf(row.quantity), 2),
          },
          ...(rows.some((row) => row.typical_error) ? [typical] : []),
          {
            header: "95 % interval",
            quantity: "number",
            cell: ({ interval, quantity }) =>
              interval?.map((end) => units.number(end, quantity, 4)).join(" to ") ?? MISSING,
          },
          {
            header: "Change",
            quantity: "fraction",
            value: (row) => row.change,
            cell: ({ change }) => (change === null ? MISSING : (100 * change).toFixed(1)),
          },
          {
            header: `Change and interval, within ±${formatNumber(100 * reach)} %`,
            cell: ({ change, low, high, identifiable }) =>
              change !== null && (
                <Span
                  low={low / reach}
                  high={high / reach}
                  at={change / reach}
                  tone={identifiable ? undefined : "bad"}
                />
              ),
          },
        ]}
      />
    </Card>
  );
}
