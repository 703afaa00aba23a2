import { dot, line, pointerX, tip } from "@observablehq/plot";
import { Chart } from "../../charts/Chart";
import { BLUE, DASHES, ORANGE, SERIES } from "../../charts/colours";
import { limitMarks } from "../../charts/limitMarks";
import { useUnits } from "../../units/useUnits";
import type { NamedSimulation } from "../types";
import type { ProfileKind } from "./profileKinds";

const MOST_DOTS = 40;
// A limit this many times above every value would flatten the curves, and is left off.
const FAR = 4;

export function ProfileChart({ kind, plates }: { kind: ProfileKind; plates: NamedSimulation[] }) {
  const units = useUnits();
  const companion = plates.length === 1 && kind.companion;
  const curves = plates.flatMap(({ name, simulation }, i) => {
    const profile = { ...simulation.profile, ...(kind.ofWall && simulation.wall) };
    const cells = profile.x.length / simulation.rows;
    const curve = (label: string, colour: string, dash: string, values: number[]) => ({
      label,
      colour,
      dash,
      top: Math.max(...values),
      points: values.map((value, at) => ({
        x: units.convert(profile.x[at], "length"),
        y: units.convert(value, kind.quantity),
        text: `${label && `${label}, `}row ${Math.floor(at / cells) + 1}: ${units.format(value, kind.quantity)}`,
      })),
    });
    if (!companion) return curve(name, SERIES[i] ?? BLUE, DASHES[i] ?? "", kind.values(profile));
    return [
      curve(companion.mainLabel, ORANGE, "", kind.values(profile)),
      curve(companion.label, BLUE, DASHES[1] ?? "", companion.values(profile)),
    ];
  });

  const top = Math.max(...curves.map((curve) => curve.top));
  const limits = plates
    .flatMap(({ simulation }) => kind.limits?.(simulation.limits) ?? [])
    .filter(
      ({ value }, i, all) => value < FAR * top && all.findIndex((l) => l.value === value) === i,
    )
    .map((limit) => ({ ...limit, value: units.convert(limit.value, kind.quantity) }));
  const length = Math.max(...plates.map(({ simulation }) => simulation.conditions.length));

  return (
    <Chart
      label={`${kind.label} along the plate`}
      height={200}
      legend={companion ? curves : undefined}
      options={{
        marginTop: 34,
        x: {
          label: units.label("Along the plate", "length"),
          domain: [0, units.convert(length, "length")],
          ticks: 5,
        },
        y: {
          label: units.label(kind.label, kind.quantity),
          zero: kind.fromZero,
          nice: true,
          ticks: 4,
        },
        marks: [
          curves.map(({ points, colour, dash }) => [
            line(points, { x: "x", y: "y", stroke: colour, strokeDasharray: dash }),
            points.length <= MOST_DOTS
              ? dot(points, { x: "x", y: "y", fill: colour, r: 2.2 })
              : null,
          ]),
          limitMarks(limits),
          tip(
            curves.flatMap((curve) => curve.points),
            pointerX({ x: "x", y: "y", title: "text" }),
          ),
        ],
      }}
    />
  );
}
