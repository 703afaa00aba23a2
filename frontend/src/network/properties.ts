/** The fields of nodes and elements, in one form for the side panel, the tables and the pickers. */

import type { Quantity } from "../units/quantities";
import type { ElementTypes, Property } from "./elementTypes";
import type { Item, Node, Part, Value } from "./types";

export const NODE_KINDS = {
  chamber: "Chamber",
  supply: "Supply",
  exit: "Exit",
  boundary: "Supply or exit",
  flow: "Given flow",
};

export type NodeKind = keyof typeof NODE_KINDS;

export function kindOf(node: Node | Part): NodeKind {
  if (node.pressure != null) return (node.role as Node["role"]) ?? "boundary";
  return node.mass_flow == null ? "chamber" : "flow";
}

const number = (name: string, label: string, quantity: Quantity, help: string): Property => ({
  name,
  label,
  kind: "number",
  quantity,
  help,
  calibratable: true,
});

const choice = (name: string, label: string, labels: [string, string][]): Property => ({
  name,
  label,
  kind: "choice",
  quantity: "number",
  required: true,
  choices: labels.map(([value, label]) => ({ value, label })),
});

const NAME: Property = { name: "id", label: "Name", kind: "name", quantity: "number" };
const ENDS: Property[] = [
  { name: "from", label: "From", kind: "node", quantity: "number" },
  { name: "to", label: "To", kind: "node", quantity: "number" },
];

export const NODE_PROPERTIES = [
  NAME,
  choice("role", "Kind", Object.entries(NODE_KINDS)),
  number("pressure", "Pressure", "pressure", "Total and absolute."),
  number("temperature", "Temperature", "temperature", "Of gas that enters, or would enter, here."),
  number("mass_flow", "Inflow", "massFlow", "Negative where gas is drawn off."),
  { ...number("heat", "Heat added", "power", "Negative where it is taken away."), default: 0 },
  {
    ...number("held_temperature", "Held at", "temperature", "Whatever flows in, as by a cooler."),
    unset: "not held",
    excludes: ["heat"],
    calibratable: false,
  },
];

export const elementProperties = (type: unknown, types: ElementTypes): Property[] => [
  NAME,
  choice(
    "type",
    "Type",
    [...types.values()].map(({ type, title }) => [type, title]),
  ),
  ...ENDS,
  ...(types.get(String(type))?.properties ?? []),
];

/** A node's numbers are required, optional or out of place according to its kind. */
function ofNode(node: Part): Property[] {
  const [boundary, flow] = [node.pressure != null, node.mass_flow != null];
  const required: Record<string, boolean | undefined> = {
    pressure: boundary || undefined,
    temperature: boundary || (flow ? false : undefined),
    mass_flow: flow ? !boundary : undefined,
    heat: boundary || node.held_temperature != null ? undefined : false,
    held_temperature: boundary ? undefined : false,
  };
  return NODE_PROPERTIES.flatMap((property) => {
    if (property.kind !== "number") return property;
    const applies = required[property.name] !== undefined || node[property.name] != null;
    return applies ? { ...property, required: required[property.name] } : [];
  });
}

export const isSet = (value: unknown) => value != null && value !== false;

/** Those that apply to a part as it stands, and any others that it has a value for. */
export function propertiesOf(list: Item["list"], part: Part, types: ElementTypes): Property[] {
  if (list === "nodes") return ofNode(part);
  return elementProperties(part.type, types).filter(
    ({ name, needs }) => !needs?.length || [name, ...needs].some((each) => isSet(part[each])),
  );
}

export const valueIn = (part: Part, { name }: Property) =>
  (name === "role" ? kindOf(part) : part[name]) as Value;
