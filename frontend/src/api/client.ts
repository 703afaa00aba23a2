import createClient from "openapi-fetch";
import type { Readable } from "openapi-typescript-helpers";
import { ApiError, type FieldError, UNREACHABLE } from "./ApiError";
import { addressOf, ROOT } from "./address";
import { useConnection } from "./connection";
import { queryClient } from "./queryClient";
import type { components, paths } from "./schema";

/** The API's models, in the form in which the client returns them. */
export type Schemas = Readable<components["schemas"]>;

const BAD_GATEWAY = [502, 504];

async function problemOf(response: Response): Promise<ApiError> {
  const problem = await response.json().catch(() => ({}));
  const detail = problem.detail ?? `the service answered with status ${response.status}`;
  return new ApiError(response.status, String(detail), problem.errors);
}

/** Sends a request; throws an ApiError unless it succeeds. */
export async function send(request: Request): Promise<Response> {
  const response = await fetch(request).catch((error) => {
    if (request.signal.aborted) throw error;
  });
  const connected = response !== undefined && !BAD_GATEWAY.includes(response.status);
  useConnection.setState({ connected });
  if (!connected) throw new ApiError(UNREACHABLE, "the service cannot be reached");
  if (response.status === 401 && !request.url.endsWith("/session")) {
    queryClient.invalidateQueries({ queryKey: ["session"] });
  }
  if (!response.ok) throw await problemOf(response);
  return response;
}

function unreadable(value: unknown, path: string[]): FieldError[] {
  if (Number.isNaN(value)) return [{ field: path.join("."), message: "enter a number" }];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, part]) => unreadable(part, [...path, key]));
}

/** JSON would turn an unreadable number into null, and the service null into a default. */
export function toJson(body: unknown, indent?: number): string {
  const errors = unreadable(body, []);
  if (errors.length) throw new ApiError(422, "a field does not hold a number", errors);
  return JSON.stringify(body, null, indent);
}

/** The typed client. Wrap each call in `answer`. */
export const api = createClient<paths>({
  baseUrl: ROOT,
  fetch: send,
  bodySerializer: (body) => toJson(body),
});

/** The body of a successful answer. */
export async function answer<T>(call: Promise<{ data?: T }>): Promise<T> {
  return (await call).data as T;
}

/** Posts a user's files. */
export async function upload<T>(path: string, ...files: File[]): Promise<T> {
  const body = new FormData();
  for (const file of files) body.append("file", file);
  return (await send(new Request(addressOf(path), { method: "POST", body }))).json();
}
