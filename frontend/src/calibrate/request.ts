import { addressOf } from "../api/address";
import { answer, api, send, upload } from "../api/client";
import { queryClient } from "../api/queryClient";
import type { JobOf } from "../jobs/types";
import { replaceNetwork, useNetworkDraft } from "../network/draft";
import type { ElementTypes } from "../network/elementTypes";
import { examplesQuery } from "../network/queries";
import { entry, type Network } from "../network/types";
import { type Accuracies, type Draft, edit, type Request, type takeDataset } from "./draft";
import { applicable } from "./parameters";
import { accuraciesOf, fromRig, readingOf, statedOf } from "./rigs";
import { type Instrument, keyIn } from "./sensors";

export function requestOf(
  network: Network,
  draft: Draft,
  instruments: Instrument[],
  types: ElementTypes,
): Request {
  const stated = (accuracies: Accuracies) =>
    statedOf(instruments.map((each) => [each.name, entry(accuracies, keyIn(accuracies, each))]));
  return {
    network,
    network_name: useNetworkDraft.getState().name.slice(0, 200) || undefined,
    dataset: draft.dataset?.id,
    ...readingOf(draft),
    parameters: applicable(draft.parameters, network, types),
    sigma: stated(draft.accuracies),
    bias: stated(draft.biases),
    ...draft.settings,
  };
}

const isSet = ([, value]: [string, unknown]) => value != null && JSON.stringify(value) !== "[]";

function load(request: Request, name: string, dataset: Draft["dataset"]) {
  const { network, table = {}, parameters, sigma, bias, rig, ...rest } = request;
  const { dataset: _, network_name, ...settings } = rest;
  const saved = rig && typeof rig === "object" ? fromRig(rig) : undefined;
  const mappings = {
    columns: { ...saved?.table.columns, ...table.columns },
    units: { ...saved?.table.units, ...table.units },
  };
  replaceNetwork(network, network_name ?? name);
  edit({
    dataset,
    table: {
      ...saved?.table,
      ...Object.fromEntries(Object.entries(table).filter(isSet)),
      ...mappings,
    },
    accuracies: { ...saved?.accuracies, ...accuraciesOf(sigma) },
    biases: { ...saved?.biases, ...accuraciesOf(bias) },
    rig: saved?.rig ?? null,
    parameters,
    settings,
  });
}

export const uploadDataset = (file: File) =>
  upload<Parameters<typeof takeDataset>[0]>("/api/v1/datasets", file);

export async function loadExample(which: "calibration" | "calibration-log") {
  const { calibrations } = await queryClient.fetchQuery(examplesQuery);
  const example = calibrations.find(({ name }) => name === which);
  if (!example) throw new Error("this service has no such example");
  const file = await send(new Request(addressOf(`/api/v1/examples/${which}/measurements`)));
  const name = `synthetic-${which === "calibration" ? "measurements" : "log"}.csv`;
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
  // A script may spell a column's name with a unit, or in another case.
  const columns = result?.table.columns.flatMap((column) => column.name ?? []) ?? [];
  const spelled = (key: string) =>
    columns.find((each) => each.toLowerCase() === key.replace(/ ?[[(].*/, "").toLowerCase()) ?? key;
  const usual = (stated: Request["sigma"]) =>
    Object.fromEntries(Object.entries(stated ?? {}).map(([key, given]) => [spelled(key), given]));
  const accuracies = { sigma: usual(request.sigma), bias: usual(request.bias) };
  load({ ...request, ...accuracies }, `Network of ${name ?? "a calibration"}`, dataset);
  edit({ name: name ?? "", lastJob: id });
  return "/calibrate";
}
