import { useMutation } from "@tanstack/react-query";
import { Link2 } from "lucide-react";
import { useMemo, useState } from "react";
import { flushSync } from "react-dom";
import { useLocation } from "wouter";
import { usePreview } from "../api/usePreview";
import { KEEPING_NAN } from "../forms/draftStore";
import { FormErrors } from "../forms/FormErrors";
import { Badge } from "../ui/Badge";
import { Button } from "../ui/Button";
import { Card } from "../ui/Card";
import { ErrorDialog } from "../ui/ErrorDialog";
import { Page } from "../ui/Page";
import { Stale } from "../ui/Stale";
import { Warnings } from "../ui/Warnings";
import { Diagram } from "./canvas/Diagram";
import { type Source, useNetworkDraft } from "./draft";
import { Problem } from "./editor/Problem";
import { Tables } from "./editor/Tables";
import { NetworkExports } from "./NetworkExports";
import { NetworkSources, OpenNetworkButton, sizeOf } from "./OpenNetwork";
import { deleteDraft, solve, storeFlow } from "./queries";
import { CasesSideBySide } from "./results/CasesSideBySide";
import { FlowTables } from "./results/FlowTables";
import { FlowVerdict } from "./results/FlowVerdict";
import { Headlines } from "./results/Headlines";
import { useLoadCase } from "./results/useLoadCase";
import { SaveNetworkButton } from "./SaveNetworkButton";
import { byCase, type Item, type Network, partAt, unplaced, type View } from "./types";
import { UndoNotice } from "./UndoNotice";
import "./network.css";

const NOTHING: View["selected"] = [];

export function NetworkPage() {
  const { network, opened } = useNetworkDraft();
  if (network) return <NetworkBench key={opened} network={network} />;
  return (
    <Page
      title="Network"
      help="workbench#network"
      subtitle="Chambers joined by orifices, seals, pipes and jet plates. Nozzle finds every pressure, flow and temperature."
    >
      <Card title="Start from">
        <NetworkSources />
      </Card>
    </Page>
  );
}

/** The solution follows the typing. Moving a box does not solve the network again. */
function useSolved(network: Network) {
  const text = useMemo(() => JSON.stringify(unplaced(network), KEEPING_NAN.replacer), [network]);
  const request: Network = useMemo(() => JSON.parse(text, KEEPING_NAN.reviver), [text]);
  return usePreview("network", request, solve);
}

function NetworkBench({ network }: { network: Network }) {
  const [, navigate] = useLocation();
  const { name, remarks, source, unchanged, unfinished } = useNetworkDraft();
  const revision = unchanged?.id === source?.id ? unchanged?.revision : undefined;
  const saved = revision
    ? `Revision ${revision}`
    : source
      ? "Changed since it was saved"
      : unfinished
        ? "A draft"
        : "Not saved";
  const { result, current, error } = useSolved(network);
  const solved = error ? undefined : result;
  const { loadCase, picker } = useLoadCase(["", ...(network.cases ?? []).map(({ name }) => name)]);
  const solutions = solved && byCase(solved.solution);
  const solution = solutions?.get(loadCase);
  const linking = useMutation({
    mutationFn: () => storeFlow(network, name),
    onSuccess: (id) => navigate(`/flows/${id}`),
  });
  const disabled = error !== null;
  const stale = !current && !error;

  const [chosen, setChosen] = useState(NOTHING);
  const [tab, setTab] = useState("nodes");
  // An undo may take away what was selected.
  const exists = (item: Item) => partAt(network, item) !== undefined;
  const selected = chosen.every(exists) ? chosen : NOTHING;
  function onSelect(items: View["selected"]) {
    setChosen(items);
    const [item] = items;
    const now = useNetworkDraft.getState().network ?? network;
    if (item && items.length === 1) setTab(`${partAt(now, item)?.type ?? "nodes"}`);
  }
  const view = { network, solution, selected, onSelect };

  const verdict =
    current && solved ? (
      <FlowVerdict solution={solved.solution} />
    ) : (
      <Badge tone={error ? "bad" : undefined}>{error ? "Not solved" : "Solving…"}</Badge>
    );

  function show(place: Item | "cases" | "gas") {
    flushSync(() => (typeof place === "string" ? setTab(place) : onSelect([place])));
    const marked = document.querySelector<HTMLElement>(
      '[aria-invalid="true"], .field-error[tabindex]',
    );
    (marked ?? document.querySelector(".editor-tabs"))?.scrollIntoView({ block: "center" });
    marked?.focus();
  }

  return (
    <Page
      title={name}
      help="workbench#network"
      subtitle={`${sizeOf(network)} · ${saved}`}
      badge={<span role="status">{verdict}</span>}
      actions={
        <>
          <OpenNetworkButton>Open</OpenNetworkButton>
          <Save network={network} asDraft={disabled} />
          <Button
            icon={Link2}
            title="Store this result, and open it at an address of its own"
            disabled={disabled}
            busy={linking.isPending}
            onClick={() => linking.mutate()}
          >
            Get a link
          </Button>
          <NetworkExports network={network} name={name} revision={revision} disabled={disabled} />
        </>
      }
    >
      <Warnings
        warnings={remarks ?? []}
        action={
          <Button small onClick={() => useNetworkDraft.setState({ remarks: undefined })}>
            Dismiss
          </Button>
        }
      />
      <Stale when={stale}>
        <Headlines solutions={solutions} loadCase={loadCase} />
      </Stale>
      <FormErrors error={error}>
        <Diagram
          {...{ view, loadCase, stale }}
          editable
          actions={
            <>
              <span className="in-full-screen">{verdict}</span>
              {picker}
            </>
          }
        />
        <Warnings warnings={solved?.solution.warnings ?? []} />
        <Tables view={view} tab={tab} onTab={setTab} />
      </FormErrors>
      {solutions && solution && (
        <Stale when={stale}>
          <CasesSideBySide solutions={solutions} />
          <FlowTables network={solved.network} solution={solution} loadCase={loadCase} />
        </Stale>
      )}
      <div className="floating stack tight">
        <UndoNotice />
        {error && <Problem network={network} error={error} onShow={show} />}
      </div>
      <ErrorDialog title="The result was not stored" mutation={linking} />
    </Page>
  );
}

/** What cannot be solved is saved as a draft, which goes once the network itself is saved. */
function Save({ network, asDraft }: { network: Network; asDraft: boolean }) {
  const { name, source, unfinished } = useNetworkDraft();
  function onSaved(saved: Source) {
    useNetworkDraft.setState({
      name: saved.name,
      ...(asDraft ? { unfinished: saved } : { source: saved, unchanged: saved }),
    });
    // A draft that stays behind does no harm.
    if (!asDraft && saved.name === unfinished?.name) deleteDraft(unfinished.id).catch(() => null);
  }
  const remark = asDraft
    ? "It cannot be solved yet. Open lists it under the drafts."
    : unfinished && `Saved as “${unfinished.name}”, it takes the place of the draft of that name.`;
  return (
    <SaveNetworkButton
      {...{ network, name, asDraft, remark, onSaved }}
      source={asDraft ? unfinished : source}
    >
      {asDraft ? "Save as a draft" : "Save"}
    </SaveNetworkButton>
  );
}
