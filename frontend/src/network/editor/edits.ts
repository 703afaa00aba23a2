/** Each edit gives a new network, and keeps whatever refers to a name in step with it. */

import type { ElementTypes, Property } from "../elementTypes";
import { NODE_PROPERTIES, type NodeKind } from "../properties";
import {
  type Element,
  elementsOf,
  type Item,
  includes,
  type Network,
  type Part,
  type Point,
  partAt,
  type Value,
} from "../types";

export const NEW_NETWORK: Network = {
  nodes: [
    { id: "supply", pressure: 1e6, temperature: 573.15, role: "supply" },
    { id: "exit", pressure: 8e5, temperature: 1273.15, role: "exit" },
  ],
  elements: [{ id: "orifice1", type: "orifice", from: "supply", to: "exit", area: 1e-4, cd: 0.7 }],
};

/** An empty field is left out, since null is not a value for a field that has a default. */
export const filled = <T extends object>(fields: T) =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value != null)) as T;

const partsOf = (network: Network, list: Item["list"]) => network[list] as Part[];

export const append = (network: Network, list: Item["list"], ...parts: Part[]): Network => ({
  ...network,
  [list]: [...network[list], ...parts.map(filled)],
});

const put = (network: Network, { list, index }: Item, part: Part): Network => ({
  ...network,
  [list]: partsOf(network, list).with(index, filled(part)),
});

export const change = (network: Network, item: Item, fields: Partial<Part>): Network =>
  put(network, item, { ...partAt(network, item), ...fields } as Part);

export function freeId(stem: string, taken: readonly { id: string }[]): string {
  const ids = new Set(taken.map((each) => each.id));
  let number = 1;
  while (ids.has(`${stem}${number}`)) number++;
  return `${stem}${number}`;
}

/** The fields of an element that hold the id of a node, or of another element. */
function referencesTo(list: Item["list"], { type }: Element, types: ElementTypes): string[] {
  if (list === "nodes") return ["from", "to"];
  const properties = types.get(type)?.properties ?? [];
  return properties.filter(({ kind }) => kind === "element").map(({ name }) => name);
}

/** New ids by old, with null for what is gone. */
type Renaming = ReadonlyMap<string, string | null>;

function redirected(element: Element, list: Item["list"], ids: Renaming, types: ElementTypes) {
  const changes = referencesTo(list, element, types)
    .filter((name) => ids.has(element[name] as string))
    .map((name) => [name, ids.get(element[name] as string)]);
  return changes.length ? filled<Element>({ ...element, ...Object.fromEntries(changes) }) : element;
}

/** Gives each of the load cases' values for `list` the ids that `ownersOf` returns for it. */
function inCases(
  network: Network,
  list: Item["list"],
  ownersOf: (id: string) => string[],
): Network {
  if (!network.cases) return network;
  const move = ([column, value]: [string, number]) => {
    const dot = column.lastIndexOf(".");
    const ofNode = NODE_PROPERTIES.some(({ name }) => name === column.slice(dot + 1));
    if (ofNode !== (list === "nodes")) return [[column, value]];
    return ownersOf(column.slice(0, dot)).map((id) => [id + column.slice(dot), value]);
  };
  const cases = network.cases.map((each) => ({
    ...each,
    values: Object.fromEntries(Object.entries(each.values ?? {}).flatMap(move)),
  }));
  return { ...network, cases };
}

function follow(network: Network, list: Item["list"], ids: Renaming, types: ElementTypes): Network {
  const elements = elementsOf(network).map((each) => redirected(each, list, ids, types));
  return inCases({ ...network, elements } as Network, list, (id) =>
    ids.get(id) === null ? [] : [ids.get(id) ?? id],
  );
}

/** What a node of another kind has. NaN marks a value that the user has yet to give. */
function asKind(node: Part, kind: NodeKind): Part {
  const blank = { ...node, pressure: null, temperature: null, mass_flow: null, role: null };
  if (kind === "chamber") return blank;
  const given = (name: string) => node[name] ?? Number.NaN;
  if (kind === "flow") {
    return { ...blank, mass_flow: given("mass_flow"), temperature: node.temperature };
  }
  const role = kind === "boundary" ? null : kind;
  return {
    ...blank,
    pressure: given("pressure"),
    temperature: given("temperature"),
    role,
    heat: null,
    held_temperature: null,
  };
}

