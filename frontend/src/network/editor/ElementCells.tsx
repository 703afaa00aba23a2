import { Copy, Trash2 } from "lucide-react";
import { NumberField } from "../../forms/NumberField";
import { NumberListField } from "../../forms/NumberListField";
import { SelectField } from "../../forms/SelectField";
import { TextField } from "../../forms/TextField";
import { Button } from "../../ui/Button";
import { useUnits } from "../../units/useUnits";
import { editNetwork } from "../draft";
import { ELEMENT_TYPES, type Property } from "../elementTable";
import { stateOf } from "../results/states";
import {
  type Element,
  type ElementType,
  elementsOf,
  entry,
  type Network,
  type Solution,
} from "../types";
import { changeElement, copyElement, removeElement } from "./edits";
import { NameCell } from "./NameCell";

// Past this, a list to choose from is slower than typing.
const MOST_NODES_LISTED = 300;
const ENDS = { from: "From", to: "To" } as const;
const NO_VALUES: number[] = [];

export const elementHeaders = (type: ElementType) => [
  "Name",
  ...Object.values(ENDS),
  "Mass flow",
  ...Object.values(ELEMENT_TYPES[type].properties).map(({ label }) => label),
];

interface Props {
  network: Network;
  index: number;
  solution?: Solution;
}

export function ElementCells({ network, index, solution }: Props) {
  const units = useUnits();
  const element = elementsOf(network)[index] as Element;
  const found = entry(solution?.elements, element.id);
  const change = (fields: Partial<Element>) =>
    editNetwork((now) => changeElement(now, index, fields));
  const field = (name: string, label: string) => ({
    label: `${label} of ${element.id}`,
    name: `network.elements.${index}.${name}`,
    layout: "bare" as const,
  });

  function end(name: keyof typeof ENDS) {
    const onChange = (id: string) => change({ [name]: id });
    const control = { ...field(name, ENDS[name]), value: element[name], onChange };
    if (network.nodes.length > MOST_NODES_LISTED) return <TextField {...control} />;
    const ids = new Set([...network.nodes.map((node) => node.id), element[name]]);
    return <SelectField {...control} options={[...ids].map((id) => [id, id] as const)} />;
  }

  function property(name: string, { label, quantity, unset, excludes, options, list }: Property) {
    const control = { ...field(name, label), onChange: (value: unknown) => set(value) };
    const value = element[name];
    function set(typed: unknown) {
      const cleared = typed === null ? [] : (excludes ?? []).map((other) => [other, null]);
      change({ ...Object.fromEntries(cleared), [name]: typed });
    }
    if (options) {
      const chosen = String(value ?? Object.keys(options)[0]);
      return <SelectField {...control} options={options} value={chosen} />;
    }
    if (list) {
      const values = Array.isArray(value) ? value : NO_VALUES;
      return <NumberListField {...control} quantity={quantity} values={values} />;
    }
    return (
      <NumberField
        {...control}
        quantity={quantity}
        placeholder={excludes ? "–" : unset}
        required={unset === undefined && !excludes}
        value={value as number | undefined}
      />
    );
  }

  return (
    <>
      <td className="name">
        <NameCell
          {...field("id", "Name")}
          value={element.id}
          others={network.elements}
          onRename={(id) => change({ id })}
        />
      </td>
      <td className="name">{end("from")}</td>
      <td className="name">{end("to")}</td>
      <td>
        <span className="found">
          {found && `${units.format(found.mass_flow, "massFlow")} ${stateOf(found)}`}
        </span>
      </td>
      {Object.entries(ELEMENT_TYPES[element.type].properties).map(([name, described]) => (
        <td key={name} className={described.list ? "list" : described.quantity}>
          {property(name, described)}
        </td>
      ))}
      <td className="actions">
        <Button
          variant="quiet"
          icon={Copy}
          title="Duplicate"
          aria-label={`Duplicate ${element.id}`}
          onClick={() => editNetwork((now) => copyElement(now, index))}
        />
        <Button
          variant="quiet"
          icon={Trash2}
          title="Delete"
          aria-label={`Delete ${element.id}`}
          onClick={() =>
            editNetwork((now) => removeElement(now, index), `Deleted the element “${element.id}”.`)
          }
        />
      </td>
    </>
  );
}
