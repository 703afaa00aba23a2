import { lineY, pointerX, rectX, tip } from "@observablehq/plot";
import { useState } from "react";
import { Chart } from "../charts/Chart";
import { INK, SKY } from "../charts/colours";
import { SelectField } from "../forms/SelectField";
import { useUnits } from "../units/useUnits";
import type { Log } from "./draft";
import { byKind } from "./sensors";

const MOST_TOGETHER = 15;
const LEGEND = [
  { label: "Readings", colour: INK },
  { label: "Averaged into an operating point", colour: SKY, mark: "dot" },
] as const;

/** A log's columns against time, with its steady stretches shaded. */
export function Trace({ log }: { log: Log }) {
  const units = useUnits();
  const views = byKind(log.traces).flatMap(([kind, alike]) => {
    const singly = alike.map((each) => ({ label: each.column, kind, shown: [each] }));
    const all = { label: `All ${kind.label.toLowerCase()} columns`, kind, shown: alike };
    return alike.length > 1 && alike.length <= MOST_TOGETHER ? [all, ...singly] : singly;
  });
  const [chosen, setChosen] = useState("");
  const view = views.find(({ label }) => label === chosen) ?? views[0];
  if (!view) return null;

  const { label, quantity } = view.kind;
  const points = view.shown.flatMap(({ column, values }) =>
    values.map((value, i) => ({
      column,
      time: log.time[i],
      value: units.convert(value, quantity),
      text: `${log.time[i]} s\n${column} ${units.format(value, quantity, 5)}`,
    })),
  );
  return (
    <>
      <div className="field-row wide">
        <SelectField
          label="Columns shown"
          layout="stacked"
          options={views.map(({ label }) => [label, label] as const)}
          value={view.label}
          onChange={setChosen}
        />
      </div>
      <Chart
        label={`The log, with ${log.stretches.length} steady stretches shaded: ${view.label}`}
        height={260}
        legend={LEGEND}
        options={{
          x: { label: "Time from the first row (s)" },
          y: { label: units.label(label, quantity), nice: true },
          marks: [
            rectX(log.stretches, { x1: "start", x2: "end", fill: SKY, fillOpacity: 0.25 }),
            lineY(points, {
              x: "time",
              y: "value",
              z: "column",
              stroke: INK,
              strokeWidth: 0.9,
            }),
            tip(points, pointerX({ x: "time", y: "value", title: "text" })),
          ],
        }}
      />
    </>
  );
}
