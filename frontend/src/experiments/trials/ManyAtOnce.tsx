import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { addressOf } from "../../api/address";
import { type Schemas, upload } from "../../api/client";
import { download } from "../../api/download";
import { FileDrop } from "../../forms/FileDrop";
import { Button } from "../../ui/Button";
import { Callout } from "../../ui/Callout";
import { Card } from "../../ui/Card";
import { ErrorDialog } from "../../ui/ErrorDialog";
import { Loading } from "../../ui/Loading";
import { count, sentence } from "../../units/format";
import { type Experiment, refresh } from "../experiment";

/** The two ways to tell results without typing them. */
export function ManyAtOnce({ experiment: { id } }: { experiment: Experiment }) {
  const path = `/api/v1/experiments/${id}`;
  const sheet = useMutation({ mutationFn: () => download(`${path}/trials.xlsx`) });
  const { mutate, data, error, isPending } = useMutation({
    mutationFn: (file: File) => upload<Schemas["ToldTrials"]>(`${path}/results`, file),
    onSettled: () => refresh(id),
  });
  const service = new URL(addressOf("/"), location.href).href.replace(/\/$/, "");
  return (
    <div className="columns">
      <Card
        title="Results from a spreadsheet"
        help="experiments#spreadsheets"
        actions={
          <Button small icon={Download} busy={sheet.isPending} onClick={() => sheet.mutate()}>
            Sheet to fill in
          </Button>
        }
      >
        {isPending ? (
          <Loading>Checking every row…</Loading>
        ) : (
          <FileDrop
            label="Drop the results here, or choose a file"
            hint="CSV or xlsx, with each column’s unit in its header. A row with no trial number is a design of your own."
            onFile={mutate}
          />
        )}
        {error && (
          <Callout tone="bad">
            <strong>Nothing was told.</strong> {sentence(error.message)}
          </Callout>
        )}
        {data && (
          <Callout tone="good">
            {data.trials.length
              ? `The file changed ${count(data.trials.length, "trial")}.`
              : "All of the file’s results had been told already."}
          </Callout>
        )}
        <ErrorDialog title="The sheet was not saved" mutation={sheet} />
      </Card>
      <Card title="Results from a program" help="experiments#driving-your-program">
        <p className="muted">
          On the machine that has your simulator, this runs it on trial after trial, four at a time.
          The results appear here as they come.
        </p>
        <pre className="run-command">
          nozzle experiment run {id} --url {service} --take-pending -j 4 -- python my_cfd.py
        </pre>
      </Card>
    </div>
  );
}
