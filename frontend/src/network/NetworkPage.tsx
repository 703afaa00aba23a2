import { useMutation } from "@tanstack/react-query";
import { Link2 } from "lucide-react";
import { useState } from "react";
import { useLocation } from "wouter";
import { usePreview } from "../api/usePreview";
import { FormErrors } from "../forms/FormErrors";
import { Badge } from "../ui/Badge";
import { Button } from "../ui/Button";
import { Card } from "../ui/Card";
import { ErrorDialog } from "../ui/ErrorDialog";
import { Page } from "../ui/Page";
import { Stale } from "../ui/Stale";
import { DiagramCard } from "./diagram/DiagramCard";
import { useNetworkDraft } from "./draft";
import { Editor } from "./editor/Editor";
import { Problem } from "./editor/Problem";
import { NetworkExports } from "./NetworkExports";
import { NetworkSources, OpenNetworkButton, sizeOf } from "./OpenNetwork";
import { solve, storeFlow } from "./queries";
import { FlowTables } from "./results/FlowTables";
import { FlowVerdict } from "./results/FlowVerdict";
import { SaveNetworkButton } from "./SaveNetworkButton";
import type { Item, Network } from "./types";
import { UndoNotice } from "./UndoNotice";
import "./network.css";

export function NetworkPage() {
  const { network, opened } = useNetworkDraft();
  if (network) return <NetworkBench key={opened} network={network} />;
  return (
    <Page
      title="Network"
      help="workbench#network"
      subtitle="Chambers joined by orifices, seals, pipes and jet plates. Nozzle finds every pressure and flow."
    >
      <Card title="Start from">
        <NetworkSources />
      </Card>
    </Page>
  );
}

function NetworkBench({ network }: { network: Network }) {
  const [, navigate] = useLocation();
  const { name, source } = useNetworkDraft();
  const { result, current, error } = usePreview("network", network, solve);
  const [selected, setSelected] = useState<Item | null>(null);
  const linking = useMutation({
    mutationFn: () => storeFlow(network, name),
    onSuccess: (id) => navigate(`/flows/${id}`),
  });
  const disabled = error !== null;
  const solution = error ? undefined : result?.solution;

  return (
    <Page
      title={name}
      subtitle={sizeOf(network)}
      badge={
        <span role="status">
          {current && solution ? (
            <FlowVerdict solution={solution} />
          ) : (
            <Badge tone={error ? "bad" : undefined}>{error ? "Not solved" : "Solving…"}</Badge>
          )}
        </span>
      }
      actions={
        <>
          <OpenNetworkButton>Open</OpenNetworkButton>
          <SaveNetworkButton
            {...{ network, name, source, disabled }}
            onSaved={(saved) => useNetworkDraft.setState({ name: saved.name, source: saved })}
          >
            Save
          </SaveNetworkButton>
          <Button
            icon={Link2}
            title="Store this result, and open it at an address of its own"
            disabled={disabled}
            busy={linking.isPending}
            onClick={() => linking.mutate()}
          >
            Get a link
          </Button>
          <NetworkExports network={network} name={name} disabled={disabled} />
        </>
      }
    >
      <Stale when={!current && !error}>
        <DiagramCard {...{ network, solution, selected }} onSelect={setSelected} />
      </Stale>
      <FormErrors error={error}>
        <Editor {...{ network, solution, selected }} onSelect={setSelected} />
      </FormErrors>
      {result && !error && (
        <Stale when={!current}>
          <FlowTables {...result} />
        </Stale>
      )}
      <div className="floating stack tight">
        <UndoNotice />
        {error && <Problem network={network} error={error} onSelect={setSelected} />}
      </div>
      <ErrorDialog title="The result was not stored" mutation={linking} />
    </Page>
  );
}
