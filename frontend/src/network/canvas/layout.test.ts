import { expect, test } from "vitest";
import { keyOf, type Network, type Point } from "../types";
import { BOX_HEIGHT, jointsOf, layOut, MOST_ELEMENTS, placed } from "./layout";

/** Passages side by side, with a film hole at each chamber and links from one to the next. */
function passages(rows: number, length: number, linked = (row: number) => row - 1) {
  const nodes: object[] = [
    { id: "supply", pressure: 2e6 },
    { id: "gas", pressure: 1e6 },
  ];
  const ends: string[][] = [];
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < length; i++) {
      nodes.push({ id: `${row}/${i}` });
      ends.push([i ? `${row}/${i - 1}` : "supply", `${row}/${i}`], [`${row}/${i}`, "gas"]);
      if (row) ends.push([`${linked(row)}/${i}`, `${row}/${i}`]);
    }
  }
  return { nodes, elements: ends.map(([from, to], i) => ({ id: `e${i}`, from, to })) } as Network;
}

function overlaps(network: Network) {
  const joints = jointsOf(network);
  const places = layOut(joints);
  const boxes = [...joints.nodes, ...joints.elements].map(({ key, width }) => {
    const [x, y] = places.get(key) as Point;
    return { x, y, width };
  });
  return boxes.filter((a, i) =>
    boxes
      .slice(0, i)
      .some(
        (b) => Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < BOX_HEIGHT,
      ),
  );
}

test("linked passages are drawn as the grid that they are", () => {
  const chambers = placed(passages(4, 6)).nodes.slice(2);
  const distinct = (axis: number) => new Set(chambers.map(({ position }) => position?.[axis])).size;
  expect([distinct(0), distinct(1)]).toEqual([6, 4]);
});

test.each([
  ["a grid", passages(4, 6)],
  ["links that skip passages", passages(4, 6, () => 0)],
])("no box covers another in %s", (_, network) => expect(overlaps(network)).toEqual([]));

test("what is added finds room, and moves nothing that has a place", () => {
  const before = placed(passages(2, 3));
  const ends = [
    ["0/0", "0/1"],
    ["0/0", "0/0"],
    ["0/2", "new"],
    ["nowhere", "gas"],
  ];
  const grown = {
    nodes: [...before.nodes, { id: "new" }],
    elements: [...before.elements, ...ends.map(([from, to], i) => ({ id: `x${i}`, from, to }))],
  } as Network;
  expect(overlaps(grown)).toEqual([]);
  expect(placed(grown).elements.slice(0, -4)).toEqual(before.elements);
});

test("of a very large network, the part around the selection is drawn", () => {
  const focus = { list: "elements", index: 2000 } as const;
  const { elements } = jointsOf(passages(20, 50), focus);
  expect(elements.length).toBeLessThan(MOST_ELEMENTS);
  expect(elements.map(({ key }) => key)).toContain(keyOf(focus));
});
