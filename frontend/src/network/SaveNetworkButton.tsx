import { Save } from "lucide-react";
import { type ComponentProps, useState } from "react";
import { answer, api } from "../api/client";
import { queryClient } from "../api/queryClient";
import { KEEPING_NAN } from "../forms/draftStore";
import { Button } from "../ui/Button";
import { NameDialog } from "../ui/NameDialog";
import type { Source } from "./draft";
import type { Network } from "./types";

interface Props extends Pick<ComponentProps<typeof Button>, "children" | "variant" | "disabled"> {
  network: Network;
  name: string;
  note?: string;
  source?: Source | null;
  /** The network cannot be solved, and goes among the drafts. `source` is then a draft too. */
  asDraft?: boolean;
  /** More for the dialog to say. */
  remark?: string;
  onSaved: (source: Source) => void;
}

export function SaveNetworkButton(props: Props) {
  const { network, name, note, source, asDraft, remark, onSaved, ...button } = props;
  const shelf = asDraft ? "network-drafts" : "networks";
  const [asking, setAsking] = useState(false);

  async function save(name: string) {
    const kept = asDraft ? JSON.parse(JSON.stringify(network, KEEPING_NAN.replacer)) : network;
    const body = { network: kept, name, note };
    const { id, revision } = await answer(
      name === source?.name
        ? api.PUT(`/api/v1/${shelf}/{id}`, {
            body,
            params: { path: { id: source.id }, query: { base_revision: source.revision } },
          })
        : api.POST(`/api/v1/${shelf}`, { body }),
    );
    queryClient.invalidateQueries({ queryKey: [shelf] });
    onSaved({ id, name, revision });
  }

  return (
    <>
      <Button {...button} icon={Save} onClick={() => setAsking(true)} />
      {asking && (
        <NameDialog
          title={asDraft ? "Save this network as a draft" : "Save this network"}
          initial={name}
          action={(typed) =>
            asDraft ? "Save draft" : typed === source?.name ? "Save a new revision" : "Save network"
          }
          onSave={save}
          onClose={() => setAsking(false)}
        >
          {remark && <p className="field-note">{remark}</p>}
          {source && (
            <p className="field-note">Change the name to save it as a separate network.</p>
          )}
        </NameDialog>
      )}
    </>
  );
}
