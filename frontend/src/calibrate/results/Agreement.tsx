import { dot, line, pointer, ruleY, tip } from "@observablehq/plot";
import { useState } from "react";
import { Chart } from "../../charts/Chart";
import { BLUE, GREY, ORANGE } from "../../charts/colours";
import { SelectField } from "../../forms/SelectField";
import { Card } from "../../ui/Card";
import { differenceOf } from "../../units/quantities";
import { useUnits } from "../../units/useUnits";
import type { Calibration } from "../draft";
import { byKind } from "../sensors";

const MOST_DOTS = 900;

const BEFORE_AND_AFTER = [
  { label: "Before calibration", colour: ORANGE, mark: "ring" },
  { label: "After", colour: BLUE, mark: "dot" },
] as const;

/** Measured against predicted, before and after, for a kind of sensor or for one. */
export function Agreement({ sensors }: Pick<Calibration, "sensors">) {
  const units = useUnits();
  const views = byKind(sensors.filter(({ points }) => points.rows.length)).flatMap(
    ([kind, alike]) => {
      const label = `All ${kind.label.toLowerCase()} sensors`;
      const singly = alike.map((each) => ({ label: each.column, kind, shown: [each] }));
      return alike.length > 1 ? [{ label, kind, shown: alike }, ...singly] : singly;
    },
  );
  const [chosen, setChosen] = useState("");
  const view = views.find(({ label }) => label === chosen) ?? views[0];
  if (!view) return null;

  const { quantity } = view.kind;
  const difference = differenceOf(quantity);
  const stride = Math.ceil(view.shown.flatMap((each) => each.points.rows).length / MOST_DOTS);
  const dots = view.shown.flatMap(({ column, points: { rows, measured, before, after } }) =>
    measured.flatMap((value, i) => {
      if (i % stride) return [];
      const [was, is] = [before[i] ?? Number.NaN, after[i] ?? Number.NaN];
      return {
        measured: units.convert(value, quantity),
        before: units.convert(was, quantity),
        after: units.convert(is, quantity),
        missBefore: units.convert(value - was, difference),
        missAfter: units.convert(value - is, difference),
        text: `${column}, row ${rows[i]}\nmeasured ${units.format(value, quantity, 5)}\npredicted ${units.format(is, quantity, 5)}`,
      };
    }),
  );
  const size = dots.length > 150 ? 1 : 1.7;
  const marks = (before: string, after: string) => [
    dot(dots, { x: "measured", y: before, r: 2.5 * size, stroke: ORANGE, strokeWidth: 0.8 }),
    dot(dots, { x: "measured", y: after, r: 1.6 * size, fill: BLUE }),
    tip(dots, pointer({ x: "measured", y: after, title: "text" })),
  ];
  const x = { label: units.label("Measured", quantity), nice: true };
  const values = dots.map((each) => each.measured);
  const diagonal = [Math.min(...values), Math.max(...values)].map((at) => [at, at]);

  return (
    <Card
      title="Measured against predicted"
      actions={
        <SelectField
          label="Sensors shown"
          layout="bare"
          options={views.map(({ label }) => [label, label] as const)}
          value={view.label}
          onChange={setChosen}
        />
      }
    >
      <div className="columns">
        <Chart
          label={`Predicted against measured, before and after: ${view.label}`}
          height={280}
          legend={[...BEFORE_AND_AFTER, { label: "Perfect agreement", colour: GREY }]}
          options={{
            x,
            y: { label: units.label("Predicted", quantity), nice: true },
            marks: [line(diagonal, { stroke: GREY }), marks("before", "after")],
          }}
        />
        <Chart
          label={`Measured less predicted, before and after: ${view.label}`}
          height={280}
          options={{
            x,
            y: { label: units.label("Measured less predicted", difference), nice: true },
            marks: [ruleY([0], { stroke: GREY }), marks("missBefore", "missAfter")],
          }}
        />
      </div>
    </Card>
  );
}
