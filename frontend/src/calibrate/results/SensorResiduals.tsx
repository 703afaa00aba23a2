import { BLUE, ORANGE } from "../../charts/colours";
import { Legend } from "../../charts/Legend";
import { Badge } from "../../ui/Badge";
import { Card } from "../../ui/Card";
import { type Column, DataTable } from "../../ui/DataTable";
import { MISSING } from "../../units/format";
import { differenceOf } from "../../units/quantities";
import { useUnits } from "../../units/useUnits";
import type { Calibration } from "../draft";
import { quantityOf } from "../sensors";
import { Span } from "./Span";

type Sensor = Calibration["sensors"][number];

/** Half the width of the drawing, in standard deviations. */
const REACH = 10;
const LEGEND = [
  { label: "Before calibration (upper bar)", colour: ORANGE },
  { label: "After (lower bar)", colour: BLUE },
];

function band(residuals: Sensor["after"], tone?: "before") {
  if (!residuals) return null;
  const { normalized_mean: mean, normalized_rms: rms } = residuals;
  const scatter = Math.sqrt(Math.max(rms ** 2 - mean ** 2, 0));
  const [low, high] = [(mean - scatter) / REACH, (mean + scatter) / REACH];
  return <Span low={low} high={high} at={mean / REACH} tone={tone} />;
}

const inSigmas = (
  header: string,
  value: (sensor: Sensor) => number | undefined,
): Column<Sensor> => ({
  header,
  quantity: "number",
  value,
  cell: (sensor) => value(sensor)?.toFixed(2) ?? MISSING,
});

export function SensorResiduals({ sensors }: Pick<Calibration, "sensors">) {
  const units = useUnits();
  const accuracy = (sensor: Sensor) =>
    units.format(sensor.sigma, differenceOf(quantityOf(sensor)), 3);
  return (
    <Card title="Residuals by sensor" actions={<Legend entries={LEGEND} />}>
      <p className="muted">
        Measured less predicted, in each sensor’s standard deviation σ. A good fit has an RMS near 1
        and a mean near 0.
      </p>
      <DataTable
        label="Residuals by sensor"
        rows={sensors}
        columns={[
          {
            header: "Sensor",
            value: (sensor) => sensor.column,
            cell: ({ column, suspect, sigma_source }) => (
              <div className="row user-text">
                {column}
                {suspect && <Badge tone="bad">Suspect: {suspect}</Badge>}
                {sigma_source !== "given" && <Badge>σ {sigma_source}</Badge>}
              </div>
            ),
          },
          ...(sensors.some(({ tag, column }) => tag && !tag.includes(column))
            ? [{ header: "Tag", value: (sensor: Sensor) => sensor.tag }]
            : []),
          { header: "Readings", quantity: "number", value: (sensor) => sensor.readings },
          { header: "σ", quantity: "number", cell: accuracy },
          inSigmas("RMS before", (sensor) => sensor.before?.normalized_rms),
          inSigmas("RMS after", (sensor) => sensor.after?.normalized_rms),
          inSigmas("Mean after", (sensor) => sensor.after?.normalized_mean),
          {
            header: `Mean and scatter, within ±${REACH} σ`,
            cell: ({ before, after }) => (
              <>
                {band(before, "before")}
                {band(after)}
              </>
            ),
          },
        ]}
      />
    </Card>
  );
}
