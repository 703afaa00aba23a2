import { greatest } from "d3-array";
import { useState } from "react";
import { SelectField } from "../../forms/SelectField";
import type { Succeeded } from "../../jobs/types";
import { OUTPUTS } from "../../plate/terms";
import { asked, plateOf } from "../../plate/types";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { DataTable } from "../../ui/DataTable";
import { Section } from "../../ui/Section";
import { Warnings } from "../../ui/Warnings";
import { formatNumber } from "../../units/format";
import { StudiedPlate } from "../StudiedPlate";
import { axisTerm } from "./axes";
import { ContourChart } from "./ContourChart";
import { CurveChart } from "./CurveChart";
import { PickedPoint } from "./PickedPoint";
import { type Output, rmsOnly, type SweepPoint, standingOf } from "./sweepChart";

const OPTIONS = Object.entries(OUTPUTS).map(
  ([name, { label }]) => [name as Output, label] as const,
);

export function SweepResult({ job: { request, result } }: { job: Succeeded<"sweep"> }) {
  const [output, setOutput] = useState<Output>("htc_rms");
  const [clicked, setClicked] = useState<SweepPoint>();
  const best = greatest(
    result.points.filter((point) => point.feasible),
    (point) => point.htc_rms,
  );
  const picked = clicked ?? best;
  const axes = result.axes.filter((axis) => axis.values.length > 1);
  const SweepChart = axes.length > 1 ? ContourChart : CurveChart;
  const partly = result.points.filter((point) => rmsOnly(point, result)).length;
  const options = OPTIONS.filter(([name]) => result.points.some((point) => point[name] != null));
  return (
    <>
      <StudiedPlate simulation={result.simulation} />
      <Card
        title={`${formatNumber(result.feasible_points)} of ${formatNumber(result.points.length)} points meet ${partly ? `the limits, ${formatNumber(partly)} of them only as an RMS` : "every limit"}`}
        help="studies#sweeps"
        actions={
          <SelectField
            label="Result shown"
            layout="bare"
            options={options}
            value={output}
            onChange={setOutput}
          />
        }
      >
        <SweepChart
          sweep={result}
          axes={axes}
          logAxes={request.axes.filter((axis) => axis.spacing === "log").map((axis) => axis.name)}
          output={output}
          picked={picked}
          onPick={setClicked}
        />
        <Section title="Table of points" closed>
          <DataTable<SweepPoint>
            label="Points of the sweep"
            tall
            rows={result.points}
            isSelected={(point) => point === picked}
            columns={[
              ...result.axes.map(({ name }) => ({
                header: axisTerm(name).label,
                quantity: axisTerm(name).quantity,
                value: (point: SweepPoint) => point.inputs[name],
              })),
              {
                header: `Result: ${OUTPUTS[output].label}`,
                quantity: OUTPUTS[output].quantity,
                value: (point) => point[output],
              },
              { header: "Limits", value: (point) => standingOf(point, result) },
              {
                header: "Action",
                hideHeader: true,
                cell: (point) => (
                  <Button small onClick={() => setClicked(point)}>
                    Pick
                  </Button>
                ),
              },
            ]}
          />
        </Section>
      </Card>
      <Warnings warnings={result.warnings} />
      {picked && (
        <PickedPoint
          title={picked === best ? "Most heat transfer within the limits" : "The picked point"}
          point={picked}
          sweep={result}
          plate={plateOf({ ...result.simulation, ...asked(request) })}
        />
      )}
    </>
  );
}
