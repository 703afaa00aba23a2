import { create } from "zustand";
import type { Schemas } from "../api/client";
import { draftStore } from "../forms/draftStore";
import { sameRequest } from "../jobs/sameRequest";
import { editSettings, OF_THE_PART, type Settings, useSettings } from "../optimize/settings";
import { useLastJobs } from "../optimize/tasks";
import { type Case, type Conditions, type Plate, plainConditions, plateOf } from "./types";

/** A revision, and the plate that it holds. */
type Saved = { revision: number; plate: Plate };

interface Draft {
  /** Whether the plate still has a case's conditions, and its bases of the limits. */
  published?: boolean;
  /** Null until the cases have been fetched on a first visit. */
  plate: Plate | null;
  /** The saved design that the plate was opened from, which saving may revise. */
  source: { id: string; name: string; revision: number; saved?: Saved } | null;
}

/** The plate on the bench. The Plate and Optimize views both work on it. */
export const usePlateDraft = draftStore<Draft>("plate", { plate: null, source: null });

/** The draft before it was last replaced as a whole, and what replaced it. */
export const useReplaced = create<{ before?: Draft; settings?: Settings; reason?: string }>(
  () => ({}),
);

export function editPlate(change: Partial<Plate>) {
  useReplaced.setState({}, true);
  usePlateDraft.setState(({ plate }) => ({ plate: plate && { ...plate, ...change } }));
}

const ON_EVERY_ROW = {
  wall_temperature_basis: "hottest_row",
  wall_temperature_difference_basis: "hottest_row",
} as const;

/** With other conditions a case becomes the user's own problem, whose limits hold every row. */
export function editConditions(change: Partial<Conditions>) {
  const { plate, published } = usePlateDraft.getState();
  if (!plate) return;
  usePlateDraft.setState({ published: false });
  editPlate({
    conditions: { ...plate.conditions, ...change },
    limits: { ...plate.limits, ...(published && ON_EVERY_ROW) },
  });
}

export function replacePlate(plate: Plate, reason: string, source: Draft["source"] = null) {
  const before = usePlateDraft.getState();
  useReplaced.setState(
    before.plate ? { before, settings: useSettings.getState(), reason } : {},
    true,
  );
  usePlateDraft.setState({ plate, source, published: false });
}

/** Another part, which inherits nothing that was set for the last. */
export function startPart(plate: Plate, reason: string, source: Draft["source"] = null) {
  replacePlate(plate, reason, source);
  editSettings(OF_THE_PART);
  useLastJobs.setState({}, true);
}

export function startCase(preset: Case) {
  startPart(plateOfCase(preset), `Loaded the ${preset.name} case.`);
  usePlateDraft.setState({ published: true });
}

/** A part of the user's own, with a case's numbers to type over. */
export function startOwnPart(template: Case) {
  const plate = { ...plateOfCase(template), case: null };
  startPart({ ...plate, limits: { ...plate.limits, ...ON_EVERY_ROW } }, "Started a new part.");
}

/** Puts a design that was found on the bench, and gives the bench's copy. */
export function adoptPlate(found: Plate, what: string): Plate {
  const { plate: bench, source } = usePlateDraft.getState();
  const plate = plateOf(found);
  // A search for least coolant changes the flow, and it is the same part all the same.
  const part = { ...plainConditions(plate.conditions), mass_flow: bench?.conditions.mass_flow };
  const samePart = bench && sameRequest(part, plainConditions(bench.conditions));
  replacePlate(plate, `Adopted ${what}.`, samePart ? source : null);
  return plate;
}

export const samePlate = (a: Plate, b: Plate) => sameRequest(plateOf(a), plateOf(b));

/** The revision that the plate on the bench is, unless it has been changed since. */
export const revisionOf = (plate: Plate, source: Draft["source"]) =>
  source?.saved && samePlate(source.saved.plate, plate) ? source.saved.revision : undefined;

export function undoReplacement() {
  const { before, settings } = useReplaced.getState();
  usePlateDraft.setState(before ?? {});
  editSettings(settings ?? {});
  useReplaced.setState({}, true);
}

export const plateOfCase = ({ name, conditions, limits, start }: Case): Plate => ({
  case: name,
  conditions,
  limits,
  wall_model: "conduction",
  design: start,
});

function sourceOf(design: Schemas["SavedDesign"], latest = design.revision): Draft["source"] {
  const { id, name, revision } = design;
  return { id, name, revision: latest, saved: { revision, plate: plateOf(design) } };
}

/** Saving will follow on from `latest`, if an older revision is being opened. */
export function openDesign(saved: Schemas["SavedDesign"], latest?: number) {
  const open = usePlateDraft.getState().source?.id === saved.id ? replacePlate : startPart;
  open(plateOf(saved), `Opened “${saved.name}”.`, sourceOf(saved, latest));
}

export function markSaved(saved: Schemas["SavedDesign"]) {
  useReplaced.setState({}, true);
  usePlateDraft.setState({ source: sourceOf(saved) });
}
