import type { Schemas } from "../api/client";

export type Network = Schemas["Network"];
export type Node = Network["nodes"][number];
export type LoadCase = NonNullable<Network["cases"]>[number];
export type Solution = Schemas["SteadyState"];
/** The network as drawn, and each of its load cases. */
export type Solutions = Schemas["FlowSolution"];

/** Solutions by the name of their load case, with "" for the network as drawn. */
export type ByCase = ReadonlyMap<string, Solution>;

export const byCase = (solutions: Solutions): ByCase =>
  new Map([["", solutions], ...Object.entries(solutions.cases ?? {})]);

/** The service's name for the case in which the network's own values stand. */
export const AS_DRAWN = "As drawn";

export const caseTitle = (name: string) => name || AS_DRAWN;

/** On the canvas, in pixels, with y downwards. */
export type Point = [x: number, y: number];

export type Value = string | number | boolean | number[] | null | undefined;

/** A node or an element as the editor holds it: any of its properties may be lacking. */
export interface Part {
  id: string;
  position?: Point | null;
  [property: string]: Value;
}

export interface Element extends Part {
  type: string;
  from: string;
  to: string;
}

/** A node or an element, by its place in the network, since the two may share an id. */
export interface Item {
  list: "nodes" | "elements";
  index: number;
}

/** What the diagram, the side panel and the tables all show. */
export interface View {
  network: Network;
  solution?: Solution;
  selected: readonly Item[];
  onSelect: (items: readonly Item[]) => void;
}

export const elementsOf = (network: Network) => network.elements as Element[];

export const partAt = (network: Network, { list, index }: Item) =>
  network[list][index] as Part | undefined;

export const itemsOf = (network: Network): (Item & { id: string })[] =>
  (["nodes", "elements"] as const).flatMap((list) =>
    network[list].map(({ id }, index) => ({ list, index, id })),
  );

/** Without its positions on the canvas, which no result depends on. */
export const unplaced = (network: Network) =>
  ({
    ...network,
    nodes: network.nodes.map(({ position: _, ...node }) => node),
    elements: elementsOf(network).map(({ position: _, ...element }) => element),
  }) as Network;

export const keyOf = ({ list, index }: Item) => `${list}.${index}`;

/** The item that a key, or the path of a field such as "network.elements.3.area", points to. */
export function itemAt(path: string | null | undefined): (Item & { field?: string }) | undefined {
  const [, list, index, field] =
    /^(?:network\.)?(nodes|elements)\.(\d+)(?:\.(\w+))?/.exec(path ?? "") ?? [];
  return list ? { list: list as Item["list"], index: Number(index), field } : undefined;
}

export const includes = (items: readonly Item[], { list, index }: Item) =>
  items.some((item) => item.list === list && item.index === index);

/** A record's entry under a user's id, which may be "constructor". */
export const entry = <T>(
  record: Record<string, T> | null | undefined,
  id: string,
): T | undefined => (record && Object.hasOwn(record, id) ? record[id] : undefined);
