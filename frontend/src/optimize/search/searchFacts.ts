import { LAYOUTS, termOf } from "../../plate/terms";
import type { Fact } from "../../ui/Facts";
import type { Units } from "../../units/useUnits";
import { GOALS, METHODS, PITCHES } from "../settings";
import { toleranceFacts } from "../tolerances/toleranceFacts";
import type { SearchJob } from "./summaries";

/** A search's settings in words. Its result, once there, knows the default bounds too. */
export function searchFacts({ request, result }: SearchJob, units: Units): Fact[] {
  const { goal, pitch, layout, reliability, drills } = request;
  const bounds = Object.entries(result?.bounds ?? request.bounds ?? {});
  return [
    ["Goal", goal && GOALS[goal]],
    ["Method", "method" in request && request.method ? METHODS[request.method] : null],
    ["Zones, at most", request.zones],
    ["Holes in a row", request.vary_holes ? "may differ by zone" : null],
    ["Pitch", pitch && PITCHES[pitch]],
    ["Layout", layout ? LAYOUTS[layout] : "Either"],
    ...bounds.map(([name, ends]): Fact => {
      const { label, quantity } = termOf(name);
      const span = ends?.map((end: number | null) => units.number(end, quantity, 4)).join(" to ");
      return [`Bounds: ${label.toLowerCase()}`, span && `${span} ${units.symbol(quantity)}`];
    }),
    [
      "Drills",
      drills &&
        `${drills.map((d) => units.number(d, "length")).join("; ")} ${units.symbol("length")}`,
    ],
    ["Chance required", reliability && units.format(reliability.probability, "fraction")],
    ...toleranceFacts(reliability?.tolerances ?? {}, units),
  ];
}
