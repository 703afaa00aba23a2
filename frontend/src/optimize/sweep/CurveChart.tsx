import { dot, line, pointerX, tip } from "@observablehq/plot";
import { Chart } from "../../charts/Chart";
import { BLUE, GREY, INK, ORANGE } from "../../charts/colours";
import { OUTPUTS } from "../../plate/terms";
import { useUnits } from "../../units/useUnits";
import { axisTerm } from "./axes";
import { rmsOnly, type SweepChartProps, type SweepPoint, tipText } from "./sweepChart";

export function CurveChart({ sweep, axes, logAxes, output, picked, onPick }: SweepChartProps) {
  const units = useUnits();
  const name = (axes[0] ?? sweep.axes[0])?.name ?? "";
  const [input, result] = [axisTerm(name), OUTPUTS[output]];
  const x = (point: SweepPoint) => units.convert(point.inputs[name], input.quantity);
  const y = (point: SweepPoint) => units.convert(point[output], result.quantity);
  const points = sweep.points.toSorted((a, b) => x(a) - x(b));
  const log = logAxes.includes(name) && points.every((point) => x(point) > 0);
  const partly = (point: SweepPoint) => rmsOnly(point, sweep);
  return (
    <Chart
      label={`${result.label} against ${input.label}`}
      height={320}
      onPick={onPick}
      legend={[
        { label: "Meets every limit", colour: BLUE, mark: "dot" },
        ...(points.some(partly)
          ? [{ label: "Only as an RMS", colour: BLUE, mark: "ring" as const }]
          : []),
        { label: "Breaks a limit", colour: ORANGE, mark: "ring" },
      ]}
      options={{
        x: {
          label: units.label(input.label, input.quantity),
          type: log ? "log" : undefined,
          inset: 8,
        },
        y: { label: units.label(result.label, result.quantity), nice: true, ticks: 6 },
        marks: [
          line(points, { x, y, stroke: GREY }),
          dot(points, {
            x,
            y,
            r: 3.5,
            fill: (point) => (point.feasible && !partly(point) ? BLUE : "white"),
            stroke: (point) => (point.feasible ? BLUE : ORANGE),
          }),
          dot(picked ? [picked] : [], { x, y, r: 8, stroke: INK }),
          tip(points, pointerX({ x, y, title: (point) => tipText(point, sweep, output, units) })),
        ],
      }}
    />
  );
}
