import { Plus } from "lucide-react";
import { useState } from "react";
import { Segmented } from "../../forms/Segmented";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { useElementTypes } from "../elementTypes";
import { elementsOf, type View } from "../types";
import { CasesTable } from "./CasesTable";
import { addParts } from "./commands";
import { addElement, addNode } from "./edits";
import { GasFields } from "./GasFields";
import { PartsTable } from "./PartsTable";

interface Props {
  view: View;
  /** "nodes", "cases", "gas", or a type of element. */
  tab: string;
  onTab: (tab: string) => void;
}

/** A table for the nodes, one for each type of element, whose columns differ, and the rest. */
export function Tables({ view, tab: chosen, onTab }: Props) {
  const { network, selected } = view;
  const types = useElementTypes();
  const [filter, setFilter] = useState({ text: "", selected });
  // A new selection must not be hidden by an old filter.
  const text = filter.selected === selected ? filter.text : "";

  const tabs: (readonly [string, string])[] = [
    ["nodes", `Nodes (${network.nodes.length})`],
    ...[...types.values()].flatMap(({ type, plural }) => {
      const { length } = elementsOf(network).filter((each) => each.type === type);
      return length ? [[type, `${plural} (${length})`] as const] : [];
    }),
    ["cases", `Load cases (${network.cases?.length ?? 0})`],
    ["gas", "Gas"],
  ];
  const tab = tabs.some(([each]) => each === chosen) ? chosen : "nodes";
  const type = types.get(tab);
  const ofParts = type !== undefined || tab === "nodes";

  return (
    <Card
      title="Tables"
      help="workbench#tables"
      actions={
        ofParts && (
          <>
            {network.nodes.length + network.elements.length > 20 && (
              <input
                className="input"
                type="search"
                aria-label="Filter the table by name"
                placeholder="Filter by name"
                value={text}
                onChange={(event) => setFilter({ text: event.target.value, selected })}
              />
            )}
            <Button
              small
              icon={Plus}
              onClick={() =>
                addParts(view, (now) =>
                  type ? addElement(now, type.type, types) : addNode(now, "chamber"),
                )
              }
            >
              Add a row
            </Button>
          </>
        )
      }
    >
      <div className="editor-tabs">
        <Segmented label="Table" options={tabs} value={tab} onChange={onTab} />
      </div>
      {ofParts && <PartsTable key={tab} view={view} type={type} filter={text.trim()} />}
      {tab === "cases" && <CasesTable network={network} />}
      {tab === "gas" && <GasFields gas={network.gas} />}
    </Card>
  );
}
