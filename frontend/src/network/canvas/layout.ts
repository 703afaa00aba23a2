/** Where the boxes go: where they were put, and otherwise from left to right with the elements. */

import { Graph, layout } from "@dagrejs/dagre";
import { group } from "d3-array";
import {
  elementsOf,
  type Item,
  itemsOf,
  keyOf,
  type Network,
  type Part,
  type Point,
  unplaced,
} from "../types";

interface Box {
  key: string;
  width: number;
  position?: Point | null;
}

interface Link extends Box {
  /** The keys of its nodes, unless they are lacking. */
  from?: string;
  to?: string;
  /** Whether a tag with the name of its `to` stands for the line there. */
  tagged: boolean;
}

/** All that a layout depends on. */
export interface Joints {
  nodes: Box[];
  elements: Link[];
}

export const GRID = 10;
export const BOX_HEIGHT = 36;
/** Laying out more would hold up the page. */
export const MOST_ELEMENTS = 400;
const MOST_LETTERS = 24;
/** With room for a rung to the next row. */
const RAIL_HEIGHT = 130;
const MOST_STRETCH = 2.5;
const GAP = 14;
// In a large network, lines from everywhere to one exit would hide its shape.
const TAGS_FROM = 30;
const MOST_LINES = 8;

export const onGrid = ({ x, y }: { x: number; y: number }): Point => [
  GRID * Math.round(x / GRID),
  GRID * Math.round(y / GRID),
];

export const isWhole = (network: Network) => network.elements.length <= MOST_ELEMENTS;

const boxOf = (item: Item, { id, position }: Part): Box => ({
  key: keyOf(item),
  width: Math.round(Math.max(84, 6.8 * Math.min(id.length, MOST_LETTERS) + 18)),
  position,
});

/** Of a network that is too large, the part nearest to `focus`, laid out afresh. */
export function jointsOf(network: Network, focus?: Item): Joints {
  const drawn = isWhole(network) ? network : unplaced(network);
  const nodes = (drawn.nodes as Part[]).map((node, index) => boxOf({ list: "nodes", index }, node));
  const keys = new Map(drawn.nodes.map(({ id }, index) => [id, nodes[index]?.key]));
  const boundaries = new Set(
    drawn.nodes.flatMap(({ id, pressure }) => (pressure == null ? [] : keys.get(id))),
  );
  let elements = elementsOf(drawn).map((element, index) => ({
    ...boxOf({ list: "elements", index }, element),
    from: keys.get(element.from),
    to: keys.get(element.to),
    tagged: false,
  }));
  const chamber = nodes.find(({ key }) => !boundaries.has(key)) ?? nodes[0];
  const start = focus ? keyOf(focus) : `${chamber?.key}`;
  const near = isWhole(network) ? undefined : nearest(elements, boundaries, start);
  if (near) elements = elements.filter(({ key }) => near.has(key));
  if (elements.length >= TAGS_FROM) {
    for (const [to, ending] of group(elements, ({ to }) => to)) {
      // The last keeps its line, which gives the boundary its place.
      if (boundaries.has(to) && ending.length > MOST_LINES) {
        for (const element of ending.slice(0, -1)) element.tagged = true;
      }
    }
  }
  return { nodes: nodes.filter(({ key }) => near?.has(key) ?? true), elements };
}

function nearest(elements: Link[], boundaries: Set<string | undefined>, start: string) {
  const joined = group(
    elements.flatMap((element) => [element.from, element.to].map((end) => ({ end, element }))),
    ({ end }) => end,
  );
  const first = elements.find(({ key }) => key === start);
  const reached = new Set(first ? [start, first.from, first.to] : [start]);
  // A set's loop also visits what is added on the way, so this spreads outwards.
  for (const key of reached) {
    if (boundaries.has(key) && key !== start) continue;
    for (const { element } of joined.get(key) ?? []) {
      if (reached.size >= MOST_ELEMENTS * 0.75) return reached;
      reached.add(element.key).add(element.from).add(element.to);
    }
  }
  return reached;
}

/** The elements between nodes that lie equally far from the sources, as a ladder's rungs do. */
function rungsOf({ nodes, elements }: Joints): Set<Link> {
  const leaving = group(elements, ({ from }) => from);
  const fed = new Set(elements.map(({ to }) => to));
  const depths = new Map<string | undefined, number>();
  for (const { key } of nodes) if (!fed.has(key)) depths.set(key, 0);
  for (const [key, depth] of depths) {
    for (const { to } of leaving.get(key) ?? []) if (!depths.has(to)) depths.set(to, depth + 1);
  }
  const isRung = ({ from, to }: Link) =>
    leaving.has(to) && depths.has(from) && depths.get(from) === depths.get(to);
  return new Set(elements.filter(isRung));
}

