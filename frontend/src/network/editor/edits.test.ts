import { describe, expect, test } from "vitest";
import { readBlock } from "../../forms/block";
import { unitsOf } from "../../units/useUnits";
import type { Property } from "../elementTypes";
import { elementProperties, NODE_PROPERTIES } from "../properties";
import { TYPES } from "../testTypes";
import type { Item, Network } from "../types";
import { duplicate, remove, setProperty } from "./edits";
import { pasteBlock } from "./paste";

// The node `feed` and the element `feed` share a name.
const NETWORK = {
  nodes: [
    { id: "feed", pressure: 1e6, temperature: 600, role: "supply" },
    { id: "box.1" },
    { id: "gas", pressure: 8e5, temperature: 1400, role: "exit" },
  ],
  elements: [
    { id: "feed", type: "orifice", from: "feed", to: "box.1", area: 1e-4, cd: 0.7 },
    {
      id: "film",
      type: "orifice",
      from: "box.1",
      to: "gas",
      area: 5e-5,
      cd: 0.6,
      swirl_from: "feed",
    },
  ],
  cases: [{ name: "idle", values: { "feed.pressure": 9e5, "feed.cd": 0.65, "box.1.heat": 40 } }],
} as unknown as Network;

const node = (index: number): Item => ({ list: "nodes", index });
const element = (index: number): Item => ({ list: "elements", index });
const rename = (item: Item, id: string) =>
  setProperty(NETWORK, item, NODE_PROPERTIES[0] as Property, id, TYPES);
const columnsOf = (network: Network) => Object.keys(network.cases?.[0]?.values ?? {});

test("a node's new name reaches its elements and load cases, and not its namesake's", () => {
  const renamed = rename(node(0), "bleed");
  expect(renamed.elements).toMatchObject([{ id: "feed", from: "bleed" }, { swirl_from: "feed" }]);
  expect(columnsOf(renamed)).toEqual(["bleed.pressure", "feed.cd", "box.1.heat"]);
});

test("an element's new name reaches the elements and load cases that name it", () => {
  const renamed = rename(element(0), "nozzle");
  expect(renamed.elements).toMatchObject([{ from: "feed" }, { swirl_from: "nozzle" }]);
  expect(columnsOf(renamed)).toEqual(["feed.pressure", "nozzle.cd", "box.1.heat"]);
});

test("a deleted node takes its elements along, and leaves nothing that names them", () => {
  const left = remove(NETWORK, [node(0)], TYPES);
  expect(left.elements).toEqual([
    { id: "film", type: "orifice", from: "box.1", to: "gas", area: 5e-5, cd: 0.6 },
  ]);
  expect(columnsOf(left)).toEqual(["box.1.heat"]);
});

test("a copied branch hangs between the same boundaries, with its own load cases", () => {
  const copied = duplicate(NETWORK, [node(1), element(0), element(1)], TYPES);
  expect(copied.elements.slice(2)).toMatchObject([
    { id: "feed1", from: "feed", to: "box.2" },
    { id: "film1", from: "box.2", to: "gas", swirl_from: "feed1" },
  ]);
  expect(copied.cases?.[0]?.values).toMatchObject({ "feed1.cd": 0.65, "box.2.heat": 40 });
});

describe("a pasted block", () => {
  const ORIFICE = elementProperties("orifice", TYPES).filter(({ name }) => name !== "type");

  function paste(text: string, from = "id", list: Item["list"] = "elements") {
    const all = list === "nodes" ? NODE_PROPERTIES : ORIFICE;
    const columns = all.slice(all.findIndex(({ name }) => name === from));
    const target = { list, columns, indices: [1], type: list === "nodes" ? undefined : "orifice" };
    return pasteBlock(NETWORK, readBlock(text), target, TYPES, unitsOf("celsius")).network;
  }

  test("fills the table from its cell on, in the units shown", () => {
    const [first, second] = paste("1,250\t0,8\r\n", "diameter").elements;
    expect(first).toEqual(NETWORK.elements[0]);
    expect(second).toMatchObject({ diameter: 0.00125, cd: 0.8 });
    expect(second).not.toHaveProperty("area");
  });

  test("goes by its headers and names, and invents no value for a new row", () => {
    const { nodes, elements } = paste(
      "Name\tTo\tfrom\tType\tDiameter [in]\tlength (m)\tShut\n" +
        "feed\tbox.1\tfeed\t\t0.5\t\tyes\n\n" +
        '"a ""b"""\tpocket\tbox.1\tPipe\t\t\t\n',
    );
    expect(elements[0]).toMatchObject({ diameter: 0.0127, cd: 0.7, shut: true });
    expect(elements[2]).toEqual({ id: 'a "b"', type: "pipe", from: "box.1", to: "pocket" });
    expect(nodes.at(-1)).toEqual({ id: "pocket" });
  });

  test("of nodes sets their kinds", () => {
    const { nodes } = paste("heat\tChamber\t\t\nrim\tExit\t11,5\t900", "id", "nodes");
    expect(nodes.slice(1).map(({ id }) => id)).toEqual(["heat", "gas", "rim"]);
    expect(nodes[3]).toEqual({ id: "rim", role: "exit", pressure: 11.5e5, temperature: 1173.15 });
  });

  test.each([
    ["1,200\t0.7", "diameter", "Row 1 of the block, Diameter: Is 1,200 meant as 1200 or as 1.2?"],
    ["1\t0.7\n2\t#N/A", "diameter", "Row 2 of the block, Cd: “#N/A” cannot be read"],
    ["20\t1", "area", "Area does not go with the row’s other cells"],
    ["no\t3", "shut", "“3” lies past the last column"],
    ["feed\tgas", "id", "The name “feed” is in use"],
    ["Name\tCd\tColour\nfilm\t1\tred", "id", "“film” has no field “Colour”"],
    ["Name\tDiameter [bar]\nfilm\t1", "id", "“bar” is not a unit of it"],
    ["Name\tCd\nfilm\t1\nfilm\t0.5", "id", "“film” has an earlier row too"],
  ])("%j is refused", (text, from, message) => expect(() => paste(text, from)).toThrow(message));
});
