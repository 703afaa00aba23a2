/** The edits of the bench that add or take away parts, and so also change the selection. */

import { count } from "../../units/format";
import { editNetwork, useNetworkDraft } from "../draft";
import type { ElementTypes } from "../elementTypes";
import { type Item, itemsOf, type Network, partAt, type View } from "../types";
import { remove } from "./edits";

/** Selects what the edit adds. */
export function addParts({ network, onSelect }: View, edit: (network: Network) => Network) {
  editNetwork(edit);
  const added = itemsOf(useNetworkDraft.getState().network ?? network);
  onSelect(added.filter(({ list, index }) => index >= network[list].length));
}

export function deleteParts(view: View, items: readonly Item[], types: ElementTypes) {
  const { network, onSelect } = view;
  const [first] = items;
  if (!first) return;
  const left = remove(network, items, types);
  const direct = items.filter(({ list }) => list === "elements").length;
  const others = network.elements.length - left.elements.length - direct;
  const what = items.length > 1 ? count(items.length, "part") : `“${partAt(network, first)?.id}”`;
  editNetwork(
    () => left,
    `Deleted ${what}${others ? `, and the ${count(others, "element")} that ended there` : ""}.`,
  );
  onSelect([]);
}
