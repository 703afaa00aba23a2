import { queryOptions } from "@tanstack/react-query";
import { answer, api } from "../api/client";
import { queryClient } from "../api/queryClient";
import { useNetworkDraft } from "./draft";
import type { Network } from "./types";

const staleTime = Number.POSITIVE_INFINITY;

export const examplesQuery = queryOptions({
  queryKey: ["examples"],
  queryFn: () => answer(api.GET("/api/v1/examples")),
  staleTime,
});

export const flowQuery = (id: string) =>
  queryOptions({
    queryKey: ["flow", id],
    queryFn: () => answer(api.GET("/api/v1/flows/{id}", { params: { path: { id } } })),
    staleTime,
  });

/** Without a revision, the latest. */
export const networkQuery = (id: string, revision?: number) =>
  queryOptions({
    queryKey: ["networks", id, revision],
    queryFn: () =>
      answer(
        revision
          ? api.GET("/api/v1/networks/{id}/revisions/{number}", {
              params: { path: { id, number: revision } },
            })
          : api.GET("/api/v1/networks/{id}", { params: { path: { id } } }),
      ),
  });

export async function deleteDraft(id: string) {
  await api.DELETE("/api/v1/network-drafts/{id}", { params: { path: { id } } });
  if (useNetworkDraft.getState().unfinished?.id === id)
    useNetworkDraft.setState({ unfinished: undefined });
  await queryClient.invalidateQueries({ queryKey: ["network-drafts"] });
}

/** Solves without storing anything. The answer comes with the network that it belongs to. */
export async function solve(network: Network, signal?: AbortSignal) {
  const solution = await answer(api.POST("/api/v1/flows/preview", { body: { network }, signal }));
  return { network, solution };
}

/** Stores a solution, once however many of its files are asked for, and gives its id. */
export async function storeFlow(network: Network, name: string): Promise<string> {
  const query = { name: name.slice(0, 100) || undefined };
  const stored = await queryClient.fetchQuery({
    queryKey: ["stored", network, name],
    async queryFn() {
      // With the diagram's layout, so that the report draws what the page shows.
      const body = { network: (await import("./canvas/layout")).placed(network) };
      return answer(api.POST("/api/v1/flows", { body, params: { query } }));
    },
    staleTime,
  });
  return stored.id;
}
