import type { Schemas } from "../api/client";
import { draftStore } from "../forms/draftStore";
import type { JobOf } from "../jobs/types";
import type { Dimension } from "../plate/terms";
import type { Layout } from "../plate/types";

type Search = Required<JobOf<"optimization">["request"]>;
export type Tolerances = Schemas["Tolerances"];
export type Axis = Schemas["SweepAxis"];
export type Bounded = Dimension | "mass_flow";
export type Ends = [number | null, number | null];

/** The choices for every search and study. The plate itself is the bench's. */
export interface Settings {
  name: string;
  goal: Search["goal"];
  method: Search["method"];
  pitch: Search["pitch"];
  layout: Layout | null;
  /** Whether a search is given the design on the bench as its start. */
  fromBench: boolean;
  bounds: Partial<Record<Bounded, Ends>>;
  drills: number[];
  zones: number;
  varyHoles: boolean;
  reliable: boolean;
  probability: number;
  tolerances: Tolerances;
  seed: number;
  points: number;
  samples: number;
  axes: Axis[];
}

/** The choices that belong to one part, as they are for a new one. */
export const OF_THE_PART = {
  name: "",
  bounds: {},
  drills: [],
  layout: null,
  zones: 1,
  varyHoles: false,
  reliable: false,
  tolerances: { d: 1e-5, zn: 5e-5, discharge_coefficient: 0.02, nusselt_factor: 0.06 },
  axes: [
    { name: "design.d", count: 41 },
    { name: "design.zn", count: 41 },
  ],
} satisfies Partial<Settings>;

export const useSettings = draftStore<Settings>("optimize", {
  ...OF_THE_PART,
  goal: "heat-transfer",
  method: "global",
  pitch: "even",
  fromBench: true,
  probability: 0.95,
  seed: 0,
  points: 40,
  samples: 10_000,
});

export const editSettings = (change: Partial<Settings>) => useSettings.setState(change);

export const GOALS = { "heat-transfer": "Most heat transfer", "least-coolant": "Least coolant" };
export const METHODS = {
  global: "Global",
  "penalty-bfo": "Penalty BFO",
  "penalty-linesearch": "Line search",
};
export const PITCHES = { even: "Even", free: "Free" };
