import { useId } from "react";
import { ColourBar } from "../../charts/ColourBar";
import { BLUES, colourAt, REDS } from "../../charts/colours";
import { useWidth } from "../../ui/useWidth";
import { useUnits } from "../../units/useUnits";
import { patternWords, sizeWords } from "../bands";
import type { Simulation } from "../types";
import { patternOf } from "./pattern";
import "../plate.css";

interface Props {
  simulation: Simulation;
  /** Plates shown together share their colour scales, so that a colour means one value. */
  among?: readonly Simulation[];
  /** The most that the plan may take, in pixels. */
  height?: number;
}

const LEFT = 22;
const TOP = 20;
const WALL = 22;
const MOST_STRIPS = 150;

function rangeOf(plates: readonly Simulation[], name: "htc" | "wall_temperature_outer") {
  const values = plates.flatMap(({ profile, wall }) => ({ ...profile, ...wall })[name]);
  return { low: Math.min(...values), high: Math.max(...values) };
}

/** The plate to scale, coloured by heat transfer, above a band of the wall's temperatures. */
export function PlateDrawing({ simulation, among = [simulation], height = 290 }: Props) {
  const [holder, room] = useWidth<HTMLElement>();
  const hatch = useId();
  const units = useUnits();
  const { format } = units;
  const { profile, conditions } = simulation;
  const { bands, rows, hasStrip } = patternOf(simulation);
  const htc = rangeOf(among, "htc");
  const hot = rangeOf(among, "wall_temperature_outer");

  const longest = Math.max(...among.map((plate) => plate.conditions.length));
  const widest = Math.max(...among.map((plate) => plate.conditions.width));
  const scale = Math.max(Math.min((room - 2 * LEFT) / longest, height / widest), 0);
  const [across, down] = [conditions.length * scale, conditions.width * scale];
  const wallTop = down + 28;
  const wall = simulation.wall ?? profile;
  const hottest = wall.wall_temperature_outer.indexOf(simulation.wall_temperature_max);
  const hottestX = (wall.x[hottest] ?? 0) * scale;
  const cells = wall.x.length / rows.length;
  const strips = Math.max(Math.min(cells, Math.floor(MOST_STRIPS / rows.length)), 1);
  /** The hottest of the cells in one of a row's strips. */
  function stripTemperature(row: number, strip: number) {
    const at = (part: number) => row * cells + Math.floor((part * cells) / strips);
    return Math.max(...wall.wall_temperature_outer.slice(at(strip), at(strip + 1)));
  }

  const summary = patternWords(bands);
  return (
    <figure className="plate-drawing" ref={holder}>
      <svg
        width={across + 2 * LEFT}
        height={TOP + wallTop + WALL + 22}
        role="img"
        aria-label={`The plate to scale: ${summary}`}
      >
        <pattern id={hatch} width="6" height="6" patternUnits="userSpaceOnUse">
          <path className="hatch" d="M-1 1l2-2M0 6l6-6M5 7l2-2" />
        </pattern>
        <g transform={`translate(${LEFT} ${TOP})`}>
          <text x={across / 2} y="-7">
            {format(conditions.length, "length")}
          </text>
          {across > 190 && (
            <>
              <text className="at-start" y="-7">
                {conditions.initial_crossflow ? "inflow" : "closed end"}
              </text>
              <text className="at-end" x={across} y="-7">
                crossflow →
              </text>
            </>
          )}
          <text transform={`translate(-7 ${down / 2}) rotate(-90)`}>
            {format(conditions.width, "length")}
          </text>
          {hasStrip && (
            <g className="uncovered" fill={`url(#${hatch})`}>
              <rect width={across} height={down} />
              <rect y={wallTop} width={across} height={WALL} />
            </g>
          )}
          {rows.map(({ x, band }, row) => (
            <g
              key={x}
              transform={`translate(${(x - band.xn / 2) * scale})`}
              shapeRendering="crispEdges"
            >
              <title>
                {`Row ${row + 1}: ${format(profile.htc[row], "htc")}, wall at ${format(profile.wall_temperature_outer[row], "temperature")}`}
              </title>
              <rect
                width={band.xn * scale}
                y={down - band.holes_per_row * band.yn * scale}
                height={band.holes_per_row * band.yn * scale}
                fill={colourAt(BLUES, profile.htc[row] ?? 0, htc.low, htc.high)}
              />
              {[...Array(strips).keys()].map((strip) => (
                <rect
                  key={strip}
                  x={(strip * band.xn * scale) / strips}
                  y={wallTop}
                  width={(band.xn * scale) / strips}
                  height={WALL}
                  fill={colourAt(REDS, stripTemperature(row, strip), hot.low, hot.high)}
                />
              ))}
            </g>
          ))}
          {/* A row is one line whose dashes are dots, so thousands of holes draw at once. */}
          {["rims", "holes"].map((part) => (
            <g key={part} className={part} transform={`translate(0 ${down}) scale(1 -1)`}>
              {rows.map(({ x, firstY, band: { d, yn, holes_per_row } }) => (
                <path
                  key={x}
                  strokeWidth={d * scale + (part === "rims" ? Math.min((d * scale) / 2, 1.6) : 0)}
                  strokeDasharray={`0 ${yn * scale}`}
                  d={`M${x * scale} ${firstY * scale}v${(holes_per_row - 0.5) * yn * scale}`}
                />
              ))}
            </g>
          ))}
          <rect className="outline" width={across} height={down} />
          <rect className="outline" y={wallTop} width={across} height={WALL} />
          {bands.slice(1).map(({ start }) => (
            <path key={start} className="zone-border" d={`M${start * scale} 0V${down}`} />
          ))}
          {!conditions.initial_crossflow && <path className="closed-end" d={`M0 0V${down}`} />}
          <text x={across / 2} y={wallTop - 6}>
            Hot side of the wall
          </text>
          <path d={`M${hottestX} ${wallTop + WALL + 2}l4 6h-8z`} />
          <text
            className="hottest"
            x={Math.max(Math.min(hottestX, across - 34), 34)}
            y={wallTop + WALL + 20}
          >
            hottest {format(simulation.wall_temperature_max, "temperature")}
          </text>
        </g>
      </svg>
      <figcaption>
        <ColourBar label="Heat transfer" scale={BLUES} {...htc} quantity="htc" />
        <ColourBar label="Wall, hot side" scale={REDS} {...hot} quantity="temperature" />
        <p className="muted">
          {summary}
          <br />
          {sizeWords(bands, units)}
          <br />
          {hasStrip &&
            `The hatched ${format(1 - simulation.coverage, "fraction", 2)} has no holes and is not modelled.`}
        </p>
      </figcaption>
    </figure>
  );
}
