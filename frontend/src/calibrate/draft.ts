import type { Schemas } from "../api/client";
import { draftStore } from "../forms/draftStore";
import type { Source } from "../network/draft";

export type Request = Schemas["CalibrationRequest"];
export type Parameter = Request["parameters"][number];
export type ReadOptions = NonNullable<Request["table"]>;
export type Reading = Schemas["DatasetPreview"];
export type Calibration = Schemas["Calibration"];
export type Log = Schemas["Log"];

export interface Accuracy {
  absolute?: number | null;
  relative?: number | null;
}

/** By the name of what a column holds, or else by its header. */
export type Accuracies = Record<string, Accuracy>;

type Kept = "network" | "network_name" | "dataset" | "table" | "parameters" | "rig";

export interface Draft {
  dataset: { id: string; name: string } | null;
  table: ReadOptions;
  /** The request's `sigma`. */
  accuracies: Accuracies;
  biases: Accuracies;
  /** The rig that the three above came from, and its content as it was then. */
  rig: (Partial<Source> & { name: string; content: string }) | null;
  parameters: Parameter[];
  settings: Omit<Request, Kept | "sigma" | "bias">;
  name: string;
  lastJob: string | null;
}

/** All of a calibration but its network, which is the one on the Network view's bench. */
export const useCalibrationDraft = draftStore<Draft>("calibration", {
  dataset: null,
  table: {},
  accuracies: {},
  biases: {},
  rig: null,
  parameters: [],
  settings: {},
  name: "",
  lastJob: null,
});

export const edit = (change: Partial<Draft>) => useCalibrationDraft.setState(change);

export const editTable = (change: ReadOptions) =>
  useCalibrationDraft.setState(({ table }) => ({ table: { ...table, ...change } }));

export const editSettings = (change: Draft["settings"]) =>
  useCalibrationDraft.setState(({ settings }) => ({ settings: { ...settings, ...change } }));

/** A new file keeps a rig whole, or else the mapping of the headers that it still has. */
export function takeDataset({ id, name, columns }: Schemas["Dataset"]) {
  const { table, rig } = useCalibrationDraft.getState();
  const kept = Object.entries(table.columns ?? {}).filter(([header]) => columns.includes(header));
  edit({
    dataset: { id, name: name ?? "Measurements" },
    table: rig ? table : { columns: Object.fromEntries(kept) },
  });
  editSettings({ log: undefined, exclude_rows: undefined });
}
