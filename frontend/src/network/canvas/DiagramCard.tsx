import { ReactFlowProvider } from "@xyflow/react";
import { Maximize, Minimize } from "lucide-react";
import { type ReactNode, useContext, useMemo, useState } from "react";
import { ColourBar } from "../../charts/ColourBar";
import { FieldErrorsContext } from "../../forms/fieldErrors";
import { SelectField } from "../../forms/SelectField";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { useElementTypes } from "../elementTypes";
import { itemAt, type View } from "../types";
import { actionsOn } from "./actions";
import { Canvas, CENTRE } from "./Canvas";
import { colouringsOf } from "./colourings";
import { Finder } from "./Finder";
import { isWhole, MOST_ELEMENTS } from "./layout";
import { SidePanel } from "./SidePanel";
import { Toolbar } from "./Toolbar";
import { useFullScreen } from "./useFullScreen";
import "@xyflow/react/base.css";
import "./canvas.css";

const KEYS = {
  boundary: "Given pressure",
  chamber: "Chamber",
  element: "Element",
  choked: "Choked",
  reversed: "Reversed",
  shut: "Shut",
};

interface Props {
  view: View;
  /** The name of the load case that the solution is of, if any. */
  loadCase: string;
  /** Whether the network is the one on the bench, which can be changed. */
  editable?: boolean;
  /** Whether the solution is that of earlier inputs. */
  stale?: boolean;
  actions?: ReactNode;
}

export function DiagramCard({ view, loadCase, editable, stale, actions: more }: Props) {
  const { network, solution } = view;
  const types = useElementTypes();
  const [full, setFull] = useFullScreen();
  const [newType, setNewType] = useState([...types.keys()][0] ?? "");
  const [wanted, setWanted] = useState("");
  const colourings = useMemo(() => (solution ? colouringsOf(solution) : []), [solution]);
  const colouring = colourings.find(({ label }) => label === wanted) ?? colourings[0];
  const path = useContext(FieldErrorsContext)?.errors[0]?.field;
  const faulty = useMemo(() => itemAt(path), [path]);
  const actions = editable ? actionsOn(view, types) : undefined;

  return (
    <div className={`diagram${full ? " full" : ""}${stale ? " outdated" : ""}`}>
      <Card
        title="Diagram"
        help="workbench#the-diagram"
        actions={
          <>
            {more}
            <Finder {...view} />
            {colouring && (
              <SelectField
                label="Colour by"
                layout="bare"
                options={colourings.map(({ label }) => [label, label] as const)}
                value={colouring.label}
                onChange={setWanted}
              />
            )}
            <Button icon={full ? Minimize : Maximize} onClick={() => setFull(!full)}>
              {full ? "Leave full screen" : "Full screen"}
            </Button>
          </>
        }
      >
        <ReactFlowProvider nodeOrigin={CENTRE}>
          {actions && (
            <Toolbar {...{ actions, newType }} whole={isWhole(network)} onNewType={setNewType} />
          )}
          {!isWhole(network) && (
            <p className="muted">
              Past {MOST_ELEMENTS} elements, only the part around the selection is drawn. Click or
              find another name to move on.
            </p>
          )}
          <div className="drawing-board">
            <Canvas {...{ view, colouring, faulty, actions, newType, full }} />
            <SidePanel {...{ view, loadCase, actions, newType }} />
          </div>
        </ReactFlowProvider>
        <div className="row">
          <ul className="legend diagram-key grow">
            {Object.entries(KEYS).map(([name, label]) => (
              <li key={name}>
                <i className={name} /> {label}
              </li>
            ))}
          </ul>
          {colouring && <ColourBar {...colouring} />}
        </div>
      </Card>
    </div>
  );
}
