import type { ElementTypes, Property } from "../network/elementTypes";
import { type Element, elementsOf, type Network } from "../network/types";
import type { Parameter } from "./draft";

/** A number of one element that could be fitted. */
export interface Candidate {
  element: Element;
  name: string;
  property: Property;
  value: number;
}

export function candidatesOf(network: Network, types: ElementTypes): Candidate[] {
  return elementsOf(network).flatMap((element) =>
    (types.get(element.type)?.properties ?? []).flatMap((property) => {
      const { name, needs, calibratable } = property;
      const applies = !needs?.length || needs.some((other) => element[other]);
      const value = element[name] ?? (applies ? property.default : null);
      return calibratable && typeof value === "number" ? { element, name, property, value } : [];
    }),
  );
}

export const membersOf = ({ element, elements }: Parameter) => elements ?? [element ?? ""];

export const keyOf = (id: string, name: string) => `${name} ${id}`;

/** Those whose elements and properties the network still has. */
export function applicable(
  parameters: Parameter[],
  network: Network,
  types: ElementTypes,
): Parameter[] {
  const known = new Set(
    candidatesOf(network, types).map(({ element, name }) => keyOf(element.id, name)),
  );
  return parameters.filter((each) =>
    membersOf(each).every((id) => known.has(keyOf(id, each.name))),
  );
}

/** How a parameter's property is named and measured. A group's value is a plain multiplier. */
export function propertyOf(
  parameter: Pick<Parameter, "element" | "elements" | "name">,
  network: Network,
  types: ElementTypes,
): Pick<Property, "label" | "quantity"> {
  const [id] = parameter.element ? [parameter.element] : (parameter.elements ?? []);
  const element = elementsOf(network).find((each) => each.id === id);
  const property =
    element && types.get(element.type)?.properties.find(({ name }) => name === parameter.name);
  const label = property?.label ?? parameter.name;
  if (parameter.element) return { label, quantity: property?.quantity ?? "number" };
  return { label: `Multiplier on ${label}`, quantity: "number" };
}
