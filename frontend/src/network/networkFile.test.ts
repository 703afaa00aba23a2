import { expect, test } from "vitest";
import { readNetworkFile } from "./networkFile";
import { TYPES } from "./testTypes";

const network = {
  nodes: [{ id: "Düse", pressure: 2e5, temperature: 300 }, { id: "b" }],
  elements: [{ id: "e", type: "orifice", from: "Düse", to: "b", area: 1e-4, cd: 0.7 }],
};
const text = JSON.stringify({ network });
const read = (content: BlobPart) => readNetworkFile(new Blob([content]), TYPES);
const codes = (text: string) => [...text].map((letter) => letter.charCodeAt(0));

test.each([
  ["a request", text],
  ["a bare network", JSON.stringify(network)],
  ["UTF-8 with a mark", `\ufeff${text}`],
  ["UTF-16", new Uint16Array(codes(`\ufeff${text}`))],
  ["a Windows code page", new Uint8Array(codes(text))],
])("a network is read from %s", async (form, content) => {
  const found = await read(content);
  expect(found.network).toEqual(network);
  expect(found.warnings.length).toBe(form.endsWith("code page") ? 1 : 0);
});

test.each([
  ["a,b\n1,2", "not a network file"],
  ['{"design": {}}', "holds no network"],
  [text.replace('"cd"', '"Cd"'), "element “e” has the unknown field “Cd”"],
  [text.replace("0.7", '"0,7"'), "“cd” must be a number"],
  [text.replace("orifice", "valve"), "“type” must be one of orifice"],
  [text.replace("0.7", '0.7, "position": [1]'), "“position” must be two numbers"],
  [text.replace('"nodes"', '"cases": [{"values": 3}], "nodes"'), "load case 1 must have"],
  [text.replace("0.7", '0.7, "cd": 0.8'), "given twice"],
])("what the tables cannot show is refused: %#", async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
