import type { Quantity } from "../units/quantities";
import type { ElementType } from "./types";

export interface Property {
  label: string;
  quantity: Quantity;
  /** What an empty field means. Without it, and without `excludes`, the field is required. */
  unset?: number | string;
  /** Fields that say the same thing another way, and are cleared when this one is filled. */
  excludes?: string[];
  options?: Record<string, string>;
  list?: boolean;
}

interface Description {
  label: string;
  plural: string;
  about: string;
  /** The property that a calibration usually fits. */
  coefficient: string;
  properties: Record<string, Property>;
  /** The properties of a new one. */
  initial: Record<string, number | string | number[]>;
}

const of = (label: string, quantity: Quantity, more?: Partial<Property>): Property => ({
  label,
  quantity,
  ...more,
});

const cd = of("Cd", "number");
const count = of("Count", "number", { unset: 1 });
const opening = {
  area: of("Area", "area", { excludes: ["diameter"] }),
  diameter: of("Diameter", "length", { excludes: ["area"] }),
  count,
};
const none = { unset: "none" };

export const ELEMENT_TYPES: Record<ElementType, Description> = {
  orifice: {
    label: "Orifice",
    plural: "Orifices",
    about: "Holes or slots. Give the area or the diameter of one, and how many there are.",
    coefficient: "cd",
    properties: { ...opening, cd },
    initial: { area: 1e-4, cd: 0.7 },
  },
  pipe: {
    label: "Pipe",
    plural: "Pipes",
    about: "Straight ducts with friction. For one that is not round, give its area as well.",
    coefficient: "roughness",
    properties: {
      length: of("Length", "length"),
      diameter: of("Hydraulic diameter", "length"),
      roughness: of("Roughness", "length", { unset: 0 }),
      area: of("Area", "area", { unset: "round" }),
      count,
      friction_factor: of("Darcy factor", "number", { unset: "found" }),
    },
    initial: { length: 0.2, diameter: 0.012 },
  },
  loss: {
    label: "Loss",
    plural: "Losses",
    about: "Bends, entries and exits, with a loss coefficient on the dynamic head at the inlet.",
    coefficient: "zeta",
    properties: { ...opening, zeta: of("Loss coefficient", "number") },
    initial: { area: 1e-4, zeta: 1.5 },
  },
  labyrinth: {
    label: "Labyrinth seal",
    plural: "Seals",
    about: "Give the seal’s diameter and radial clearance, or the area of the gap over one fin.",
    coefficient: "cd",
    properties: {
      diameter: of("Diameter", "length", { excludes: ["area"] }),
      clearance: of("Clearance", "length", { excludes: ["area"] }),
      area: of("Area", "area", { excludes: ["diameter", "clearance"] }),
      fins: of("Fins", "number"),
      cd,
      carry_over: of("Carry-over", "number", { unset: 1 }),
    },
    initial: { diameter: 0.3, clearance: 2e-4, fins: 4, cd: 0.7 },
  },
  jet_plate: {
    label: "Jet plate",
    plural: "Jet plates",
    about:
      "Impingement plates. Scroll sideways for Cd, and for the hot gas and the wall, " +
      "which give wall temperatures.",
    coefficient: "cd",
    properties: {
      length: of("Length", "length"),
      width: of("Width", "length"),
      xn: of("Row pitch xn", "length"),
      yn: of("Hole pitch yn", "length"),
      zn: of("Gap zn", "length"),
      d: of("Diameter d", "length"),
      layout: of("Layout", "number", { options: { inline: "Inline", staggered: "Staggered" } }),
      cd,
      nusselt_factor: of("Nusselt factor", "number", { unset: 1 }),
      gas_temperature: of("Gas temperature", "temperature", none),
      gas_htc: of("Gas heat transfer", "htc", none),
      wall_conductivity: of("Wall conductivity", "conductivity", none),
      wall_thickness: of("Wall thickness", "length", none),
    },
    initial: { length: 0.05, width: 0.05, xn: 0.005, yn: 0.005, zn: 0.002, d: 0.001, cd: 0.8 },
  },
  vortex: {
    label: "Vortex",
    plural: "Vortices",
    about: "Swirl between two radii. Give the rotor’s speed in one way, or the swirl velocity.",
    coefficient: "swirl_ratio",
    properties: {
      kind: of("Kind", "number", { options: { forced: "Forced", free: "Free" } }),
      radius_from: of("Radius at From", "length"),
      radius_to: of("Radius at To", "length"),
      rpm: of("Speed, rpm", "number", { excludes: ["angular_velocity", "swirl_velocity"] }),
      angular_velocity: of("Speed, rad/s", "number", { excludes: ["rpm", "swirl_velocity"] }),
      swirl_velocity: of("Swirl velocity", "velocity", { excludes: ["rpm", "angular_velocity"] }),
      swirl_ratio: of("Swirl ratio", "number", { unset: 1 }),
    },
    initial: { radius_from: 0.15, radius_to: 0.25, rpm: 6000 },
  },
  characteristic: {
    label: "Flow curve",
    plural: "Flow curves",
    about:
      "A measured curve: pressure ratios, and the flow function m√T/p at each, " +
      "in kg·√K/(s·Pa) whatever units are shown elsewhere.",
    coefficient: "scale",
    properties: {
      pressure_ratio: of("Pressure ratios", "number", { list: true }),
      flow_function: of("Flow function", "number", { list: true }),
      scale: of("Scale", "number", { unset: 1 }),
    },
    initial: { pressure_ratio: [1, 1.2, 2], flow_function: [0, 2e-6, 3e-6] },
  },
};

export const TYPES = Object.keys(ELEMENT_TYPES) as ElementType[];
