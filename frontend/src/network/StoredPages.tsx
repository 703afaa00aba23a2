import { useQuery } from "@tanstack/react-query";
import { Pencil } from "lucide-react";
import { Link, useLocation } from "wouter";
import { api } from "../api/client";
import { queryClient } from "../api/queryClient";
import { Badge } from "../ui/Badge";
import { Button } from "../ui/Button";
import { DeleteButton } from "../ui/DeleteButton";
import { Loaded } from "../ui/Loaded";
import { Page } from "../ui/Page";
import { useQueryParameter } from "../ui/useQueryParameter";
import { formatTime } from "../units/format";
import { replaceNetwork, useNetworkDraft } from "./draft";
import { NetworkExports } from "./NetworkExports";
import { flowQuery, networkQuery, solve } from "./queries";
import { FlowResult } from "./results/FlowResult";
import { FlowVerdict } from "./results/FlowVerdict";
import type { Network } from "./types";

export function FlowPage({ id }: { id: string }) {
  const [, navigate] = useLocation();

  async function remove() {
    await api.DELETE("/api/v1/flows/{id}", { params: { path: { id } } });
    queryClient.removeQueries({ queryKey: ["stored"] });
    navigate("/flows", { replace: true });
  }

  return (
    <Loaded query={useQuery(flowQuery(id))}>
      {(stored) => {
        const { network } = stored.request;
        const name = stored.name ?? "Flow";
        return (
          <Page
            title={name}
            help="workbench#network"
            badge={<FlowVerdict solution={stored} />}
            subtitle={`Stored ${formatTime(stored.created_at)} by Nozzle ${stored.version}. This page’s address is its link.`}
            actions={
              <>
                <Button
                  icon={Pencil}
                  onClick={() => {
                    replaceNetwork(network, name);
                    navigate("/network");
                  }}
                >
                  Run again with changes
                </Button>
                <NetworkExports network={network} name={name} flow={id} />
                <DeleteButton what="this flow" onDelete={remove} />
              </>
            }
          >
            <FlowResult network={network} solution={stored} />
          </Page>
        );
      }}
    </Loaded>
  );
}

export function SavedNetworkPage({ id }: { id: string }) {
  const [, navigate] = useLocation();
  const [wanted] = useQueryParameter("revision");
  const latest = useQuery(networkQuery(id)).data?.revision;

  async function remove() {
    await api.DELETE("/api/v1/networks/{id}", { params: { path: { id } } });
    useNetworkDraft.setState(({ source }) => ({ source: source?.id === id ? null : source }));
    navigate("/networks", { replace: true });
  }

  return (
    <Loaded query={useQuery(networkQuery(id, Number(wanted) || undefined))}>
      {({ network, name, revision, note, updated_at }) => (
        <Page
          title={name}
          help="workbench#network"
          badge={
            <>
              <Badge tone={revision < (latest ?? 0) ? "caution" : undefined}>
                Revision {revision} of {latest ?? revision}
              </Badge>
              {revision > 1 && <Link href={`/networks/${id}?revision=${revision - 1}`}>Older</Link>}
              {revision < (latest ?? 0) && (
                <Link href={`/networks/${id}?revision=${revision + 1}`}>Newer</Link>
              )}
            </>
          }
          subtitle={`Saved ${formatTime(updated_at)}. ${note ?? ""}`}
          actions={
            <>
              <Button
                variant="primary"
                icon={Pencil}
                onClick={() => {
                  const source = { id, name, revision: latest ?? revision };
                  replaceNetwork(network, name, source, { unchanged: { id, name, revision } });
                  navigate("/network");
                }}
              >
                Open in Network
              </Button>
              <NetworkExports network={network} name={name} revision={revision} />
              <DeleteButton what="this network and its revisions" onDelete={remove} />
            </>
          }
        >
          <Solved network={network} />
        </Page>
      )}
    </Loaded>
  );
}

function Solved({ network }: { network: Network }) {
  const query = useQuery({ queryKey: ["solved", network], queryFn: () => solve(network) });
  return <Loaded query={query}>{(solved) => <FlowResult {...solved} />}</Loaded>;
}
