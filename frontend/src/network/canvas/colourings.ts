import { REDS, VIRIDIS } from "../../charts/colours";
import type { Quantity } from "../../units/quantities";
import { OF_HEAT, OF_NODE, OF_PASSAGE, type Reading } from "../results/readings";
import type { Item, Solution } from "../types";

/** One figure of the nodes or of the elements, shown in their boxes and as their colour. */
export interface Colouring {
  label: string;
  quantity: Quantity;
  list: Item["list"];
  scale: readonly string[];
  /** By id. */
  values: Map<string, number>;
  low: number;
  high: number;
}

/** Those that the solution has figures for. */
export function colouringsOf({ nodes, elements, exits }: Solution): Colouring[] {
  function by<State>(
    list: Item["list"],
    states: [string, State][],
    { header, quantity, value }: Reading<State>,
    scale = VIRIDIS,
  ) {
    const values = new Map<string, number>();
    let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (const [id, state] of states) {
      const found = value(state);
      if (found == null) continue;
      values.set(id, found);
      [low, high] = [Math.min(low, found), Math.max(high, found)];
    }
    return values.size ? { label: header, quantity, list, scale, values, low, high } : [];
  }
  // The hot gas outside the exits would leave one colour for all the coolant.
  const inside = Object.entries(nodes).filter(([id]) => !Object.hasOwn(exits, id));
  return [
    by("nodes", Object.entries(nodes), OF_NODE.pressure),
    by("nodes", inside, { ...OF_NODE.temperature, header: "Coolant temperature" }),
    by("elements", Object.entries(elements), OF_HEAT.hottest, REDS),
    by("elements", Object.entries(elements), OF_PASSAGE.mach),
    by("elements", Object.entries(elements), OF_PASSAGE.reynolds),
    by("elements", Object.entries(elements), OF_PASSAGE.outlet),
  ].flat();
}
