import { memo } from "react";
import { colourAt, VIRIDIS } from "../../charts/colours";
import { useUnits } from "../../units/useUnits";
import { ELEMENT_TYPES } from "../elementTable";
import { stateOf } from "../results/states";
import { elementsOf, entry, type Item, isItem, type Network, type Solution } from "../types";
import { LABEL_HEIGHT, type Layout, MOST_LETTERS, NODE_HEIGHT, type Point } from "./layout";

export type Colouring = "pressure" | "temperature";

interface Props {
  layout: Layout;
  network: Network;
  solution?: Solution;
  colouring: Colouring;
  selected: Item | null;
  onSelect: (item: Item) => void;
}

export function rangeOf(solution: Solution, colouring: Colouring): [number, number] {
  const values = Object.values(solution.nodes).map((node) => node[colouring]);
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

const short = (id: string) => (id.length > MOST_LETTERS ? `${id.slice(0, MOST_LETTERS - 1)}…` : id);

/** A curve that is level at each point, so that it meets boxes and labels squarely. */
function curve(points: Point[]): string {
  return points
    .map(({ x, y }, i) => {
      const before = points[i - 1];
      if (!before) return `M${x} ${y}`;
      const middle = (before.x + x) / 2;
      return `C${middle} ${before.y} ${middle} ${y} ${x} ${y}`;
    })
    .join("");
}

/** The boxes and lines. Panning does not redraw them. */
export const Drawing = memo(function Drawing(props: Props) {
  const { layout, network, solution, colouring, selected, onSelect } = props;
  const units = useUnits();
  const range = solution && rangeOf(solution, colouring);
  const flows = Object.values(solution?.elements ?? {}).map((each) => Math.abs(each.mass_flow));
  const largest = flows.reduce((a, b) => Math.max(a, b), 1e-30);
  const item = (list: Item["list"], index: number, id: string, classes: string) => ({
    className: `${classes}${isItem(selected, list, index) ? " selected" : ""}`,
    "data-id": id,
    onClick: () => onSelect({ list, index }),
  });
  const links = layout.elements.flatMap((box) => {
    const element = elementsOf(network)[box.index];
    const state = element && entry(solution?.elements, element.id);
    const flags = state ? stateOf(state) : "";
    return element ? { box, element, state, flags, classes: flags.replace(",", "") } : [];
  });

  return (
    <>
      {links.map(({ box, element, state, classes }) => (
        <path
          key={box.index}
          {...item("elements", box.index, element.id, `line ${classes}`)}
          d={curve(box.route)}
          strokeWidth={1.2 + 4 * Math.sqrt(Math.abs(state?.mass_flow ?? 0) / largest)}
        />
      ))}
      {links.map(({ box, element, state, flags, classes }) => {
        const [first, last] = [box.route[0], box.route.at(-1)];
        const rightwards = (last?.x ?? 0) >= (first?.x ?? 0) !== Boolean(state?.reversed);
        const [half, tip] = [box.width / 2 - 4, rightwards ? 1 : -1];
        const rise = LABEL_HEIGHT / 2;
        return (
          <g
            key={box.index}
            {...item("elements", box.index, element.id, `element ${classes}`)}
            transform={`translate(${box.x} ${box.y})`}
          >
            <title>{`${ELEMENT_TYPES[element.type].label} ${element.id} ${flags}`}</title>
            <path
              d={`M${-half} ${-rise}H${half}l9 ${rise} -9 ${rise}H${-half}z`}
              transform={`scale(${tip} 1)`}
            />
            <text y={-2}>{short(element.id)}</text>
            <text y={10} className="value">
              {units.format(state && Math.abs(state.mass_flow), "massFlow", 3)}
            </text>
            {flags && (
              <text y={-rise - 2} className="flag">
                {flags}
              </text>
            )}
          </g>
        );
      })}
      {layout.nodes.map(({ index, x, y, width }) => {
        const node = network.nodes[index];
        if (!node) return null;
        const value = entry(solution?.nodes, node.id)?.[colouring];
        const known = range && value !== undefined;
        const dark = known && range[1] > range[0] && value < 0.55 * range[0] + 0.45 * range[1];
        const boundary = node.pressure != null;
        return (
          <g
            key={`${index} ${x} ${y}`}
            {...item("nodes", index, node.id, `node${boundary ? " boundary" : ""}`)}
            transform={`translate(${x} ${y})`}
            fill={dark ? "white" : "black"}
          >
            <title>{node.id}</title>
            <rect
              x={-width / 2}
              y={-NODE_HEIGHT / 2}
              width={width}
              height={NODE_HEIGHT}
              rx={boundary ? 2 : 14}
              fill={known ? colourAt(VIRIDIS, value, ...range) : "#e9edf2"}
            />
            <text y={-3}>{short(node.id)}</text>
            <text y={11} className="value">
              {units.format(value ?? node[colouring], colouring)}
            </text>
          </g>
        );
      })}
    </>
  );
});
