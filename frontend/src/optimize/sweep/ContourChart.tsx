import { dot, frame, geo, pointer, tip } from "@observablehq/plot";
import { extent, ticks } from "d3-array";
import { useId } from "react";
import { Chart } from "../../charts/Chart";
import { colourAt, INK, VIRIDIS } from "../../charts/colours";
import { Legend } from "../../charts/Legend";
import { OUTPUTS } from "../../plate/terms";
import { plateOf } from "../../plate/types";
import { formatNumber } from "../../units/format";
import { useUnits } from "../../units/useUnits";
import { axisTerm, valueOn } from "./axes";
import { regionsAbove } from "./contours";
import { rmsOnly, type SweepChartProps, type SweepPoint, tipText } from "./sweepChart";
import "./sweep.css";

const BANDS = 9;
// A margin of exactly zero is feasible.
const BROKEN = 1e-13;

export function ContourChart({ sweep, axes, logAxes, output, picked, onPick }: SweepChartProps) {
  const units = useUnits();
  const hatch = useId();
  const { label, quantity } = OUTPUTS[output];
  const [x, y] = axes.map(({ name, values }) => {
    const term = axisTerm(name);
    const shown = (value: unknown) => units.convert(Number(value), term.quantity);
    return {
      values: values.map(shown),
      own: shown(valueOn(plateOf(sweep.simulation), name) ?? Number.NaN),
      of: (point: SweepPoint) => shown(point.inputs[name]),
      scale: {
        label: units.label(term.label, term.quantity),
        domain: extent(values.map(shown)) as [number, number],
        type:
          logAxes.includes(name) && Math.min(...values.map(shown)) > 0
            ? ("log" as const)
            : undefined,
        grid: false,
      },
    };
  });
  if (!x || !y) return null;

  const at = (i: number, j: number) => sweep.points[i * y.values.length + j];
  const value = (point?: SweepPoint) => units.convert(point?.[output], quantity);
  const [low = 0, high = 0] = extent(sweep.points, value);
  const steps = high - low > 1e-9 * Math.abs(high) ? ticks(low, high, BANDS) : [];
  const levels = [low, ...steps.filter((level) => level > low && level < high)];
  const colours = levels.map((_, band) => colourAt(VIRIDIS, band, 0, levels.length - 1));
  const bands = regionsAbove(x.values, y.values, (i, j) => value(at(i, j)), levels);
  const broken = regionsAbove(x.values, y.values, (i, j) => -(at(i, j)?.margin ?? Number.NaN), [
    BROKEN,
  ]);
  const inside = [x, y].every(({ own, scale }) => own >= scale.domain[0] && own <= scale.domain[1]);

  return (
    <div className="contours">
      <Chart
        label={`Contours of ${label}`}
        height={400}
        onPick={onPick}
        options={{
          x: x.scale,
          y: y.scale,
          marks: [
            bands.map((band, i) =>
              geo(band, { fill: colours[i], stroke: "white", strokeWidth: 0.5 }),
            ),
            geo(broken, { fill: `url(#${hatch})`, stroke: INK, strokeWidth: 1.5 }),
            frame(),
            dot(inside ? [[x.own, y.own]] : [], {
              symbol: "square",
              r: 5,
              fill: "white",
              stroke: INK,
            }),
            dot(picked ? [picked] : [], { x: x.of, y: y.of, r: 6, fill: INK, stroke: "white" }),
            tip(
              sweep.points,
              pointer({ x: x.of, y: y.of, title: (point) => tipText(point, sweep, output, units) }),
            ),
          ],
        }}
      />
      <div className="contour-key">
        <span>{units.symbol(quantity)}</span>
        {levels
          .map((level, i) => (
            <div key={level}>
              <i style={{ background: colours[i] }} />
              {formatNumber(level)}
            </div>
          ))
          .reverse()}
      </div>
      <div className="row">
        <svg width="22" height="12" aria-hidden="true">
          <pattern id={hatch} width="8" height="8" patternUnits="userSpaceOnUse">
            <rect width="8" height="8" fill="white" fillOpacity="0.35" />
            <path d="M-1 1l2-2M0 8l8-8M7 9l2-2" stroke={INK} strokeOpacity="0.6" />
          </pattern>
          <rect width="22" height="12" fill={`url(#${hatch})`} stroke={INK} />
        </svg>
        <span className="field-note">Breaks a limit</span>
        <Legend
          entries={[
            ...(inside ? [{ label: "Design as given", colour: INK, mark: "box" as const }] : []),
            ...(picked ? [{ label: "Picked point", colour: INK, mark: "dot" as const }] : []),
          ]}
        />
        {sweep.points.some((point) => rmsOnly(point, sweep)) && (
          <span className="field-note">Clear points may meet a limit only as an RMS</span>
        )}
        {sweep.points.some((point) => point[output] == null) && (
          <span className="field-note">No colour: impossible, or the jets choke</span>
        )}
      </div>
    </div>
  );
}
