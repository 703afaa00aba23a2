import { toJson } from "../api/client";
import { saveFile } from "../api/download";
import { ELEMENT_TYPES, TYPES } from "./elementTable";
import type { ElementType, Network } from "./types";

type Kind = "text" | "number" | "list" | readonly string[];

const MAX_BYTES = 20e6;
const NODE: Record<string, Kind> = {
  id: "text",
  pressure: "number",
  temperature: "number",
  mass_flow: "number",
  heat: "number",
  role: ["supply", "exit"],
};
const GAS: Record<string, Kind> = { gas_constant: "number", gamma: "number", viscosity: "number" };
const ENDS: Record<string, Kind> = { id: "text", type: TYPES, from: "text", to: "text" };

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function decode(bytes: Uint8Array): string {
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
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

function fits(value: unknown, kind: Kind): boolean {
  if (kind === "list") return Array.isArray(value) && value.every((x) => typeof x === "number");
  if (kind === "number") return typeof value === "number";
  return typeof value === "string" && (kind === "text" || kind.includes(value));
}

function checkFields(part: unknown, fields: Record<string, Kind>, where: string) {
  if (!isRecord(part)) throw new Error(`${where} is not a set of fields in { }`);
  for (const [name, kind] of Object.entries(fields)) {
    if ((part[name] != null || name in ENDS) && !fits(part[name], kind)) {
      const wanted = typeof kind === "string" ? `a ${kind}` : `one of ${kind.join(", ")}`;
      throw new Error(`in ${where}, “${name}” must be ${wanted}`);
    }
  }
  const unknown = Object.keys(part).find((name) => !Object.hasOwn(fields, name));
  if (unknown !== undefined) {
    const known = Object.keys(fields).join(", ");
    throw new Error(`${where} has the unknown field “${unknown}”; it takes ${known}`);
  }
}

function elementFields(element: unknown): Record<string, Kind> {
  const type = TYPES.find((each) => isRecord(element) && each === element.type) as ElementType;
  const kinds = Object.entries(type ? ELEMENT_TYPES[type].properties : {}).map(
    ([name, { options, list }]) => [
      name,
      options ? Object.keys(options) : list ? "list" : "number",
    ],
  );
  return { ...ENDS, ...Object.fromEntries(kinds) };
}

/**
 * The network in a request, a result, or a file that holds only that. What the tables could not
 * show is refused here; values out of range are left for the service to mark in their cells.
 */
export async function readNetworkFile(file: Blob): Promise<Network> {
  if (file.size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 1e6} MB`);
  const content = parse(decode(new Uint8Array(await file.arrayBuffer())));
  const network = isRecord(content) && "network" in content ? content.network : content;
  if (!isRecord(network) || !Array.isArray(network.nodes) || !Array.isArray(network.elements)) {
    throw new Error("it holds no network, which has a list of nodes and a list of elements");
  }
  const { nodes, elements, gas, ...others } = network;
  const [stray] = Object.keys(others);
  if (stray) throw new Error(`the network has the unknown field “${stray}”`);
  if (gas != null) checkFields(gas, GAS, "the gas");
  const name = (noun: string, part: unknown, i: number) =>
    `${noun} ${isRecord(part) && typeof part.id === "string" ? `“${part.id}”` : i + 1}`;
  for (const [i, node] of nodes.entries()) checkFields(node, NODE, name("node", node, i));
  for (const [i, element] of elements.entries()) {
    checkFields(element, elementFields(element), name("element", element, i));
  }
  return network as Network;
}

/** Saves what `nozzle flow` and this page both read. */
export function saveNetworkFile(network: Network, name: string) {
  const content = new Blob([toJson({ network }, 2)], { type: "application/json" });
  saveFile(content, `${name || "network"}.json`);
}
