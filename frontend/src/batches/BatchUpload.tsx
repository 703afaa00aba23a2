import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { useLocation } from "wouter";
import { ApiError } from "../api/ApiError";
import { upload } from "../api/client";
import { download } from "../api/download";
import { FileDrop } from "../forms/FileDrop";
import { Button } from "../ui/Button";
import { Callout } from "../ui/Callout";
import { Card } from "../ui/Card";
import { DataTable } from "../ui/DataTable";
import { ErrorDialog } from "../ui/ErrorDialog";
import { Loading } from "../ui/Loading";
import { MISSING, sentence } from "../units/format";
import { inUnits } from "../units/messages";
import { useUnitSystem, useUnits } from "../units/useUnits";
import type { Batch } from "./batch";

async function submit(file: File): Promise<Batch> {
  const url = `/api/v1/batches?${new URLSearchParams({ name: file.name.slice(0, 100) })}`;
  return upload(url, file);
}

export function BatchUpload() {
  const [, navigate] = useLocation();
  const { mutate, error, isPending } = useMutation({
    mutationFn: submit,
    onSuccess: (batch) => navigate(`/batches/${batch.id}`),
  });
  const units = useUnits();
  const system = useUnitSystem((state) => state.system);
  const template = useMutation({
    mutationFn: () => download(`/api/v1/batches/template.csv?units=${system}`),
  });
  const faults = error instanceof ApiError ? error.errors : [];
  return (
    <Card
      title="Upload a batch"
      actions={
        <Button small icon={Download} busy={template.isPending} onClick={() => template.mutate()}>
          Template
        </Button>
      }
    >
      {isPending ? (
        <Loading>Checking every row…</Loading>
      ) : (
        <FileDrop
          label="Drop a spreadsheet here, or choose one"
          hint="CSV, a workbook or JSON. Head each column as the template or the Plate view does, with its unit; the case supplies what you leave out."
          onFile={mutate}
        />
      )}
      {error && (
        <Callout tone="bad">
          <strong>The batch was not accepted.</strong>{" "}
          {faults.length ? "Correct these, and drop the file again." : sentence(error.message)}
        </Callout>
      )}
      {faults.length > 0 && (
        <DataTable
          label="Faults in the file"
          tall
          rows={faults}
          columns={[
            { header: "Row", value: (fault) => fault.row },
            { header: "Column", value: (fault) => fault.field ?? MISSING },
            { header: "Fault", value: (fault) => inUnits(fault.message, units) },
          ]}
        />
      )}
      <ErrorDialog title="The template could not be fetched" mutation={template} />
    </Card>
  );
}
