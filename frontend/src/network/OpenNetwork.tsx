import { useMutation, useQuery } from "@tanstack/react-query";
import { FolderOpen, Plus } from "lucide-react";
import { Suspense, useState } from "react";
import { answer, api } from "../api/client";
import { usePaged } from "../api/paged";
import { queryClient } from "../api/queryClient";
import { KEEPING_NAN } from "../forms/draftStore";
import { TextField } from "../forms/TextField";
import { Button } from "../ui/Button";
import { Callout } from "../ui/Callout";
import { DeleteButton } from "../ui/DeleteButton";
import { Dialog } from "../ui/Dialog";
import { Loaded } from "../ui/Loaded";
import { Loading } from "../ui/Loading";
import { PagedTable } from "../ui/PagedTable";
import { useDebounced } from "../ui/useDebounced";
import { count, formatTime, sentence } from "../units/format";
import { replaceNetwork } from "./draft";
import { NEW_NETWORK } from "./editor/edits";
import { type ElementTypes, useElementTypes } from "./elementTypes";
import { checkedNetwork } from "./networkFile";
import { OpenFile } from "./OpenFile";
import { deleteDraft, examplesQuery, networkQuery } from "./queries";
import type { Network } from "./types";

export const sizeOf = ({ nodes, elements }: Network) =>
  `${count(nodes.length, "node")}, ${count(elements.length, "element")}`;

async function openSaved(id: string) {
  const { network, name, revision } = await queryClient.fetchQuery(networkQuery(id));
  const source = { id, name, revision };
  replaceNetwork(network, name, source, { unchanged: source });
}

async function openDraft(id: string, types: ElementTypes) {
  const { network, name, revision } = await answer(
    api.GET("/api/v1/network-drafts/{id}", { params: { path: { id } } }),
  );
  const revived = JSON.parse(JSON.stringify(network), KEEPING_NAN.reviver);
  replaceNetwork(checkedNetwork(revived, types), name, null, {
    unfinished: { id, name, revision },
  });
}

/** The ways to get a network on to the bench. */
export function NetworkSources({ onOpened }: { onOpened?: () => void }) {
  const [search, setSearch] = useState("");
  const q = useDebounced(search.trim(), 200) || undefined;
  const saved = usePaged(["networks", "list", q], (cursor) =>
    api.GET("/api/v1/networks", { params: { query: { q, cursor, limit: 5 } } }),
  );
  const drafts = usePaged(["network-drafts", q], (cursor) =>
    api.GET("/api/v1/network-drafts", { params: { query: { q, cursor, limit: 5 } } }),
  );
  const types = useElementTypes();
  const { mutate: open, error } = useMutation({
    mutationFn: async (action: () => unknown) => action(),
    onSuccess: onOpened,
  });
  return (
    <div className="columns network-sources">
      <div className="stack tight">
        <h3>An example, or a new one</h3>
        <Loaded query={useQuery(examplesQuery)}>
          {({ networks }) =>
            networks.map(({ name, title, network }) => (
              <Button key={name} onClick={() => open(() => replaceNetwork(network, title))}>
                {title} <span className="muted">{sizeOf(network)}</span>
              </Button>
            ))
          }
        </Loaded>
        <Button icon={Plus} onClick={() => open(() => replaceNetwork(NEW_NETWORK, "New network"))}>
          Build a new network <span className="muted">from one orifice</span>
        </Button>
      </div>
      <div className="stack tight">
        <h3>A file</h3>
        <OpenFile onOpened={onOpened} />
      </div>
      <div className="stack tight">
        <h3>Saved on this service</h3>
        {(search || saved.hasNextPage || drafts.hasNextPage) && (
          <TextField
            label="Search by name"
            placeholder="Search by name"
            type="search"
            layout="bare"
            value={search}
            onChange={setSearch}
          />
        )}
        <PagedTable
          label="Saved networks"
          list={saved}
          empty={<p className="muted">{q ? "Nothing has that name." : "Nothing is saved yet."}</p>}
          columns={[
            {
              header: "Name",
              cell: ({ id, name }) => (
                <Button variant="quiet" onClick={() => open(() => openSaved(id))}>
                  {name}
                </Button>
              ),
            },
            { header: "Saved", cell: (row) => formatTime(row.updated_at) },
          ]}
        />
        <PagedTable
          label="Drafts"
          list={drafts}
          empty={null}
          columns={[
            {
              header: "Draft",
              cell: ({ id, name }) => (
                <Button variant="quiet" onClick={() => open(() => openDraft(id, types))}>
                  {name}
                </Button>
              ),
            },
            { header: "Saved", cell: (row) => formatTime(row.updated_at) },
            {
              header: "Delete",
              hideHeader: true,
              cell: ({ id, name }) => (
                <DeleteButton what={`the draft “${name}”`} onDelete={() => deleteDraft(id)} />
              ),
            },
          ]}
        />
        {error && <Callout tone="bad">{sentence(error.message)}</Callout>}
      </div>
    </div>
  );
}

export function OpenNetworkButton({ children }: { children: string }) {
  const [open, setOpen] = useState(false);
  const close = () => setOpen(false);
  return (
    <>
      <Button icon={FolderOpen} onClick={() => setOpen(true)}>
        {children}
      </Button>
      {open && (
        <Dialog title="Open a network" onClose={close}>
          <Suspense fallback={<Loading />}>
            <NetworkSources onOpened={close} />
          </Suspense>
          <footer>
            <Button onClick={close}>Cancel</Button>
          </footer>
        </Dialog>
      )}
    </>
  );
}
