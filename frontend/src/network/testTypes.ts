import type { ElementType, ElementTypes, Property } from "./elementTypes";

const field = (name: string, label: string, more: Partial<Property> = {}): Property => ({
  name,
  label,
  kind: "number",
  quantity: "number",
  ...more,
});

const type = (type: string, initial: ElementType["initial"], ...properties: Property[]) =>
  [type, { type, title: type, initial, properties } as ElementType] as const;

/** A stand-in for the service's answer, for the unit tests. */
export const TYPES: ElementTypes = new Map([
  type(
    "orifice",
    { area: 1e-4, cd: 0.7 },
    field("area", "Area", { quantity: "area", excludes: ["diameter"] }),
    field("diameter", "Diameter", { quantity: "length", excludes: ["area"] }),
    field("cd", "Cd"),
    field("swirl_from", "Swirl from", { kind: "element" }),
    field("shut", "Shut", { kind: "flag", default: false }),
  ),
  type("pipe", { length: 0.2 }, field("length", "Length", { quantity: "length" })),
]);
