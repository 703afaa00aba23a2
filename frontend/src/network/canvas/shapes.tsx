import {
  type EdgeProps,
  Handle,
  type InternalNode,
  type NodeProps,
  Position,
  useInternalNode,
} from "@xyflow/react";
import { memo } from "react";
import type { Box, Line } from "./scene";

const BoxShape = memo(function BoxShape({ type, data, isConnectable }: NodeProps<Box>) {
  const { name, kind, figure, state, tag, colours } = data;
  const ofElement = type === "elements";
  return (
    <>
      <div className="box" style={colours} title={`${kind} ${name}`} data-name={name}>
        <span>{name}</span>
        <strong>{figure}</strong>
      </div>
      {state && <em>{state}</em>}
      {ofElement && <small>{tag ?? kind}</small>}
      <Handle
        type="target"
        position={Position.Left}
        title="Drag to the node that it comes from"
        isConnectable={isConnectable && ofElement}
      />
      <Handle
        type="source"
        position={Position.Right}
        title={ofElement ? "Drag to the node that it leads to" : "Drag to add an element"}
        isConnectable={isConnectable}
      />
    </>
  );
});

const centre = ({ position: { x, y } }: InternalNode) => `${x} ${y}`;

/** A curve between the sides that face each other, with an arrow the way that the gas flows. */
const LineShape = memo(function LineShape({ source, target, data }: EdgeProps<Line>) {
  const [a, b] = [useInternalNode(source), useInternalNode(target)];
  if (!a || !b || !data) return null;
  const [dx, dy] = [b.position.x - a.position.x, b.position.y - a.position.y];
  const level = Math.abs(dx) > ((a.width ?? 0) + (b.width ?? 0)) / 2;
  const side = ({ position: { x, y }, width = 0, height = 0 }: InternalNode, sign: number) =>
    level
      ? ([x + (sign * Math.sign(dx) * width) / 2, y] as const)
      : ([x, y + (sign * Math.sign(dy) * height) / 2] as const);
  const [[x1, y1], [x2, y2]] = [side(a, 1), side(b, -1)];
  const [x, y] = [(x1 + x2) / 2, (y1 + y2) / 2];
  const bends = level ? `${x} ${y1} ${x} ${y2}` : `${x1} ${y} ${x2} ${y}`;
  const heading = level ? Math.atan2(2 * (y2 - y1), x2 - x1) : Math.atan2(y2 - y1, 2 * (x2 - x1));
  const angle = (heading * 180) / Math.PI + (data.backwards ? 180 : 0);
  return (
    <>
      <path
        className="line"
        d={`M${centre(a)}L${x1} ${y1}C${bends} ${x2} ${y2}L${centre(b)}`}
        strokeWidth={data.width}
      />
      <path
        className="arrow"
        d="M-4 -4L5 0 -4 4z"
        transform={`translate(${x} ${y}) rotate(${angle}) scale(${0.8 + data.width / 7})`}
      />
    </>
  );
});

export const BOX_SHAPES = { nodes: BoxShape, elements: BoxShape };
export const LINE_SHAPES = { line: LineShape };
