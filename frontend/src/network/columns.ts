/** The numbers of a network by their names in the API, such as "bleed.pressure". */

import { type Quantity, quantityIn } from "../units/quantities";
import type { ElementTypes } from "./elementTypes";
import { isSet, propertiesOf } from "./properties";
import { elementsOf, type Item, itemsOf, type Network, type Part, partAt } from "./types";

export interface NetworkColumn {
  name: string;
  /** The id of its node or element. */
  owner: string;
  label: string;
  quantity: Quantity;
}

export interface Input extends NetworkColumn {
  list: Item["list"];
  /** The field of its node or element. */
  property: string;
  /** In the network as drawn. */
  value: number;
}

export const titleOf = ({ owner, label }: NetworkColumn) => `${owner}: ${label}`;

/** The numbers that are given, or have a default: what a load case or a search may change. */
export function inputsOf(network: Network, types: ElementTypes): Input[] {
  return itemsOf(network).flatMap(({ id: owner, ...item }) => {
    const part = partAt(network, item) as Part;
    return propertiesOf(item.list, part, types).flatMap((property) => {
      const value = part[property.name] ?? property.default;
      if (typeof value !== "number" || !property.calibratable) return [];
      const { name, label, quantity } = property;
      const { list } = item;
      return { name: `${owner}.${name}`, owner, label, quantity, list, property: name, value };
    });
  });
}

/** The numbers that are found: what a sensor may read, or a limit may hold. */
export function readingsOf(network: Network, types: ElementTypes): NetworkColumn[] {
  const column = (owner: string, field: string, label: string, quantity: Quantity = "number") => ({
    name: `${owner}.${field}`,
    owner,
    label,
    quantity,
  });
  const ends = new Set(elementsOf(network).map(({ to }) => to));
  const isExit = (id: string, role?: string | null) => (role ? role === "exit" : ends.has(id));
  const ofNodes = network.nodes.flatMap(({ id, pressure, role }) =>
    pressure == null
      ? [
          column(id, "pressure", "Pressure", "pressure"),
          column(id, "temperature", "Temperature", "temperature"),
        ]
      : [
          column(id, "mass_flow", "Inflow", "massFlow"),
          ...(isExit(id, role)
            ? [column(id, "backflow_margin", "Backflow margin", "fraction")]
            : []),
        ],
  );
  const ofElements = elementsOf(network).flatMap((element) =>
    (types.get(element.type)?.readings ?? [])
      .filter(({ needs }) => !needs.length || needs.some((name) => isSet(element[name])))
      .map(({ name, label, unit }) => column(element.id, name, label, quantityIn(unit))),
  );
  // Where a boundary and an element share an id, the flow is the element's.
  return [...new Map([...ofNodes, ...ofElements].map((each) => [each.name, each])).values()];
}
