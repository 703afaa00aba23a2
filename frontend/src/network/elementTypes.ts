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

function propertyOf(field: Field): Property {
  const quantity = quantityIn(field.unit);
  // A unit that the page cannot convert is still shown.
  const label = field.unit && !quantity ? `${field.label}, ${field.unit}` : field.label;
  return { ...field, label, quantity: quantity ?? "number" };
}

export const elementTypesQuery = queryOptions({
  queryKey: ["element-types"],
  async queryFn(): Promise<ElementTypes> {
    const types = await answer(api.GET("/api/v1/element-types"));
    return new Map(
      types.map(({ fields, ...type }) => [
        type.type,
        { ...type, properties: fields.map(propertyOf) },
      ]),
    );
  },
  staleTime: Number.POSITIVE_INFINITY,
  gcTime: Number.POSITIVE_INFINITY,
});

/** The view waits for them, as it does for its own code. */
export const useElementTypes = (): ElementTypes => useSuspenseQuery(elementTypesQuery).data;
