import type { Schemas } from "../api/client";
import { applicable } from "../calibrate/parameters";
import { draftStore } from "../forms/draftStore";
import { replaceNetwork } from "../network/draft";
import type { ElementTypes } from "../network/elementTypes";
import { AS_DRAWN, type Network } from "../network/types";

export type Request = Schemas["SizingRequest"];
export type Limit = NonNullable<Request["limits"]>[number];

export interface Draft {
  /** Whether the network as drawn is a case, beside its load cases. */
  asDrawn: boolean;
  variables: Request["variables"];
  drills: number[];
  minimize: Extract<Request["minimize"], object> | null;
  limits: Limit[];
  name: string;
  lastJob: string | null;
}

const BLANK: Draft = {
  asDrawn: true,
  variables: [],
  drills: [],
  minimize: null,
  limits: [],
  name: "",
  lastJob: null,
};

/** All of a sizing but its network and load cases, which are those on the Network view's bench. */
export const useSizingDraft = draftStore("sizing", BLANK);

export const edit = (change: Partial<Draft>) => useSizingDraft.setState(change);

export function caseNames({ cases = [] }: Network, { asDrawn }: Pick<Draft, "asDrawn">) {
  return [...(asDrawn || !cases.length ? [AS_DRAWN] : []), ...cases.map(({ name }) => name)];
}

/** A limit on what the network no longer has is sent, and refused: it must not lapse unseen. */
export function requestOf(network: Network, draft: Draft, types: ElementTypes): Request {
  const { asDrawn, drills, minimize, limits } = draft;
  return {
    network,
    cases: asDrawn ? undefined : network.cases,
    variables: applicable(draft.variables, network, types),
    drills: drills.length ? drills : undefined,
    minimize: minimize ?? undefined,
    limits,
  };
}

/** The cases that a request gives beside its network become that network's own. */
export const withCases = (network: Network, { cases }: Request): Network =>
  cases?.length ? { ...network, cases } : network;

/** Puts a request into the form. */
export function load(request: Request, networkName: string, name: string, lastJob?: string) {
  const { network, cases, variables, drills, minimize = null, limits = [] } = request;
  replaceNetwork(withCases(network, request), networkName);
  edit({
    asDrawn: !cases?.length,
    variables,
    drills: drills ?? [],
    minimize: typeof minimize === "string" ? { reading: minimize } : minimize,
    limits,
    name,
    lastJob: lastJob ?? null,
  });
}
