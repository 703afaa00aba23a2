import { useReactFlow } from "@xyflow/react";
import { Plus, Redo2, Network as Tree, Undo2 } from "lucide-react";
import { useEffect } from "react";
import { SelectField } from "../../forms/SelectField";
import { Button } from "../../ui/Button";
import { redo, undo, useHistory } from "../draft";
import { useElementTypes } from "../elementTypes";
import { NODE_KINDS, type NodeKind } from "../properties";
import type { Actions } from "./actions";
import { NEW_NODE } from "./Canvas";
import { onGrid } from "./layout";
import { FITTING } from "./useCanvasKeys";

interface Props {
  actions: Actions;
  /** Whether the whole network is drawn, and so can be arranged. */
  whole: boolean;
  newType: string;
  onNewType: (type: string) => void;
}

function onHistoryKey(event: KeyboardEvent) {
  const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
  // Text that has not reached the network has the browser's own history.
  const apart = (event.target as Element).closest("dialog, [type=search], [data-typing]");
  if (apart || (key !== "z" && key !== "y")) return;
  event.preventDefault();
  (key === "y" || event.shiftKey ? redo : undo)();
}

export function Toolbar({ actions, whole, newType, onNewType }: Props) {
  const [types, flow] = [useElementTypes(), useReactFlow()];
  const { past, future } = useHistory();
  useEffect(() => {
    addEventListener("keydown", onHistoryKey);
    return () => removeEventListener("keydown", onHistoryKey);
  }, []);

  function addInView(kind: NodeKind) {
    const {
      left = 0,
      top = 0,
      width = 0,
      height = 0,
    } = document.querySelector(".canvas")?.getBoundingClientRect() ?? {};
    const wanted = flow.screenToFlowPosition({ x: left + width / 2, y: top + 0.7 * height });
    actions.addNode(kind, onGrid(wanted));
  }

  return (
    <div className="row toolbar">
      {(["supply", "chamber", "exit"] as const).map((kind) => (
        <Button
          key={kind}
          icon={Plus}
          aria-label={`Add ${kind === "exit" ? "an" : "a"} ${kind}`}
          title="Press, or drag on to the diagram"
          draggable
          onDragStart={(event) => event.dataTransfer.setData(NEW_NODE, kind)}
          onClick={() => addInView(kind)}
        >
          {NODE_KINDS[kind]}
        </Button>
      ))}
      <SelectField
        label="Join nodes with"
        options={[...types.values()].map(({ type, title }) => [type, title] as const)}
        value={newType}
        onChange={onNewType}
      />
      <span className="grow" />
      <Button
        icon={Undo2}
        aria-label="Undo the last step"
        title="Undo (Ctrl+Z)"
        disabled={!past.length}
        onClick={undo}
      />
      <Button
        icon={Redo2}
        aria-label="Redo"
        title="Redo (Ctrl+Y)"
        disabled={!future.length}
        onClick={redo}
      />
      <Button
        icon={Tree}
        title="Arrange everything from left to right"
        disabled={!whole}
        onClick={() => {
          actions.layOut();
          flow.fitView(FITTING);
        }}
      >
        Lay out
      </Button>
    </div>
  );
}
