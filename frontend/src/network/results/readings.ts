/** The figures of a solution, each named once for the diagram, the side panel and the tables. */

import type { Quantity } from "../../units/quantities";
import type { Solution } from "../types";

export type ElementState = Solution["elements"][string];
export type NodeState = Solution["nodes"][string];

export interface Reading<State> {
  header: string;
  quantity: Quantity;
  value: (state: State) => number | null | undefined;
}

const of =
  <State>() =>
  (header: string, quantity: Quantity, value: Reading<State>["value"]): Reading<State> => ({
    header,
    quantity,
    value,
  });
const [ofNode, ofElement] = [of<NodeState>(), of<ElementState>()];

export const OF_NODE = {
  pressure: ofNode("Pressure", "pressure", (state) => state.pressure),
  temperature: ofNode("Temperature", "temperature", (state) => state.temperature),
  inflow: ofNode("Inflow", "massFlow", (state) => state.mass_flow || null),
};

export const OF_FLOW = {
  flow: ofElement("Mass flow", "massFlow", (state) => state.mass_flow),
  drop: ofElement("Pressure drop", "pressure", (state) => state.pressure_drop),
  ratio: ofElement("Pressure ratio", "number", (state) => state.pressure_ratio),
  entering: ofElement("Gas entering", "temperature", (state) => state.temperature),
  leaving: ofElement("Gas leaving", "temperature", (state) => state.outlet_temperature),
};

export const OF_PASSAGE = {
  mach: ofElement("Mach number", "number", (state) => state.mach),
  reynolds: ofElement("Reynolds number", "number", (state) => state.reynolds),
  inlet: ofElement("Static pressure, inlet", "pressure", (state) => state.inlet_static_pressure),
  outlet: ofElement("Static pressure, outlet", "pressure", (state) => state.static_pressure),
  cd: ofElement("Cd in effect", "number", (state) => state.cd),
  swirl: ofElement("Swirl velocity", "velocity", (state) => state.swirl_velocity),
};

export const OF_HEAT = {
  hottest: ofElement(
    "Metal, hottest",
    "temperature",
    ({ wall, plate }) => (wall ?? plate)?.wall_temperature_max,
  ),
  mean: ofElement("Metal, mean", "temperature", ({ wall }) => wall?.wall_temperature_mean),
  rms: ofElement("Metal, RMS", "temperature", ({ plate }) => plate?.wall_temperature_rms),
  coating: ofElement(
    "Coating’s surface",
    "temperature",
    ({ plate }) => plate?.coating_surface_temperature,
  ),
  htc: ofElement("Heat transfer", "htc", ({ wall, plate }) => wall?.htc ?? plate?.htc_rms),
  heat: ofElement("Heat from the wall", "power", ({ wall, plate }) => (wall ?? plate)?.heat_flow),
  work: ofElement("Work on the gas", "power", (state) => state.work || null),
};

export const OF_ELEMENT = [OF_FLOW, OF_PASSAGE, OF_HEAT].flatMap((group) => Object.values(group));

export const STATES = ["choked", "reversed", "shut"] as const;

export const stateOf = (state: ElementState) => STATES.filter((name) => state[name]).join(", ");

function extreme<State>(states: Record<string, State>, value: Reading<State>["value"], sign = 1) {
  let found: { id: string; value: number } | undefined;
  for (const [id, state] of Object.entries(states)) {
    const own = value(state);
    if (own != null && (!found || sign * own > sign * found.value)) found = { id, value: own };
  }
  return found;
}

interface Headline {
  header: string;
  quantity: Quantity;
  /** The figure, and the id of the part that has it. */
  find: (solution: Solution) => { id?: string; value: number } | undefined;
  isBad?: (value: number) => boolean;
  /** The way in which it gets worse, if it is a matter of safety. */
  worse?: 1 | -1;
}

/** What a designer looks at first. */
export const HEADLINES: Headline[] = [
  {
    header: "Coolant supplied",
    quantity: "massFlow",
    find: ({ nodes, exits }) => ({
      value: Object.entries(nodes)
        .filter(([id]) => !Object.hasOwn(exits, id))
        .reduce((sum, [, node]) => sum + Math.max(node.mass_flow, 0), 0),
    }),
  },
  {
    header: "Least backflow margin",
    quantity: "fraction",
    find: ({ exits }) => extreme(exits, (exit) => exit.backflow_margin, -1),
    isBad: (margin) => margin < 0,
    worse: -1,
  },
  {
    header: "Hottest metal",
    quantity: "temperature",
    find: ({ elements }) => extreme(elements, OF_HEAT.hottest.value),
    worse: 1,
  },
  {
    header: "Highest Mach number",
    quantity: "number",
    find: ({ elements }) => extreme(elements, OF_PASSAGE.mach.value),
  },
];
