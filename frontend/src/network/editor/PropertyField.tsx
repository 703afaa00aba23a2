import { Checkbox } from "../../forms/Checkbox";
import { GroupError } from "../../forms/GroupError";
import { NumberField } from "../../forms/NumberField";
import { NumberListField } from "../../forms/NumberListField";
import { SelectField } from "../../forms/SelectField";
import { TextField } from "../../forms/TextField";
import { editNetwork } from "../draft";
import { type Property, useElementTypes } from "../elementTypes";
import { valueIn } from "../properties";
import {
  elementsOf,
  type Item,
  keyOf,
  type Network,
  type Part,
  partAt,
  type Value,
} from "../types";
import { setProperty } from "./edits";
import { NameField } from "./NameField";

// Past this, a list to choose from is slower than typing.
const MOST_LISTED = 300;
const NO_VALUES: number[] = [];

interface Props {
  network: Network;
  item: Item;
  property: Property;
  /** In a table, whose header is the label. */
  bare?: boolean;
}

/** The control for one field of a node or an element. */
export function PropertyField({ network, item, property, bare }: Props) {
  const types = useElementTypes();
  const part = partAt(network, item) as Part;
  const value = valueIn(part, property);
  const set = (value: Value) =>
    editNetwork((now) => setProperty(now, item, property, value, types));
  const field = {
    label: bare ? `${property.label} of ${part.id}` : property.label,
    name: `network.${keyOf(item)}.${property.name}`,
    layout: bare ? ("bare" as const) : undefined,
    hint: bare ? undefined : property.help,
  };

  function select(options: (readonly [string, string])[], unset?: string | null) {
    const chosen = String(value ?? property.default ?? "");
    const listed = new Map([...(unset ? [["", unset] as const] : []), ...options]);
    // What a file named is shown, even if there is no such thing.
    if (!listed.has(chosen)) listed.set(chosen, chosen);
    const read = (text: string) => (property.kind === "flag" ? text === "true" : text);
    const onChange = (text: string) => set(text ? read(text) : null);
    return <SelectField {...field} options={[...listed]} value={chosen} onChange={onChange} />;
  }
  const ids = (parts: readonly { id: string }[]) => parts.map(({ id }) => [id, id] as const);

  switch (property.kind) {
    case "name": {
      const isTaken = (name: string) => network[item.list].some(({ id }) => id === name);
      return <NameField {...field} value={part.id} isTaken={isTaken} onRename={set} />;
    }
    case "node":
      if (network.nodes.length <= MOST_LISTED) return select(ids(network.nodes));
      return <TextField {...field} value={String(value)} onChange={set} />;
    case "element": {
      const fits = (type: string) => property.choices?.some((choice) => choice.value === type);
      const others = elementsOf(network).filter((each) => each !== part && fits(each.type));
      return select(ids(others), property.unset ?? "none");
    }
    case "choice":
      return select(
        property.choices?.map(({ value, label }) => [value, label] as const) ?? [],
        property.required || property.default != null ? null : (property.unset ?? "none"),
      );
    case "flag":
      if (property.default == null) {
        return select(
          [
            ["true", "Yes"],
            ["false", "No"],
          ],
          property.unset ?? "automatic",
        );
      }
      return (
        <div title={property.help}>
          <Checkbox
            label={field.label}
            hideLabel={bare}
            checked={Boolean(value ?? property.default)}
            onChange={(on) => set(on === property.default ? null : on)}
          />
          <GroupError name={field.name} />
        </div>
      );
    case "table":
      return (
        <NumberListField
          {...field}
          quantity={property.quantity}
          values={Array.isArray(value) ? value : NO_VALUES}
          onChange={(values) => set(values.length ? values : null)}
        />
      );
    case "number":
      return (
        <NumberField
          {...field}
          quantity={property.quantity}
          placeholder={(property.default as number | null) ?? property.unset}
          required={property.required}
          value={value as number | undefined}
          onChange={set}
        />
      );
  }
}