/** Sets one field, as the side panel and the tables do. */
export function setProperty(
  network: Network,
  item: Item,
  { name, excludes = [] }: Property,
  value: Value,
  types: ElementTypes,
): Network {
  const part = partAt(network, item) as Part;
  if (name === "role") return put(network, item, asKind(part, value as NodeKind));
  if (value === part[name]) return network;
  if (name === "type") {
    const { id, from, to, position } = part;
    const initial = types.get(value as string)?.initial;
    const changed = put(network, item, { id, type: value, from, to, position, ...initial });
    return inCases(changed, "elements", (owner) => (owner === id ? [] : [owner]));
  }
  const cleared = Object.fromEntries(value == null ? [] : excludes.map((other) => [other, null]));
  const changed = change(network, item, { ...cleared, [name]: value });
  // A file may give two parts one name. What refers to it then stays with the other.
  if (name !== "id" || changed[item.list].some(({ id }) => id === part.id)) return changed;
  return follow(changed, item.list, new Map([[part.id, value as string]]), types);
}

export function addNode(network: Network, kind: NodeKind, position?: Point): Network {
  const id = freeId(kind === "flow" ? "feed" : kind, network.nodes);
  return append(network, "nodes", asKind({ id, position }, kind));
}

/** A node that lacks a way in or out is likely why an element is added. */
function likelyEnds(network: Network) {
  const { nodes } = network;
  const lacking = (end: "from" | "to") => {
    const ends = new Set(elementsOf(network).map((element) => element[end]));
    return nodes.find((node) => node.pressure == null && !ends.has(node.id));
  };
  const boundaries = nodes.filter((node) => node.pressure != null);
  const unfed = lacking("to");
  const from = (unfed ? undefined : lacking("from")) ?? nodes.find((node) => node !== unfed);
  const to = unfed ?? boundaries.findLast((node) => node !== from) ?? nodes.at(-1);
  return { from: from?.id ?? "", to: to?.id ?? "" };
}

export function addElement(
  network: Network,
  type: string,
  types: ElementTypes,
  ends = likelyEnds(network),
): Network {
  const id = freeId(type, network.elements);
  return append(network, "elements", { id, type, ...ends, ...types.get(type)?.initial });
}

const chosen = (network: Network, list: Item["list"], items: readonly Item[]) =>
  partsOf(network, list).filter((_, index) => includes(items, { list, index }));

/** The elements that end at a node go with it. */
export function remove(network: Network, items: readonly Item[], types: ElementTypes): Network {
  function without(from: Network, list: Item["list"], gone: Part[]) {
    const kept = partsOf(from, list).filter((part) => !gone.includes(part));
    const ids = new Map(gone.map(({ id }) => [id, null]));
    for (const { id } of kept) ids.delete(id);
    return follow({ ...from, [list]: kept }, list, ids, types);
  }
  const fewer = without(network, "nodes", chosen(network, "nodes", items));
  const loose = elementsOf(fewer).filter(({ from, to }) => from == null || to == null);
  return without(fewer, "elements", [...loose, ...chosen(fewer, "elements", items)]);
}

/** Copies go `below` their originals. Those of elements join the copies of their nodes, if any. */
export function duplicate(
  network: Network,
  items: readonly Item[],
  types: ElementTypes,
  below = 0,
) {
  let copied = network;
  const names = { nodes: new Map<string, string>(), elements: new Map<string, string>() };
  for (const list of ["nodes", "elements"] as const) {
    for (const { position, ...part } of chosen(network, list, items)) {
      const id = freeId(part.id.replace(/\d+$/, ""), copied[list]);
      names[list].set(part.id, id);
      const moved: Point | null = position && below ? [position[0], position[1] + below] : null;
      copied = append(copied, list, { ...part, id, position: moved });
    }
    copied = inCases(copied, list, (id) => [id, names[list].get(id) ?? id]);
  }
  const elements = elementsOf(copied).map((element, index) =>
    index < network.elements.length
      ? element
      : redirected(
          redirected(element, "nodes", names.nodes, types),
          "elements",
          names.elements,
          types,
        ),
  );
  return { ...copied, elements } as Network;
}
