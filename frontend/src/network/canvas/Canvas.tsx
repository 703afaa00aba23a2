import {
  Background,
  ConnectionLineType,
  MiniMap,
  type OnConnectEnd,
  type OnNodesChange,
  Panel,
  ReactFlow,
  useReactFlow,
  useViewportStore,
} from "@xyflow/react";
import { Scan, ZoomIn, ZoomOut } from "lucide-react";
import { type DragEvent, useEffect, useMemo, useRef, useState } from "react";
import { Button } from "../../ui/Button";
import { useUnits } from "../../units/useUnits";
import { useElementTypes } from "../elementTypes";
import type { NodeKind } from "../properties";
import { type Item, itemAt, keyOf, type Point, type View } from "../types";
import type { Actions } from "./actions";
import type { Colouring } from "./colourings";
import { GRID, isWhole, jointsOf, layOut, onGrid } from "./layout";
import { type Box, sceneOf } from "./scene";
import { BOX_SHAPES, LINE_SHAPES } from "./shapes";
import { FITTING, useCanvasKeys } from "./useCanvasKeys";

/** The type of the data with which a new node is dragged in. */
export const NEW_NODE = "application/x-nozzle-node";
/** Below this zoom the names cannot be read, and the network's shape is shown in their place. */
const LEGIBLE = 0.42;
const COMFORTABLE = 0.9;
const MAP_FROM = 40;
const SNAP: Point = [GRID, GRID];
export const CENTRE: Point = [0.5, 0.5];

interface Props {
  view: View;
  colouring?: Colouring;
  faulty?: Item;
  /** Without them, it cannot be changed. */
  actions?: Actions;
  /** The type of the elements that are drawn. */
  newType: string;
  /** Whether the wheel zooms by itself, there being no page to scroll. */
  full: boolean;
}

