import { addressOf } from "./address";
import { send, toJson } from "./client";

export function saveFile(content: Blob, name: string) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Fetched first, so that a refusal is shown and not saved as a file. A `body` is posted. */
export async function download(path: string, body?: unknown) {
  const posted = { method: "POST", headers: { "Content-Type": "application/json" } };
  const init = body === undefined ? undefined : { ...posted, body: toJson(body) };
  const response = await send(new Request(addressOf(path), init));
  const disposition = response.headers.get("Content-Disposition") ?? "";
  const encoded = /filename\*=utf-8''([^;]+)/i.exec(disposition)?.[1];
  const name = encoded ? decodeURIComponent(encoded) : /filename="([^"]+)"/.exec(disposition)?.[1];
  saveFile(await response.blob(), name ?? path.split("/").at(-1) ?? "download");
}
