import { answer, api, send, upload } from "../api/client";
import { queryClient } from "../api/queryClient";
import type { JobOf } from "../jobs/types";
import { replaceNetwork } from "../network/draft";
import type { ElementTypes } from "../network/elementTypes";
import { examplesQuery } from "../network/queries";
import { entry, type Network } from "../network/types";
import { type Draft, edit, type Request, type takeDataset } from "./draft";
import { applicable } from "./parameters";
import type { Sensor } from "./sensors";

export function requestOf(
  network: Network,
  draft: Draft,
  sensors: Sensor[],
  types: ElementTypes,
): Request {
  const sigma = sensors.flatMap(({ name }) => {
    const { absolute = null, relative = null } = entry(draft.accuracies, name) ?? {};
    if (absolute === null && relative === null) return [];
    return [[name, relative === null ? absolute : { absolute, relative }]];
  });
  return {
    network,
    dataset: draft.dataset?.id,
    table: draft.table,
    parameters: applicable(draft.parameters, network, types),
    sigma: Object.fromEntries(sigma),
    ...draft.settings,
  };
}

function load(request: Request, name: string, dataset: Draft["dataset"]) {
  const { network, table = {}, parameters, sigma = {}, dataset: _, ...settings } = request;
  const accuracies = Object.fromEntries(
    Object.entries(sigma).map(([column, given]) => [
      column,
      typeof given === "number" ? { absolute: given } : given,
    ]),
  );
  replaceNetwork(network, name);
  edit({ dataset, table, accuracies, parameters, settings });
}

export const uploadDataset = (file: File) =>
  upload<Parameters<typeof takeDataset>[0]>("/api/v1/datasets", file);

export async function loadExample() {
  const [example] = (await queryClient.fetchQuery(examplesQuery)).calibrations;
  if (!example) throw new Error("this service has no example");
  const file = await send(new Request(`/api/v1/examples/${example.name}/measurements`));
  const name = "synthetic-measurements.csv";
  const { id } = await uploadDataset(new File([await file.blob()], name));
  load(example.request, "Example network", { id, name });
  edit({ name: "Example calibration" });
}

/** Puts a job's request into the form. */
export async function reopen({ id, name, request, result }: JobOf<"calibration">): Promise<string> {
  const params = { path: { id: request.dataset ?? "" } };
  // The file may have been deleted since; the form then asks for it again.
  const file = await answer(api.GET("/api/v1/datasets/{id}", { params })).catch(() => null);
  const dataset = file && { id: file.id, name: file.name ?? "Measurements" };
  // A script may spell the names in `sigma` in other ways; the result has the usual ones.
  const sigma = { ...request.sigma };
  for (const sensor of result?.sensors ?? []) {
    if (sensor.sigma_source === "given") sigma[sensor.column] ??= sensor.sigma;
  }
  load({ ...request, sigma }, `Network of ${name ?? "a calibration"}`, dataset);
  edit({ name: name ?? "", lastJob: id });
  return "/calibrate";
}