export function Canvas({ view, colouring, faulty, actions, newType, full }: Props) {
  const { network, solution, selected, onSelect } = view;
  const [types, units, flow] = [useElementTypes(), useUnits(), useReactFlow()];
  const frame = useRef<HTMLDivElement>(null);

  // As text, so that typing a number, which leaves the joints alone, does not lay it out again.
  const focus = useLastSelected(selected);
  const text = useMemo(() => JSON.stringify(jointsOf(network, focus)), [network, focus]);
  const joints = useMemo(() => JSON.parse(text), [text]);
  const places = useMemo(() => layOut(joints), [joints]);
  const { boxes, lines } = useMemo(
    () => sceneOf({ network, solution, selected, joints, places, colouring, faulty }, types, units),
    [network, solution, selected, joints, places, colouring, faulty, types, units],
  );

  // A drag reaches the network when it ends, as one step of the history.
  const [dragged, setDragged] = useState<ReadonlyMap<string, Box["position"]>>(new Map());
  const picked = useRef(selected);
  const onNodesChange: OnNodesChange<Box> = (changes) => {
    const chosen = new Set(selected.map(keyOf));
    const moved = new Map<string, Box["position"]>();
    for (const change of changes) {
      if (change.type === "select") chosen[change.selected ? "add" : "delete"](change.id);
      if (change.type === "position" && change.position) moved.set(change.id, change.position);
    }
    if (moved.size) setDragged(moved);
    if (changes.toArray().some(({ type }) => type === "select")) {
      picked.current = [...chosen].map((key) => itemAt(key) as Item);
      onSelect(picked.current);
    }
  };
  function onDragStop(_: unknown, __: Box, moved: Box[]) {
    actions?.move(new Map(moved.map(({ id, position }) => [id, onGrid(position)])));
    setDragged(new Map());
  }

  const pointAt = (x: number, y: number) => onGrid(flow.screenToFlowPosition({ x, y }));

  const onConnectEnd: OnConnectEnd = (event, { fromNode, fromHandle }) => {
    const { clientX, clientY } =
      "changedTouches" in event ? (event.changedTouches[0] as Touch) : event;
    const under = document.elementFromPoint(clientX, clientY);
    const from = itemAt(fromNode?.id);
    const key = under?.closest<HTMLElement>(".react-flow__node")?.dataset.id;
    const to = itemAt(key);
    if (!from || key === fromNode?.id || to?.list === "elements") return;
    if (from.list === "elements") {
      if (to) actions?.rewire(from, fromHandle?.type === "target" ? "from" : "to", to);
    } else if (frame.current?.contains(under)) {
      actions?.join(from, to ?? pointAt(clientX, clientY), newType);
    }
  };

  function onDrop(event: DragEvent) {
    event.preventDefault();
    const kind = event.dataTransfer.getData(NEW_NODE) as NodeKind;
    if (kind) actions?.addNode(kind, pointAt(event.clientX, event.clientY));
  }

  function bringIntoView(key: string) {
    const [at, bounds] = [places.get(key), frame.current?.getBoundingClientRect()];
    if (!at || !bounds) return;
    const { x, y } = flow.flowToScreenPosition({ x: at[0], y: at[1] });
    const { left, right, top, bottom } = bounds;
    const inSight = x > left + 30 && x < right - 30 && y > top + 15 && y < bottom - 15;
    const zoom = flow.getZoom() < LEGIBLE ? COMFORTABLE : flow.getZoom();
    if (!inSight || zoom !== flow.getZoom()) flow.setCenter(...at, { zoom });
  }
  const followed = isWhole(network) ? selected : places;
  // biome-ignore lint/correctness/useExhaustiveDependencies: panning must not bring it back
  useEffect(() => {
    const byPointer = selected === picked.current && isWhole(network);
    if (selected[0] && !byPointer) bringIntoView(keyOf(selected[0]));
  }, [selected, followed]);

  const width = useViewportStore((viewport) => viewport.width);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new size, as in full screen, is filled
  useEffect(() => {
    if (!selected[0] || boxes.length < MAP_FROM) flow.fitView(FITTING);
  }, [width]);

  const [distant, setDistant] = useState(false);
  function onViewportChange({ zoom }: { zoom: number }) {
    setDistant(zoom < LEGIBLE);
    frame.current?.style.setProperty("--zoom", zoom < LEGIBLE ? zoom.toFixed(2) : "1");
  }

  return (
    <ReactFlow
      ref={frame}
      className={distant ? "canvas distant" : "canvas"}
      aria-label="Diagram of the network. The arrow keys select a box, and Enter goes to its fields."
      tabIndex={0}
      onKeyDown={useCanvasKeys(view, places, actions)}
      onPointerDownCapture={() => frame.current?.focus({ preventScroll: true })}
      onDragOver={(event) => event.dataTransfer.types.includes(NEW_NODE) && event.preventDefault()}
      onDrop={onDrop}
      nodes={boxes.map((box) =>
        dragged.has(box.id) ? { ...box, position: dragged.get(box.id) as Box["position"] } : box,
      )}
      edges={lines}
      nodeTypes={BOX_SHAPES}
      edgeTypes={LINE_SHAPES}
      nodeOrigin={CENTRE}
      fitView
      fitViewOptions={FITTING}
      minZoom={0.03}
      forceColorMode="light"
      zoomOnScroll={full}
      preventScrolling={full}
      zoomOnDoubleClick={false}
      nodesDraggable={actions !== undefined && isWhole(network)}
      nodesConnectable={actions !== undefined}
      nodeDragThreshold={3}
      snapToGrid
      snapGrid={SNAP}
      elevateNodesOnSelect={false}
      connectOnClick={false}
      connectionRadius={0}
      connectionLineType={ConnectionLineType.Straight}
      nodesFocusable={false}
      edgesFocusable={false}
      disableKeyboardA11y
      deleteKeyCode={null}
      panActivationKeyCode={null}
      onNodeClick={(_, { id }) => distant && bringIntoView(id)}
      onEdgeClick={(_, { id }) =>
        onSelect([itemAt(id) as Item].map(({ list, index }) => ({ list, index })))
      }
      onNodeDragStop={onDragStop}
      {...{ onNodesChange, onConnectEnd, onViewportChange }}
    >
      {actions && !distant && <Background gap={20} color="#c9d1dc" />}
      {boxes.length >= MAP_FROM && !distant && (
        <MiniMap pannable style={{ width: 170, height: 100 }} ariaLabel="The whole network" />
      )}
      <Panel position="top-left" className="row">
        <Button small icon={ZoomIn} aria-label="Zoom in" onClick={() => flow.zoomIn()} />
        <Button small icon={ZoomOut} aria-label="Zoom out" onClick={() => flow.zoomOut()} />
        <Button small icon={Scan} onClick={() => flow.fitView(FITTING)}>
          Show all
        </Button>
      </Panel>
    </ReactFlow>
  );
}

/** Clearing the selection must not move a large network's view to another part of it. */
function useLastSelected([first]: View["selected"]) {
  const [last, setLast] = useState(first);
  if (first && first !== last) setLast(first);
  return first ?? last;
}
