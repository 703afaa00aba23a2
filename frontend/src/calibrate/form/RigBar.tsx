import { useMutation, useQuery } from "@tanstack/react-query";
import { Save } from "lucide-react";
import { useState } from "react";
import { answer, api } from "../../api/client";
import { queryClient } from "../../api/queryClient";
import { SelectField } from "../../forms/SelectField";
import { Button } from "../../ui/Button";
import { DeleteButton } from "../../ui/DeleteButton";
import { ErrorDialog } from "../../ui/ErrorDialog";
import { NameDialog } from "../../ui/NameDialog";
import { edit, useCalibrationDraft } from "../draft";
import { contentOf, fromRig, isChanged } from "../rigs";

const queryKey = ["rigs"];
const OWN = "own";

/** Opens and saves the mapping, units and accuracies under a name. */
export function RigBar() {
  const draft = useCalibrationDraft();
  const { rig } = draft;
  const [asking, setAsking] = useState(false);
  const saved =
    useQuery({
      queryKey,
      queryFn: () => answer(api.GET("/api/v1/rigs", { params: { query: { limit: 500 } } })),
    }).data?.items ?? [];
  const listed = saved.find(({ id }) => id === rig?.id);
  const opening = useMutation({
    mutationFn: (id: string) => answer(api.GET("/api/v1/rigs/{id}", { params: { path: { id } } })),
    onSuccess: (opened) => edit(fromRig(opened)),
  });
  const called = (name: string) =>
    saved.find((each) => each.name.toLowerCase() === name.toLowerCase());

  async function save(name: string) {
    const [body, known] = [{ ...contentOf(draft), name }, called(name)];
    const base_revision = known === listed ? rig?.revision : undefined;
    const { id, revision } = await answer(
      known
        ? api.PUT("/api/v1/rigs/{id}", {
            body,
            params: { path: { id: known.id }, query: { base_revision } },
          })
        : api.POST("/api/v1/rigs", { body }),
    );
    edit(fromRig({ ...body, id, revision }));
    await queryClient.invalidateQueries({ queryKey });
  }

  async function remove(id: string) {
    await api.DELETE("/api/v1/rigs/{id}", { params: { path: { id } } });
    edit({ rig: rig && { name: rig.name, content: rig.content } });
    await queryClient.invalidateQueries({ queryKey });
  }

  function standing() {
    if (!rig) return "A rig keeps the mapping, units and accuracies for the next file.";
    const revision = rig.revision ? `Revision ${rig.revision}` : "Not saved";
    return isChanged(draft) ? `${revision}, with changes that are not saved.` : `${revision}.`;
  }

  return (
    <div className="row rig-bar">
      <SelectField
        label="Rig"
        options={[
          ["", "None"],
          ...(rig && !listed ? [[OWN, rig.name] as const] : []),
          ...saved.map(({ id, name }) => [id, name] as const),
        ]}
        value={listed?.id ?? (rig ? OWN : "")}
        onChange={(id) => (id ? opening.mutate(id) : edit({ rig: null, table: {} }))}
      />
      <span className="grow muted" role="status">
        {standing()}
      </span>
      {listed && listed.revision !== rig?.revision && (
        <Button onClick={() => opening.mutate(listed.id)}>Open revision {listed.revision}</Button>
      )}
      <Button icon={Save} onClick={() => setAsking(true)}>
        Save as a rig
      </Button>
      {listed && <DeleteButton what="this rig" onDelete={() => remove(listed.id)} />}
      {asking && (
        <NameDialog
          title="Save this rig"
          initial={rig?.name}
          action={(name) => (called(name) ? "Save a new revision" : "Save rig")}
          onSave={save}
          onClose={() => setAsking(false)}
        >
          <p className="field-note">It keeps the mapping, units, file format and accuracies.</p>
        </NameDialog>
      )}
      <ErrorDialog title="The rig was not opened" mutation={opening} />
    </div>
  );
}
