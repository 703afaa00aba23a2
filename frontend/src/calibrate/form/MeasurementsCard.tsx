import { useMutation } from "@tanstack/react-query";
import { ErrorSummary } from "../../forms/ErrorSummary";
import { FileDrop } from "../../forms/FileDrop";
import type { Network } from "../../network/types";
import { Button } from "../../ui/Button";
import { Callout } from "../../ui/Callout";
import { Card } from "../../ui/Card";
import { Loading } from "../../ui/Loading";
import { Warnings } from "../../ui/Warnings";
import { count, sentence } from "../../units/format";
import { edit, type Reading, takeDataset, useCalibrationDraft } from "../draft";
import { uploadDataset } from "../request";
import { ColumnsTable } from "./ColumnsTable";
import { FormatFields, formatOf } from "./FormatFields";
import { RigBar } from "./RigBar";

// The table of columns and the trace show these in their place.
const SHOWN_BY_COLUMN = ["unused_columns", "skipped_readings", "log_averaged"];

interface Props {
  network: Network;
  reading?: Reading;
  error: Error | null;
}

export function MeasurementsCard({ network, reading, error }: Props) {
  const { dataset, table, rig } = useCalibrationDraft();
  const uploading = useMutation({ mutationFn: uploadDataset, onSuccess: takeDataset });
  const faulty = reading?.columns.filter((column) => column.error) ?? [];
  const others = reading?.errors.filter((each) => !faulty.some(({ error }) => error === each));
  const corrected = Object.values(table).some((each) => each && JSON.stringify(each).length > 2);
  const example = `${network.nodes[0]?.id ?? "bleed"}.pressure [bar]`;
  return (
    <Card
      title="2. Measurements"
      help="measurement-files"
      actions={
        corrected &&
        !rig && (
          <Button small variant="quiet" onClick={() => edit({ table: {} })}>
            Undo my corrections
          </Button>
        )
      }
    >
      <RigBar />
      <div className={dataset ? "has-file" : undefined}>
        {dataset && (
          <p className="user-text">
            <strong>{dataset.name}</strong>
            <br />
            <span className="muted">{reading && formatOf(reading)}</span>
          </p>
        )}
        <FileDrop
          label={dataset ? "Drop another file" : "Drop a measurement file, or choose one"}
          hint={
            dataset
              ? ""
              : `A logger’s own file, or a table with a row for each operating point. A header such as “${example}” is recognised; others you can map next.`
          }
          onFile={(file) => uploading.mutate(file)}
        />
      </div>
      {uploading.error && (
        <Callout tone="bad">
          “{uploading.variables?.name}” was not taken. {sentence(uploading.error.message)}
        </Callout>
      )}
      {uploading.isPending && <Loading>Uploading…</Loading>}
      {dataset && (
        <>
          <FormatFields reading={reading} />
          <ErrorSummary />
          {!reading && !error && <Loading>Reading the file…</Loading>}
          {others?.map((message) => (
            <Callout key={message} tone="bad">
              {sentence(message)}
            </Callout>
          ))}
          {faulty.length > 0 && (
            <Callout tone="bad">
              {count(faulty.length, "column")} cannot be read yet:{" "}
              {faulty
                .slice(0, 10)
                .map(({ number }) => `#${number}`)
                .join(", ")}
              {faulty.length > 10 ? " and more." : "."} The table says why.
            </Callout>
          )}
          {reading && (
            <>
              <ColumnsTable reading={reading} />
              <Warnings
                warnings={reading.warnings.filter(({ code }) => !SHOWN_BY_COLUMN.includes(code))}
              />
            </>
          )}
        </>
      )}
    </Card>
  );
}
