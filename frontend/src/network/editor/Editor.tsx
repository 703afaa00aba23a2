import { Plus } from "lucide-react";
import { useContext, useState } from "react";
import { FieldErrorsContext } from "../../forms/fieldErrors";
import { Segmented } from "../../forms/Segmented";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Menu } from "../../ui/Menu";
import { editNetwork } from "../draft";
import { ELEMENT_TYPES, TYPES } from "../elementTable";
import { type ElementType, elementsOf, type Item, type Network, type Solution } from "../types";
import { EditTable } from "./EditTable";
import { ElementCells, elementHeaders } from "./ElementCells";
import { addElement, addNode } from "./edits";
import { GasFields } from "./GasFields";
import { NODE_HEADERS, NodeCells } from "./NodeCells";
import { placeOf } from "./Problem";

type Tab = "nodes" | "gas" | ElementType;

const ABOUT_NODES =
  "A supply or an exit has a given pressure, and the temperature of gas that would enter there. " +
  "A chamber’s pressure and temperature are found.";

interface Props {
  network: Network;
  solution?: Solution;
  selected: Item | null;
  onSelect: (item: Item) => void;
}

/** A table for the nodes, and one for each type of element, whose columns differ. */
export function Editor({ network, solution, selected, onSelect }: Props) {
  const elements = elementsOf(network);
  const [chosen, setChosen] = useState<Tab>("nodes");
  const [filter, setFilter] = useState("");
  const [followed, setFollowed] = useState(selected);
  if (selected !== followed) {
    setFollowed(selected);
    setFilter("");
    if (selected?.list === "nodes") setChosen("nodes");
    else if (selected) setChosen(elements[selected.index]?.type ?? "nodes");
  }

  const counts = TYPES.map((type) => elements.filter((each) => each.type === type).length);
  const tabs: (readonly [Tab, string])[] = [
    ["nodes", `Nodes (${network.nodes.length})`],
    ...TYPES.flatMap((type, i) =>
      counts[i] ? [[type, `${ELEMENT_TYPES[type].plural} (${counts[i]})`] as const] : [],
    ),
    ["gas", "Gas"],
  ];
  const tab = tabs.some(([each]) => each === chosen) ? chosen : "nodes";
  const fits = (...ids: string[]) =>
    ids.some((id) => id.toLowerCase().includes(filter.trim().toLowerCase()));
  const place = placeOf(useContext(FieldErrorsContext)?.errors[0]?.field);
  const faulty = (list: Item["list"]) =>
    place?.list === list && !place.field ? place.index : undefined;

  return (
    <Card
      title="Nodes and elements"
      actions={
        <>
          {network.nodes.length + elements.length > 20 && (
            <input
              className="input"
              type="search"
              aria-label="Filter the table by name"
              placeholder="Filter by name"
              value={filter}
              onChange={(event) => setFilter(event.target.value)}
            />
          )}
          <Button
            icon={Plus}
            onClick={() => {
              editNetwork(addNode);
              onSelect({ list: "nodes", index: network.nodes.length });
            }}
          >
            Add node
          </Button>
          <Menu
            label="Add element"
            icon={Plus}
            items={TYPES.map((type) => ({
              label: ELEMENT_TYPES[type].label,
              onSelect() {
                editNetwork((now) => addElement(now, type));
                onSelect({ list: "elements", index: elements.length });
              },
            }))}
          />
        </>
      }
    >
      <div className="editor-tabs">
        <Segmented label="Table" options={tabs} value={tab} onChange={setChosen} />
      </div>
      {tab === "gas" ? (
        <GasFields gas={network.gas} />
      ) : tab === "nodes" ? (
        <>
          <p className="muted">{ABOUT_NODES}</p>
          <EditTable
            label="Nodes"
            list="nodes"
            headers={NODE_HEADERS}
            indices={network.nodes.flatMap(({ id }, index) => (fits(id) ? index : []))}
            cells={(index) => <NodeCells {...{ network, index, solution }} />}
            selected={selected}
            faulty={faulty("nodes")}
          />
        </>
      ) : (
        <>
          <p className="muted">{ELEMENT_TYPES[tab].about}</p>
          <EditTable
            key={tab}
            label={ELEMENT_TYPES[tab].plural}
            list="elements"
            headers={elementHeaders(tab)}
            indices={elements.flatMap(({ id, type, from, to }, index) =>
              type === tab && fits(id, from, to) ? index : [],
            )}
            cells={(index) => <ElementCells {...{ network, index, solution }} />}
            selected={selected}
            faulty={faulty("elements")}
          />
        </>
      )}
    </Card>
  );
}
