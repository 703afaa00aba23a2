/** What can be done on the canvas. Each action first pins the layout, so that nothing jumps. */

import { editNetwork } from "../draft";
import { addParts, deleteParts } from "../editor/commands";
import { addElement, addNode, change, duplicate } from "../editor/edits";
import type { ElementTypes } from "../elementTypes";
import type { NodeKind } from "../properties";
import {
  type Item,
  type Network,
  type Part,
  type Point,
  partAt,
  unplaced,
  type View,
} from "../types";
import { GRID, isWhole, placed, roomAt } from "./layout";

export function actionsOn(view: View, types: ElementTypes) {
  const { network, selected } = view;
  const idOf = (item: Item) => (partAt(network, item) as Part).id;
  const add = (edit: (network: Network) => Network) =>
    addParts(view, (now) => placed(edit(placed(now))));
  const withNode = (now: Network, kind: NodeKind, at: Point) =>
    addNode(now, kind, isWhole(now) ? roomAt(now, at) : undefined);

  return {
    addNode: (kind: NodeKind, at: Point) => add((now) => withNode(now, kind, at)),

    /** From a node to another, or to a new chamber at a point. */
    join(from: Item, to: Item | Point, type: string) {
      editNetwork((before) => {
        const now = Array.isArray(to) ? withNode(placed(before), "chamber", to) : placed(before);
        const end = Array.isArray(to) ? `${now.nodes.at(-1)?.id}` : idOf(to);
        return placed(addElement(now, type, types, { from: idOf(from), to: end }));
      });
      view.onSelect([{ list: "elements", index: network.elements.length }]);
    },

    rewire: (element: Item, end: "from" | "to", node: Item) =>
      editNetwork((now) => change(placed(now), element, { [end]: idOf(node) })),

    move: (places: ReadonlyMap<string, Point>) => editNetwork((now) => placed(now, places)),

    layOut: () => editNetwork((now) => placed(unplaced(now))),

    remove: () => deleteParts({ ...view, network: placed(network) }, selected, types),

    /** Several go below the whole network, where there is room for them as they are arranged. */
    duplicate: () =>
      add((now) => {
        const height = (part?: Part) => part?.position?.[1] ?? 0;
        const bottom = Math.max(...([...now.nodes, ...now.elements] as Part[]).map(height));
        const top = Math.min(...selected.map((item) => height(partAt(now, item))));
        const below = selected.length > 1 ? bottom - top + 8 * GRID : 0;
        return duplicate(now, selected, types, below);
      }),
  };
}

export type Actions = ReturnType<typeof actionsOn>;
