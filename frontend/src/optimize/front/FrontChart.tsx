import { dot, line, pointer, tip } from "@observablehq/plot";
import { Chart } from "../../charts/Chart";
import { BLUE, GREY, INK, ORANGE } from "../../charts/colours";
import { patternWords } from "../../plate/bands";
import { LAYOUTS, OUTPUTS } from "../../plate/terms";
import { useUnits } from "../../units/useUnits";
import { bandsIn, type SearchJob, type Summary } from "../search/summaries";

interface Props {
  job: SearchJob;
  points: Summary[];
  goal: "htc_rms" | "mass_flow";
  picked: Summary;
  onPick: (point: Summary) => void;
}

export function FrontChart({ job, points, goal, picked, onPick }: Props) {
  const units = useUnits();
  const { label, quantity } = OUTPUTS[goal];
  const x = (point: Summary) => units.convert(point.pressure_drop, "pressure");
  const y = (point: Summary) => units.convert(point[goal], quantity);
  const title = (point: Summary) =>
    `${units.format(point[goal], quantity)} for ${units.format(point.pressure_drop, "pressure")}\n` +
    patternWords(bandsIn(job, point));
  const laid = (layout: string) =>
    points.filter((point) => bandsIn(job, point)[0]?.layout === layout);
  return (
    <Chart
      label={`Trade-off front: ${label} against pressure drop`}
      height={280}
      onPick={onPick}
      legend={[
        { label: LAYOUTS.inline, colour: BLUE, mark: "dot" },
        { label: LAYOUTS.staggered, colour: ORANGE, mark: "box" },
        { label: "Picked", colour: INK, mark: "ring" },
      ]}
      options={{
        x: { label: units.label("Pressure drop", "pressure"), nice: true },
        y: { label: units.label(label, quantity), nice: true, ticks: 6 },
        marks: [
          line(points, { x, y, stroke: GREY, strokeWidth: 1, curve: "step-after" }),
          dot(laid("inline"), { x, y, fill: BLUE, r: 3.5 }),
          dot(laid("staggered"), { x, y, stroke: ORANGE, fill: "white", symbol: "square", r: 3.5 }),
          dot([picked], { x, y, r: 8, stroke: INK, strokeWidth: 2 }),
          tip(points, pointer({ x, y, title })),
        ],
      }}
    />
  );
}