/** The nodes that have no place yet, and the elements between them but for the `rungs`. */
function inRanks({ nodes, elements }: Joints, rungs = new Set<Link>()): Map<string, Point> {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: "LR", nodesep: 2 * GAP, edgesep: 2 * GAP, ranksep: 64 });
  const loose = nodes.filter(({ position }) => !position);
  const onRails = new Set([...rungs].flatMap(({ from, to }) => [from, to]));
  for (const { from, to } of elements) if (onRails.has(from)) onRails.add(to);
  // The library stacks them from the bottom up.
  for (const { key, width } of loose.toReversed()) {
    graph.setNode(key, { width, height: onRails.has(key) ? RAIL_HEIGHT : BOX_HEIGHT });
  }
  for (const element of elements.toReversed()) {
    const { key, width, position, from = "", to = "", tagged } = element;
    // A hole that leaves a passage is put beside it afterwards, so that the passage runs straight.
    if (position || from === to || rungs.has(element) || (tagged && onRails.has(from))) continue;
    if (!graph.hasNode(from) || !graph.hasNode(to)) continue;
    if (tagged) graph.setNode(key, { width: 0, height: 0 });
    const label = { width, height: BOX_HEIGHT, labelpos: "c" };
    graph.setEdge(from, tagged ? key : to, label, key);
  }
  if (loose.length) layout(graph);
  // A tall tree would be a mere line in a wide window.
  const { width = 1, height = 1 } = graph.graph();
  const stretch =
    loose.length < TAGS_FROM ? 1 : Math.min(Math.max(height / width, 1), MOST_STRETCH);
  const centre = ({ x, y }: { x: number; y: number }) => onGrid({ x: stretch * x, y });
  return new Map([
    ...loose.map(({ key }) => [key, centre(graph.node(key))] as const),
    ...graph.edges().map((edge) => [`${edge.name}`, centre(graph.edge(edge))] as const),
  ]);
}

/** Passages with links between them are drawn side by side, if each link then joins neighbours. */
function arranged(joints: Joints): Map<string, Point> {
  const rungs = rungsOf(joints);
  if (!rungs.size || joints.nodes.some(({ position }) => position)) return inRanks(joints);
  const places = inRanks(joints, rungs);
  const isClear = ({ from = "", to = "" }: Link) => {
    const [[x, top] = [0, 0], [other, bottom] = [0, 0]] = [places.get(from), places.get(to)];
    const between = ([u, v]: Point) => u === x && (v - top) * (v - bottom) < 0;
    return x === other && ![...places.values()].some(between);
  };
  return [...rungs].every(isClear) ? places : inRanks(joints);
}

/** The centre of each box, by its key. */
export function layOut(joints: Joints): Map<string, Point> {
  const boxes = [...joints.nodes, ...joints.elements];
  const places = new Map(boxes.flatMap(({ key, position }) => (position ? [[key, position]] : [])));
  const [xs, ys] = [0, 1].map((axis) => [...places.values()].map((at) => at[axis] as number));
  const [left, top] = xs?.length && ys ? [Math.min(...xs), Math.max(...ys) + 8 * GRID] : [0, 0];
  for (const [key, [x, y]] of arranged(joints)) places.set(key, [left + x, top + y]);

  for (const { key, width, from = "", to = "", tagged } of joints.elements) {
    if (places.has(key)) continue;
    const start = places.get(from) ?? places.get(to) ?? [left, top];
    const end = (!tagged && from !== to && places.get(to)) || [start[0] + 232, start[1] - 132];
    const middle: Point = [
      Math.round((start[0] + end[0]) / 2),
      Math.round((start[1] + end[1]) / 2),
    ];
    places.set(key, freeSpot(middle, width, boxes, places));
  }
  return places;
}

/** The nearest place above or below `wanted` where a box covers no other. */
function freeSpot([x, y]: Point, width: number, boxes: Box[], places: Map<string, Point>): Point {
  const taken = boxes.flatMap((box) => {
    const at = places.get(box.key);
    return at && Math.abs(at[0] - x) < (width + box.width) / 2 + GAP / 2 ? at[1] : [];
  });
  for (let step = 0; ; step = step > 0 ? -step : GRID - step) {
    if (taken.every((other) => Math.abs(other - y - step) >= BOX_HEIGHT + GAP / 2))
      return [x, y + step];
  }
}

/** A place for a new node, as near to `wanted` as the others allow. */
export function roomAt(network: Network, wanted: Point): Point {
  const joints = jointsOf(network);
  return freeSpot(wanted, 84, [...joints.nodes, ...joints.elements], layOut(joints));
}

/** Writes each box's place into the network, so that no later edit shifts it. */
export function placed(network: Network, moved?: ReadonlyMap<string, Point>): Network {
  if (!isWhole(network)) return network;
  const places = new Map([...layOut(jointsOf(network)), ...(moved ?? [])]);
  const lists = { nodes: [...network.nodes], elements: [...network.elements] };
  for (const item of itemsOf(network)) {
    const [parts, position] = [lists[item.list] as Part[], places.get(keyOf(item))];
    const part = parts[item.index] as Part;
    if (position !== part.position) parts[item.index] = { ...part, position };
  }
  return { ...network, ...lists };
}
