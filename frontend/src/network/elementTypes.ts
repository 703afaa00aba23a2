import { queryOptions, useSuspenseQuery } from "@tanstack/react-query";
import { answer, api, type Schemas } from "../api/client";
import { type Quantity, quantityIn } from "../units/quantities";

type Field = Schemas["ElementField"];

/** One field of a form. The service describes the elements' own; a `node` is a node's id. */
export interface Property extends Partial<Omit<Field, "kind">> {
  name: string;
  label: string;
  kind: Field["kind"] | "name" | "node";
  quantity: Quantity;
}

export interface ElementType extends Omit<Schemas["ElementType"], "fields"> {
  properties: Property[];
}

/** By `type`, in the order in which they are offered. */
export type ElementTypes = ReadonlyMap<string, ElementType>;

/** The service's help names SI units and fields, where the form has its own units and labels. */
function inFormWords({ help, unit }: Field, all: Field[]): string {
  const label = (name: string) => all.find((field) => field.name === name)?.label ?? name;
  const plain = unit ? help.replace(`, in ${unit}.`, ".").replace(`, in ${unit},`, ",") : help;
  return plain
    .replace(`In ${unit}.`, "")
    .replace(/`(\w+)`/g, (_, name) => `“${label(name)}”`)
    .trim();
}

function propertyOf(field: Field, all: Field[]): Property {
  const quantity = quantityIn(field.unit);
  const others = all.filter((other) => other !== field);
  const needsIt = (name: string) =>
    others.find((other) => other.name === name)?.needs.includes(field.name);
  return {
    ...field,
    // A unit that the page cannot convert is still shown.
    label: field.unit && !quantity ? `${field.label}, ${field.unit}` : field.label,
    quantity: quantity ?? "number",
    help: inFormWords(field, all),
    group: others.some(({ group }) => group === field.group) ? field.group : "",
    // Two fields that waited for each other could never be filled.
    needs: field.needs.filter((name) => !needsIt(name)),
  };
}

/** The main ones first. A field that would be alone under its heading is one of them. */
const propertiesFrom = (fields: Field[]) =>
  fields
    .map((field) => propertyOf(field, fields))
    .sort((a, b) => Number(Boolean(a.group)) - Number(Boolean(b.group)));

export const elementTypesQuery = queryOptions({
  queryKey: ["element-types"],
  async queryFn(): Promise<ElementTypes> {
    const types = await answer(api.GET("/api/v1/element-types"));
    return new Map(
      types.map(({ fields, ...type }) => [
        type.type,
        { ...type, properties: propertiesFrom(fields) },
      ]),
    );
  },
  staleTime: Number.POSITIVE_INFINITY,
  gcTime: Number.POSITIVE_INFINITY,
});

/** The view waits for them, as it does for its own code. */
export const useElementTypes = (): ElementTypes => useSuspenseQuery(elementTypesQuery).data;
