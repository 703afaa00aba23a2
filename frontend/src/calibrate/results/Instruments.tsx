import { Card } from "../../ui/Card";
import { DataTable } from "../../ui/DataTable";
import { differenceOf } from "../../units/quantities";
import { useUnits } from "../../units/useUnits";
import type { Calibration } from "../draft";
import { quantityOf } from "../sensors";
import { Span } from "./Span";

type Bias = Calibration["biases"][number];

const SOURCES = { bias: "fixed error", scatter: "scatter", prior: "prior", other: "" };
const LINES = 4;
/** Half the width of the drawing, in stated uncertainties. */
const REACH = 4;

/** Where each parameter's uncertainty comes from. */
export function Budget({ parameters }: Pick<Calibration, "parameters">) {
  const rows = parameters.filter(({ budget }) => budget?.length);
  if (!rows.length) return null;
  const line = (i: number) => ({
    header: i ? `Part ${i + 1}` : "Largest part",
    cell: ({ budget }: (typeof rows)[number]) => {
      const part = budget[i];
      if (!part || part.share < 0.005) return null;
      return (
        <span className="user-text">
          <strong>{(100 * part.share).toFixed(0)} %</strong> {part.source}{" "}
          <span className="muted">{SOURCES[part.kind]}</span>
        </span>
      );
    },
  });
  return (
    <Card title="Uncertainty budget" help="calibration#instruments">
      <p className="muted">
        Shares of each parameter’s variance. Calibrating an instrument narrows its fixed error; more
        points narrow only scatter.
      </p>
      <DataTable
        label="Uncertainty budget"
        tall
        rows={rows}
        columns={[
          { header: "Parameter", value: (row) => row.label },
          ...Array.from({ length: LINES }, (_, i) => line(i)),
        ]}
      />
    </Card>
  );
}

/** What the fit makes of each instrument's offset and gain. */
export function FixedErrors({ biases }: Pick<Calibration, "biases">) {
  const units = useUnits();
  if (!biases?.length) return null;
  const amount = (header: string, field: "stated" | "value" | "standard_error") => ({
    header,
    quantity: "number" as const,
    cell: (row: Bias) =>
      units.format(row[field], row.kind === "gain" ? "fraction" : differenceOf(quantityOf(row)), 2),
  });
  return (
    <Card title="The instruments’ fixed errors" help="calibration#instruments">
      <p className="muted">
        A positive error reads too high. Where the standard error is near the stated one, the other
        instruments cannot check this one.
      </p>
      <DataTable<Bias>
        label="Fixed errors"
        tall
        rows={biases}
        columns={[
          { header: "Column", value: (row) => row.column },
          { header: "Tag", value: (row) => row.tag ?? "" },
          { header: "Error", value: (row) => row.kind },
          amount("Stated", "stated"),
          amount("Fitted", "value"),
          amount("Standard error", "standard_error"),
          {
            header: `Fitted and interval, within ±${REACH} stated`,
            cell: ({ value, standard_error, stated }) => {
              const [at, half] = [value / stated / REACH, (1.96 * standard_error) / stated / REACH];
              const beyond = Math.abs(value) > 3 * stated;
              return (
                <Span low={at - half} high={at + half} at={at} tone={beyond ? "bad" : undefined} />
              );
            },
          },
        ]}
      />
    </Card>
  );
}
