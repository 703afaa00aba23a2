import { groups } from "d3-array";
import { ArrowLeftRight, Copy, Trash2 } from "lucide-react";
import { useState } from "react";
import { GroupError } from "../../forms/GroupError";
import { SelectField } from "../../forms/SelectField";
import { Button } from "../../ui/Button";
import { Facts } from "../../ui/Facts";
import { Section } from "../../ui/Section";
import { count } from "../../units/format";
import { useUnits } from "../../units/useUnits";
import { editNetwork } from "../draft";
import { change } from "../editor/edits";
import { PropertyField } from "../editor/PropertyField";
import { type Property, useElementTypes } from "../elementTypes";
import { isSet, kindOf, NODE_KINDS, propertiesOf, valueIn } from "../properties";
import { Found, InBrief } from "../results/Found";
import { type Item, itemAt, keyOf, type Part, partAt, type View } from "../types";
import type { Actions } from "./actions";

interface Props {
  view: View;
  loadCase: string;
  /** Without them, the inputs are shown and cannot be changed. */
  actions?: Actions;
  newType: string;
}

/** The selection's inputs and results. */
export function SidePanel({ view, loadCase, actions, newType }: Props) {
  const { network, solution, selected } = view;
  const types = useElementTypes();
  const item = selected.length === 1 ? selected[0] : undefined;
  const part = item && partAt(network, item);
  const kind =
    part && (item.list === "nodes" ? NODE_KINDS[kindOf(part)] : types.get(`${part.type}`)?.title);
  return (
    <aside className="side-panel" aria-label="Selection">
      <header>
        <div aria-live="polite">
          <h3>
            {part ? (
              <>
                {part.id} <span className="muted">{kind}</span>
              </>
            ) : selected.length ? (
              `${count(selected.length, "part")} selected`
            ) : (
              "Nothing is selected"
            )}
          </h3>
          {part && (
            <p className="muted">
              {solution ? (
                <InBrief solution={solution} list={item.list} id={part.id} />
              ) : (
                "Not solved"
              )}
            </p>
          )}
        </div>
        {actions && selected.length > 0 && (
          <>
            <Button
              variant="quiet"
              icon={Copy}
              title="Duplicate (Ctrl+D)"
              aria-label="Duplicate the selection"
              onClick={actions.duplicate}
            />
            <Button
              variant="quiet"
              icon={Trash2}
              title="Delete"
              aria-label="Delete the selection"
              onClick={actions.remove}
            />
          </>
        )}
      </header>
      {item && part ? (
        <div key={keyOf(item)} className="stack tight" tabIndex={actions ? undefined : 0}>
          {loadCase && (
            <p className="muted">The inputs are as drawn. The results are in “{loadCase}”.</p>
          )}
          {actions ? <Fields view={view} item={item} /> : <Given item={item} part={part} />}
          {actions && item.list === "nodes" && <Join {...{ view, item, actions, newType }} />}
          {solution && (
            <Section title={loadCase ? `Results in “${loadCase}”` : "Results"}>
              <Found solution={solution} list={item.list} id={part.id} />
            </Section>
          )}
        </div>
      ) : (
        <Hints editable={actions !== undefined} />
      )}
    </aside>
  );
}

function Fields({ view: { network }, item }: { view: View; item: Item }) {
  const part = partAt(network, item) as Part;
  const properties = propertiesOf(item.list, part, useElementTypes());
  const inUse = (some: Property[]) => some.some(({ name }) => isSet(part[name]));
  // Clearing a group's last field must not fold it away under the cursor.
  const [used] = useState(() =>
    properties.filter((each) => inUse([each])).map(({ group }) => group),
  );
  const field = (property: Property) => (
    <PropertyField key={property.name} {...{ network, item, property }} />
  );
  const main = properties.filter(({ group }) => !group);
  const folded = groups(
    properties.filter(({ group }) => group),
    ({ group }) => `${group}`,
  );
  const swap = () => editNetwork((now) => change(now, item, { from: part.to, to: part.from }));
  return (
    <>
      <GroupError name={`network.${keyOf(item)}`} except={properties.map(({ name }) => name)} />
      {main.flatMap((property) => [
        field(property),
        property.name === "to" && (
          <Button
            key="swap"
            className="swap"
            variant="quiet"
            small
            icon={ArrowLeftRight}
            onClick={swap}
          >
            Swap the ends
          </Button>
        ),
      ])}
      {folded.map(([group, some]) => (
        <Section
          key={group}
          title={group}
          summary={inUse(some) ? undefined : "not used"}
          closed={!used.includes(group)}
        >
          {some.map(field)}
        </Section>
      ))}
    </>
  );
}

function Given({ item, part }: { item: Item; part: Part }) {
  const units = useUnits();
  function words(property: Property) {
    const [value, { quantity, choices }] = [valueIn(part, property), property];
    if (typeof value === "number") return units.format(value, quantity, 6);
    if (Array.isArray(value)) return value.map((each) => units.number(each, quantity)).join("; ");
    if (typeof value === "boolean") return value === property.default ? null : value ? "Yes" : "No";
    return choices?.find((choice) => choice.value === value)?.label ?? value;
  }
  const given = propertiesOf(item.list, part, useElementTypes()).slice(2);
  return (
    <Facts
      facts={given.map((each) => [
        [each.group, each.label].filter(Boolean).join(": "),
        words(each),
      ])}
    />
  );
}

/** What a drag from the node's dot does, for the keyboard. */
function Join({ view, item, actions, newType }: Omit<Props, "loadCase"> & { item: Item }) {
  const [chosen, setChosen] = useState("");
  const others = view.network.nodes.flatMap(({ id }, index) =>
    index === item.index ? [] : [[keyOf({ list: "nodes", index }), id] as const],
  );
  const to = itemAt(chosen || others[0]?.[0]);
  const title = useElementTypes().get(newType)?.title.toLowerCase();
  return (
    to && (
      <Section title="Join to another node" closed>
        <SelectField label="Join to" options={others} value={keyOf(to)} onChange={setChosen} />
        <Button
          onClick={() => {
            actions?.join(item, to, newType);
            document.querySelector<HTMLElement>(".canvas")?.focus();
          }}
        >
          Add the {title}
        </Button>
      </Section>
    )
  );
}

function Hints({ editable }: { editable: boolean }) {
  return (
    <ul className="hints muted">
      <li>Click a box for its inputs and results, or use the arrow keys.</li>
      {editable && (
        <>
          <li>
            To add an element, drag from a node’s dot to another node. Drop it on an empty spot, and
            it ends at a new chamber.
          </li>
          <li>To rewire an element, drag one of its dots to a node.</li>
          <li>Hold Shift and drag to select several boxes.</li>
        </>
      )}
      <li>Drag the background to move. Pinch, or hold Ctrl and scroll, to zoom.</li>
    </ul>
  );
}
