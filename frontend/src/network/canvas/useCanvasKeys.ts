import { useReactFlow } from "@xyflow/react";
import type { KeyboardEvent } from "react";
import { type Item, itemAt, keyOf, type Point, type View } from "../types";
import type { Actions } from "./actions";
import { GRID } from "./layout";

export const FITTING = { padding: { x: "32px", y: "48px" }, maxZoom: 1.15 } as const;
const ARROWS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The box that lies nearest in a direction, where a step aside counts double. */
function neighbour(places: Map<string, Point>, [x, y]: Point, [dx, dy]: Point) {
  let best = { key: "", cost: Number.POSITIVE_INFINITY };
  for (const [key, [u, v]] of places) {
    const [ahead, aside] = [(u - x) * dx + (v - y) * dy, Math.abs((u - x) * dy + (v - y) * dx)];
    if (ahead > 0 && ahead + 2 * aside < best.cost) best = { key, cost: ahead + 2 * aside };
  }
  return itemAt(best.key);
}

/** The canvas is one stop of the Tab key, however many boxes it has. */
export function useCanvasKeys(view: View, places: Map<string, Point>, actions?: Actions) {
  const flow = useReactFlow();
  const { selected, onSelect } = view;

  function go(arrow: Point) {
    const here = selected[0] && places.get(keyOf(selected[0]));
    const next = here ? neighbour(places, here, arrow) : itemAt([...places.keys()][0]);
    if (next) onSelect([next]);
  }

  function push([dx, dy]: Point) {
    const moved = selected.map(keyOf).map((key): [string, Point] => {
      const [x = 0, y = 0] = places.get(key) ?? [];
      return [key, [x + GRID * dx, y + GRID * dy]];
    });
    if (moved.length) actions?.move(new Map(moved));
  }

  return (event: KeyboardEvent) => {
    if (event.target !== event.currentTarget || event.altKey) return;
    const arrow = ARROWS[event.key];
    const commands: Record<string, (() => unknown) | undefined> =
      event.ctrlKey || event.metaKey
        ? {
            a: () => onSelect([...places.keys()].map((key) => itemAt(key) as Item)),
            d: selected.length ? actions?.duplicate : undefined,
          }
        : {
            "+": flow.zoomIn,
            "=": flow.zoomIn,
            "-": flow.zoomOut,
            0: () => flow.fitView(FITTING),
            Escape: () => onSelect([]),
            Enter: () => document.querySelector<HTMLElement>(".side-panel input")?.focus(),
            Delete: actions?.remove,
            Backspace: actions?.remove,
            ...(arrow && { [event.key]: () => (event.shiftKey ? push(arrow) : go(arrow)) }),
          };
    const command = commands[event.key];
    if (!command) return;
    event.preventDefault();
    command();
  };
}
