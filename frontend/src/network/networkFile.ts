import { toJson } from "../api/client";
import { saveFile } from "../api/download";
import type { ElementTypes, Property } from "./elementTypes";
import { elementProperties, NODE_PROPERTIES } from "./properties";
import type { Network } from "./types";

type Field = Pick<Property, "name" | "kind" | "choices">;

const MAX_BYTES = 20e6;
const CODE_PAGE = "windows-1252";
const GUESSED = {
  message:
    "The file is not Unicode, so it was read in the Western European code page. " +
    "If its names look wrong, save it as UTF-8.",
};
const POSITION: Field = { name: "position", kind: "table" };
const ALWAYS_GIVEN = ["id", "type", "from", "to"];

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff || bytes[1] === 0) return "utf-16le";
  if (bytes[0] === 0xfe || bytes[0] === 0) return "utf-16be";
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return "utf-8";
  } catch {
    return CODE_PAGE;
  }
}

function parse(text: string): unknown {
  let keys = 0;
  let value: unknown;
  try {
    value = JSON.parse(text, (_, part) => {
      if (isRecord(part)) keys += Object.keys(part).length;
      return part;
    });
  } catch (error) {
    throw new Error(`it is not a network file, which is JSON. ${(error as Error).message}`);
  }
  // JSON.parse keeps the last of two equal keys without a word.
  const written = text.match(/"(?:[^"\\]|\\.)*"\s*:?/g)?.filter((part) => part.endsWith(":"));
  if ((written?.length ?? 0) > keys) throw new Error("a field is given twice; delete one");
  return value;
}

const isNumber = (value: unknown) => typeof value === "number";

/** What a field must be, unless `value` is that. */
function misfit(value: unknown, { name, kind, choices = [] }: Field): string | false {
  const values = choices.map((choice) => choice.value);
  if (kind === "choice") return !values.includes(value as string) && `one of ${values.join(", ")}`;
  if (kind === "number") return !isNumber(value) && "a number";
  if (kind === "flag") return typeof value !== "boolean" && "true or false";
  if (kind !== "table") return typeof value !== "string" && "a text";
  if (!Array.isArray(value) || !value.every(isNumber)) return "a list of numbers";
  return name === POSITION.name && value.length !== 2 && "two numbers";
}

function checkFields(part: unknown, fields: readonly Field[], where: string) {
  if (!isRecord(part)) throw new Error(`${where} is not a set of fields in { }`);
  for (const field of fields) {
    const { name } = field;
    const wanted = (part[name] != null || ALWAYS_GIVEN.includes(name)) && misfit(part[name], field);
    if (wanted) throw new Error(`in ${where}, “${name}” must be ${wanted}`);
  }
  const known = fields.map(({ name }) => name);
  const unknown = Object.keys(part).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new Error(`${where} has the unknown field “${unknown}”; it takes ${known.join(", ")}`);
  }
}

const isListOf = (list: unknown, fits: (each: Record<string, unknown>) => boolean) =>
  Array.isArray(list) && list.every((each) => isRecord(each) && fits(each));

const holdsNumbers = (record: unknown) =>
  isRecord(record) && Object.values(record).every((value) => value === null || isNumber(value));

/**
 * What the editor could not show is refused here. Values that are lacking or out of range are left
 * for the service to mark in their cells, so that an unfinished network opens.
 */
export function checkedNetwork(network: unknown, types: ElementTypes): Network {
  if (!isRecord(network) || !Array.isArray(network.nodes) || !Array.isArray(network.elements)) {
    throw new Error("it holds no network, which has a list of nodes and a list of elements");
  }
  const { nodes, elements, gas, cases, ...others } = network;
  const [stray] = Object.keys(others);
  if (stray) throw new Error(`the network has the unknown field “${stray}”`);
  const { table, ...constants } = isRecord(gas) ? gas : { table: gas };
  if (!holdsNumbers(constants) || !isListOf(table ?? [], holdsNumbers)) {
    throw new Error("the gas must be a set of numbers, with perhaps a table of more");
  }
  for (const [i, each] of [cases ?? []].flat().entries()) {
    const { name, values = {}, ...more } = isRecord(each) ? each : ({} as Record<string, unknown>);
    if (
      !Array.isArray(cases) ||
      typeof name !== "string" ||
      !holdsNumbers(values) ||
      Object.keys(more).length
    ) {
      throw new Error(`load case ${i + 1} must have just a “name”, and “values” that are numbers`);
    }
  }
  const name = (noun: string, part: unknown, i: number) =>
    `${noun} ${isRecord(part) && typeof part.id === "string" ? `“${part.id}”` : i + 1}`;
  for (const [i, node] of nodes.entries()) {
    checkFields(node, [...NODE_PROPERTIES, POSITION], name("node", node, i));
  }
  for (const [i, element] of elements.entries()) {
    const fields = [...elementProperties(element?.type, types), POSITION];
    checkFields(element, fields, name("element", element, i));
  }
  return network as Network;
}

/** The network in a request, a result, or a file that holds only that. */
export async function readNetworkFile(file: Blob, types: ElementTypes) {
  if (file.size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 1e6} MB`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = encodingOf(bytes);
  const content = parse(new TextDecoder(encoding).decode(bytes));
  const network = isRecord(content) && "network" in content ? content.network : content;
  return {
    network: checkedNetwork(network, types),
    warnings: encoding === CODE_PAGE ? [GUESSED] : [],
  };
}

/** Saves what `nozzle flow` and this page both read. */
export function saveNetworkFile(network: Network, name: string) {
  const content = new Blob([toJson({ network }, 2)], { type: "application/json" });
  saveFile(content, `${name || "network"}.json`);
}
