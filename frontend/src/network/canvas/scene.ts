/** A network as React Flow's boxes and lines. Each element is a box, with a line to each node. */

import type { Edge, Node as FlowNode } from "@xyflow/react";
import { colourAt, inkOn } from "../../charts/colours";
import type { Units } from "../../units/useUnits";
import type { ElementTypes } from "../elementTypes";
import { kindOf, NODE_KINDS } from "../properties";
import { stateOf } from "../results/readings";
import {
  type Element,
  entry,
  type Item,
  itemAt,
  keyOf,
  type Part,
  type Point,
  partAt,
  type View,
} from "../types";
import type { Colouring } from "./colourings";
import { BOX_HEIGHT, type Joints } from "./layout";

export type Box = FlowNode<{
  name: string;
  kind: string;
  figure: string;
  /** Words over it, such as "choked". */
  state?: string;
  tag?: string;
  colours?: { background: string; color: string };
}>;

export type Line = Edge<{ width: number; backwards?: boolean }>;

interface Drawn extends Omit<View, "onSelect"> {
  joints: Joints;
  places: Map<string, Point>;
  colouring?: Colouring;
  /** The part that an error is about. */
  faulty?: Item;
}

export function sceneOf(drawn: Drawn, types: ElementTypes, units: Units) {
  const { network, solution, joints, places, colouring, faulty } = drawn;
  const selected = new Set(drawn.selected.map(keyOf));
  const flows = Object.values(solution?.elements ?? {}).map((each) => Math.abs(each.mass_flow));
  const largest = flows.reduce((a, b) => Math.max(a, b), 1e-30);
  const partOf = (key: string) => partAt(network, itemAt(key) as Item) as Part;

  function box({ key, width }: Joints["nodes"][number], classes: string, data: Box["data"]): Box {
    const [x = 0, y = 0] = places.get(key) ?? [];
    const size = { width, height: BOX_HEIGHT };
    const value = key.startsWith(`${colouring?.list}`)
      ? colouring?.values.get(data.name)
      : undefined;
    const shown = { ...data };
    if (colouring && value !== undefined) {
      const background = colourAt(colouring.scale, value, colouring.low, colouring.high);
      shown.colours = { background, color: inkOn(background) };
      shown.figure = units.format(value, colouring.quantity);
    }
    const className = faulty && keyOf(faulty) === key ? `${classes} faulty` : classes;
    const type = itemAt(key)?.list;
    return {
      id: key,
      type,
      position: { x, y },
      ...size,
      measured: size,
      className,
      selected: selected.has(key),
      data: shown,
    };
  }

  const boxes = joints.nodes.map((each) => {
    const node = partOf(each.key);
    const found = entry(solution?.nodes, node.id);
    const quantity = colouring?.quantity === "temperature" ? "temperature" : "pressure";
    const value = (found ?? node)[quantity] as number | undefined;
    const ingests = (entry(solution?.exits, node.id)?.backflow_margin ?? 0) < 0;
    const kind = NODE_KINDS[kindOf(node)];
    return box(
      each,
      `${node.pressure == null ? "chamber" : "boundary"}${ingests ? " ingesting" : ""}`,
      {
        name: node.id,
        kind,
        figure: Number.isFinite(value) ? units.format(value, quantity) : kind,
        state: ingests ? "gas flows in" : undefined,
      },
    );
  });

  const lines: Line[] = [];
  for (const each of joints.elements) {
    const element = partOf(each.key) as Element;
    const found = entry(solution?.elements, element.id);
    const state = found ? stateOf(found) : element.shut ? "shut" : "";
    const classes = state.replaceAll(",", "");
    const kind = types.get(element.type)?.title ?? element.type;
    const flow = found && Math.abs(found.mass_flow);
    const figure = units.format(flow, "massFlow", 3);
    const tag = each.tagged ? `${found?.reversed ? "←" : "→"} ${element.to}` : undefined;
    boxes.push(box(each, `element ${classes}`, { name: element.id, kind, figure, state, tag }));

    const data = { width: 1.3 + 4 * Math.sqrt((flow ?? 0) / largest), backwards: found?.reversed };
    const line = (end: string, source: string, target: string) =>
      lines.push({
        id: `${each.key}.${end}`,
        type: "line",
        source,
        target,
        className: classes,
        data,
        domAttributes: { "aria-hidden": true },
      });
    if (each.from) line("from", each.from, each.key);
    const hidden = each.tagged && !selected.has(each.key) && !selected.has(`${each.to}`);
    if (each.to && !hidden) line("to", each.key, each.to);
  }
  return { boxes, lines };
}
