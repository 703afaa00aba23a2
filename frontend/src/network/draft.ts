import { create } from "zustand";
import { draftStore } from "../forms/draftStore";
import type { Network } from "./types";

/** The saved network that saving under the same name revises. */
export interface Source {
  id: string;
  name: string;
  revision: number;
}

interface Draft {
  network: Network | null;
  name: string;
  source: Source | null;
  /** The saved revision that it is, until it is changed. */
  unchanged?: Source;
  /** Its copy among the service's drafts, where it is kept while it cannot be solved. */
  unfinished?: Source;
  /** Counts the networks opened, so that a view can start afresh for each. */
  opened: number;
  /** What the reader of its file had to say. */
  remarks?: { code?: string; message: string }[];
}

/** The network on the bench. The Network and Calibrate views both work on it. */
export const useNetworkDraft = draftStore<Draft>("network", {
  network: null,
  name: "",
  source: null,
  opened: 0,
});

interface History {
  /** What each step replaced. Networks share their unchanged parts, so these are small. */
  past: Partial<Draft>[];
  future: Partial<Draft>[];
  /** What the last step did, if it lost something. */
  reason?: string;
  /** The box in which the last step was typed. */
  typedIn?: Element;
}

const MOST_STEPS = 200;

export const useHistory = create<History>(() => ({ past: [], future: [] }));

/** Changes the draft, and gives the change that would restore it. */
function swap(change: Partial<Draft>): Partial<Draft> {
  const before = useNetworkDraft.getState();
  useNetworkDraft.setState(change);
  return Object.fromEntries(Object.keys(change).map((key) => [key, before[key as keyof Draft]]));
}

function step(change: Partial<Draft>, reason?: string, typedIn?: Element) {
  const { past, ...last } = useHistory.getState();
  const undoing = swap(change);
  // All that is typed into one box is one step.
  const steps = typedIn && typedIn === last.typedIn ? past : [...past, undoing].slice(-MOST_STEPS);
  useHistory.setState({ past: steps, future: [], reason, typedIn });
}

/** One step of the history. With a `reason`, it is announced. */
export function editNetwork(change: (network: Network) => Network, reason?: string) {
  const { network } = useNetworkDraft.getState();
  const box = document.activeElement;
  const typing = !reason && box instanceof HTMLInputElement && box.type === "text";
  if (network)
    step({ network: change(network), unchanged: undefined }, reason, typing ? box : undefined);
}

export function replaceNetwork(
  network: Network,
  name: string,
  source: Source | null = null,
  { remarks, unfinished, unchanged }: Pick<Draft, "remarks" | "unfinished" | "unchanged"> = {},
) {
  const before = useNetworkDraft.getState();
  const change = {
    network,
    name,
    source,
    remarks,
    unfinished,
    unchanged,
    opened: before.opened + 1,
  };
  if (!before.network) return useNetworkDraft.setState(change);
  const lost = JSON.stringify(before.network) !== JSON.stringify(network);
  step(change, lost ? `Opened “${name}” in place of “${before.name}”.` : undefined);
}

function travel(from: "past" | "future", to: "past" | "future") {
  const history = useHistory.getState();
  const change = history[from].at(-1);
  if (!change) return;
  const moved = { [from]: history[from].slice(0, -1), [to]: [...history[to], swap(change)] };
  useHistory.setState({ ...moved, reason: undefined, typedIn: undefined });
}

export const undo = () => travel("past", "future");
export const redo = () => travel("future", "past");
