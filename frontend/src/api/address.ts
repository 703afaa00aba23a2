/** Where the service is on its host: "", or a proxy's sub-path such as "/nozzle". */
export const ROOT = new URL(globalThis.document?.baseURI ?? "http://localhost").pathname.slice(
  0,
  -1,
);

/** The address in the browser of a path of the service, such as "/api/v1/jobs". */
export const addressOf = (path: string): string => ROOT + path;
