/** A spreadsheet's block into a table of nodes or elements. One bad cell refuses all of it. */

import { type Block, numberReader } from "../../forms/block";
import { count } from "../../units/format";
import { readNumbers } from "../../units/parse";
import { findUnit, type Unit } from "../../units/quantities";
import type { Units } from "../../units/useUnits";
import type { ElementTypes, Property } from "../elementTypes";
import { elementProperties, NODE_PROPERTIES } from "../properties";
import { elementsOf, type Item, type Network, type Part, partAt, type Value } from "../types";
import { append, freeId, setProperty } from "./edits";

export interface Target {
  list: Item["list"];
  /** Of the table's elements. */
  type?: string;
  /** The table's columns, and its rows' places in the network, from the cell with the focus on. */
  columns: readonly Property[];
  indices: readonly number[];
}

interface Heading {
  words: string;
  unit?: string;
}

const plain = (text: string) => text.toLowerCase().replace(/[\s_]+/g, "");
const FLAGS = new Map([
  ...["yes", "true", "1", "x"].map((word) => [word, true] as const),
  ...["no", "false", "0"].map((word) => [word, false] as const),
]);

function headingOf(text: string): Heading {
  const [, words = text, square, round] = /^(.*?)\s*(?:\[(.*)\]|\((.*)\))$/s.exec(text) ?? [];
  return { words, unit: (square ?? round)?.replace(/^-$/, "") };
}

const named = (properties: readonly Property[], { words }: Heading) =>
  properties.find(({ name }) => name === words) ??
  properties.find(({ name, label }) => [plain(name), plain(label)].includes(plain(words)));

function choiceOf({ choices = [] }: Property, text: string): string {
  const found = choices.find(({ value, label }) => [value, label].map(plain).includes(plain(text)));
  if (found) return found.value;
  throw new Error(`“${text}” is not one of ${choices.map(({ label }) => label).join(", ")}.`);
}

function readCell(
  text: string,
  property: Property,
  unit: Unit,
  readNumber: ReturnType<typeof numberReader>,
): Value {
  const { kind, quantity } = property;
  if (kind === "number") return readNumber(text, quantity, unit);
  if (!text && (kind === "name" || kind === "node")) throw new Error("It needs a name.");
  if (!text) return null;
  if (kind === "choice") return choiceOf(property, text);
  if (kind === "flag" && !FLAGS.has(plain(text))) throw new Error(`“${text}” is not yes or no.`);
  if (kind === "flag") return FLAGS.get(plain(text));
  if (kind !== "table") return text;
  const readings = readNumbers(text, quantity, unit);
  const error = readings.find((each) => each.error)?.error;
  if (error) throw new Error(error);
  return readings.map(({ value }) => value as number);
}

/**
 * Without a row of headers, the block fills the table rightwards and downwards. With one, columns go
 * by their headers, and rows by their names. A new row holds only what was pasted.
 */
export function pasteBlock(
  network: Network,
  block: Block,
  { list, type, columns, indices }: Target,
  types: ElementTypes,
  units: Units,
): { network: Network; summary: string } {
  const fieldsOf = (type: unknown) =>
    list === "nodes" ? NODE_PROPERTIES : elementProperties(type, types);
  const anyField = [...types.keys()].flatMap(fieldsOf);
  const first = (block[0] ?? []).map(headingOf);
  // A node may be called "d" or "heat", so one such word makes no row of headers.
  const known = first.filter((heading) => named(anyField, heading)).length;
  const headed = 2 * known > first.filter(({ words }) => words).length;
  const headings = headed ? first : columns.map(({ name }): Heading => ({ words: name }));
  const rows = block.slice(headed ? 1 : 0);
  const columnOf = (name: string) =>
    headings.findIndex((heading) => named(anyField, heading)?.name === name);
  const readNumber = numberReader(rows);
  let pasted = network;

  function fill(item: Item, cells: string[]) {
    const part = () => partAt(pasted, item) as Part;
    const given: [Property, Value][] = [];
    // The type decides what the other cells mean, and the kind of a node which of them it keeps.
    const rank = (column: number) =>
      Number(column === columnOf("role")) - Number(column === columnOf("type"));
    for (const column of [...cells.keys()].sort((a, b) => rank(a) - rank(b))) {
      const [heading, text = ""] = [headings[column], cells[column]];
      const property = heading && named(fieldsOf(part().type), heading);
      if (!text && (!property || rank(column))) continue;
      if (!heading) throw new Error(`: “${text}” lies past the last column.`);
      if (!property) throw new Error(`: “${part().id}” has no field “${heading.words}”.`);
      try {
        const { quantity, name } = property;
        const unit = heading.unit ? findUnit(quantity, heading.unit) : units.unit(quantity);
        if (!unit) throw new Error(`“${heading.unit}” is not a unit of it.`);
        const value = readCell(text, property, unit, readNumber);
        if (name === "id" && pasted[list].some(({ id }, i) => id === value && i !== item.index)) {
          throw new Error(`The name “${value}” is in use.`);
        }
        if (name === "type" && item.index >= network[list].length) {
          pasted = append({ ...pasted, elements: pasted.elements.slice(0, -1) }, list, {
            ...part(),
            type: value,
          });
        }
        pasted = setProperty(pasted, item, property, value, types);
        if (typeof value === "number") given.push([property, value]);
      } catch (error) {
        throw new Error(`, ${property.label}: ${(error as Error).message}`);
      }
    }
    const lost = given.find(([{ name }, value]) => part()[name] !== value)?.[0];
    if (lost) throw new Error(`: ${lost.label} does not go with the row’s other cells.`);
  }

  const byName = headed && columnOf("id") >= 0;
  const seen = new Set<number>();
  for (const [row, cells] of rows.entries()) {
    const name = cells[columnOf("id")];
    let index = (byName ? pasted[list].findIndex(({ id }) => id === name) : indices[row]) ?? -1;
    if (index < 0) {
      index = pasted[list].length;
      const ends = type ? { type, from: "", to: "" } : {};
      pasted = append(pasted, list, { id: freeId(type ?? "chamber", pasted[list]), ...ends });
    }
    try {
      if (seen.has(index)) throw new Error(`: “${name}” has an earlier row too.`);
      seen.add(index);
      fill({ list, index }, cells);
    } catch (error) {
      throw new Error(`Row ${row + (headed ? 2 : 1)} of the block${(error as Error).message}`);
    }
  }

  const elements = list === "elements" ? elementsOf(pasted).filter((_, i) => seen.has(i)) : [];
  const lacking = new Set(elements.flatMap(({ from, to }) => [from, to]).filter(Boolean));
  for (const { id } of pasted.nodes) lacking.delete(id);
  const added = pasted[list].length - network[list].length;
  const summary = [
    `Pasted ${count(rows.length, "row")}${added ? `, ${added} of them new` : ""}.`,
    lacking.size && `Added ${count(lacking.size, "chamber")} for them to end at.`,
  ];
  return {
    network: append(pasted, "nodes", ...[...lacking].map((id) => ({ id }))),
    summary: summary.filter(Boolean).join(" "),
  };
}
