import { ELEMENT_TYPES } from "../elementTable";
import type { NODE_KINDS } from "../results/states";
import { type Element, type ElementType, elementsOf, type Network, type Node } from "../types";

export const NEW_NETWORK: Network = {
  nodes: [
    { id: "supply", pressure: 1e6, temperature: 573.15, role: "supply" },
    { id: "exit", pressure: 8e5, temperature: 1273.15, role: "exit" },
  ],
  elements: [{ id: "orifice1", type: "orifice", from: "supply", to: "exit", area: 1e-4, cd: 0.7 }],
};

const withElements = (network: Network, elements: Element[]): Network => ({
  ...network,
  elements: elements as Network["elements"],
});

/** An empty field is left out, since null is not a value for a field that has a default. */
const filled = <T extends object>(fields: T) =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value != null)) as T;

function freeId(stem: string, taken: readonly { id: string }[]): string {
  const ids = new Set(taken.map((each) => each.id));
  let number = 1;
  while (ids.has(`${stem}${number}`)) number++;
  return `${stem}${number}`;
}

export const addNode = (network: Network): Network => ({
  ...network,
  nodes: [...network.nodes, { id: freeId("chamber", network.nodes) }],
});

/** A new name is carried to the elements that end here. */
export function changeNode(network: Network, index: number, change: Partial<Node>): Network {
  const before = network.nodes[index] as Node;
  const after = filled({ ...before, ...change });
  const changed = { ...network, nodes: network.nodes.with(index, after) };
  if (after.id === before.id) return changed;
  const end = (id: string) => (id === before.id ? after.id : id);
  return withElements(
    changed,
    elementsOf(network).map((each) => ({ ...each, from: end(each.from), to: end(each.to) })),
  );
}

/** What a node of another kind has. NaN marks a value that the user has yet to give. */
export function asKind(node: Node, kind: keyof typeof NODE_KINDS): Partial<Node> {
  const blank = { pressure: null, temperature: null, mass_flow: null, role: null };
  if (kind === "chamber") return blank;
  const temperature = node.temperature ?? Number.NaN;
  if (kind === "flow") return { ...blank, mass_flow: Number.NaN, temperature: node.temperature };
  const role = kind === "boundary" ? null : kind;
  return { ...blank, pressure: node.pressure ?? Number.NaN, temperature, role, heat: null };
}

/** The elements that end at the node go with it. */
export function removeNode(network: Network, index: number): Network {
  const nodes = network.nodes.toSpliced(index, 1);
  const id = network.nodes[index]?.id;
  const kept = (element: Element) =>
    (element.from !== id && element.to !== id) || nodes.some((node) => node.id === id);
  return withElements({ ...network, nodes }, elementsOf(network).filter(kept));
}

/** It joins a node that lacks a way in or out, if there is one: that is likely why it is added. */
export function addElement(network: Network, type: ElementType): Network {
  const { nodes } = network;
  const elements = elementsOf(network);
  const lacking = (end: "from" | "to") => {
    const ends = new Set(elements.map((element) => element[end]));
    return nodes.find((node) => node.pressure == null && !ends.has(node.id));
  };
  const boundaries = nodes.filter((node) => node.pressure != null);
  const unfed = lacking("to");
  const from = (unfed ? undefined : lacking("from")) ?? nodes.find((node) => node !== unfed);
  const to = unfed ?? boundaries.findLast((node) => node !== from) ?? nodes.at(-1);
  const ends = { from: from?.id ?? "", to: to?.id ?? "" };
  const added = { id: freeId(type, elements), type, ...ends, ...ELEMENT_TYPES[type].initial };
  return withElements(network, [...elements, added]);
}

export function changeElement(network: Network, index: number, change: Partial<Element>): Network {
  const elements = elementsOf(network);
  const changed = filled({ ...elements[index], ...change } as Element);
  return withElements(network, elements.with(index, changed));
}

export function copyElement(network: Network, index: number): Network {
  const elements = elementsOf(network);
  const original = elements[index] as Element;
  const copy = { ...original, id: freeId(original.id.replace(/\d+$/, ""), elements) };
  return withElements(network, elements.toSpliced(index + 1, 0, copy));
}

export const removeElement = (network: Network, index: number): Network =>
  withElements(network, elementsOf(network).toSpliced(index, 1));
