import { useMutation } from "@tanstack/react-query";
import { Play } from "lucide-react";
import { useMemo } from "react";
import { useLocation } from "wouter";
import { answer, api } from "../../api/client";
import { usePreview } from "../../api/usePreview";
import { ErrorSummary } from "../../forms/ErrorSummary";
import { FormErrors } from "../../forms/FormErrors";
import { rememberJob } from "../../jobs/queries";
import { useElementTypes } from "../../network/elementTypes";
import type { Network } from "../../network/types";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { CopyAsCurl } from "../../ui/CopyAsCurl";
import { count } from "../../units/format";
import { type Draft, edit, type Request, useCalibrationDraft } from "../draft";
import { requestOf } from "../request";
import { readingOf } from "../rigs";
import { instrumentsIn } from "../sensors";
import { AccuracyCard } from "./AccuracyCard";
import { MeasurementsCard } from "./MeasurementsCard";
import { ParametersCard } from "./ParametersCard";
import { PointsCard } from "./PointsCard";
import { PredictionsCard } from "./PredictionsCard";
import { SettingsFields } from "./SettingsFields";

type Source = Pick<Request, "network" | "table" | "rig" | "log" | "exclude_rows"> & { id?: string };

async function readFile({ id, rig, ...rest }: Source, signal: AbortSignal) {
  if (!id) return null;
  const body = { ...rest, rig: typeof rig === "object" ? rig : undefined };
  const params = { path: { id } };
  const reading = await answer(api.POST("/api/v1/datasets/{id}/preview", { params, body, signal }));
  return { id, reading };
}

export function CalibrationForm({ network }: { network: Network }) {
  const [, navigate] = useLocation();
  const draft = useCalibrationDraft();
  const { table, rig } = draft;
  const { log, exclude_rows } = draft.settings;
  const id = draft.dataset?.id;
  const source = useMemo(() => {
    const how = readingOf({ table, rig, accuracies: {}, biases: {} });
    return { id, network, log, exclude_rows, ...how };
  }, [id, network, table, rig, log, exclude_rows]);
  const preview = usePreview("dataset", source, readFile);
  const reading = preview.result?.id === id ? preview.result?.reading : undefined;
  const instruments = instrumentsIn(reading);
  const sensors = instruments.filter(({ role }) => role === "sensor");
  const request = requestOf(network, draft, instruments, useElementTypes());
  const running = useMutation({
    mutationFn({ name }: Draft) {
      const query = { name: name.trim() || undefined };
      return answer(api.POST("/api/v1/calibrations", { body: request, params: { query } }));
    },
    onSuccess(job) {
      rememberJob(job);
      edit({ lastJob: job.id });
      navigate(`/jobs/${job.id}`);
    },
  });

  function obstacle() {
    if (!id) return "Drop a measurement file first.";
    if (preview.error || reading?.errors.length) return "Correct how the file is read first.";
    if (!preview.current) return "Reading the file…";
    if (!sensors.length) return "No column is a sensor yet. Choose what the columns are read as.";
    if (!request.parameters.length) return "Tick at least one parameter first.";
  }
  const waiting = obstacle();

  return (
    <>
      <FormErrors error={preview.error}>
        <MeasurementsCard network={network} reading={reading} error={preview.error} />
        <PointsCard reading={reading} />
      </FormErrors>
      <FormErrors error={running.variables === draft ? running.error : null}>
        <AccuracyCard instruments={instruments} />
        <ParametersCard
          network={network}
          parameters={request.parameters}
          onChange={(parameters) => edit({ parameters })}
        />
        <PredictionsCard network={network} />
        <Card title="7. Run" help="calibration#methods">
          <form
            className="stack"
            onSubmit={(event) => {
              event.preventDefault();
              if (!waiting) running.mutate(draft);
            }}
          >
            <SettingsFields />
            <ErrorSummary />
            <div className="row">
              <Button
                type="submit"
                variant="primary"
                icon={Play}
                busy={running.isPending}
                disabled={Boolean(waiting)}
              >
                Calibrate
              </Button>
              <p className="grow muted" role="status">
                {waiting ??
                  `${count(request.parameters.length, "parameter")} from ${count(sensors.length, "sensor")} at ${count(reading?.log?.stretches.length || reading?.rows || 0, "operating point")}.`}
              </p>
              <CopyAsCurl path="/api/v1/calibrations" body={request} disabled={Boolean(waiting)} />
            </div>
          </form>
        </Card>
      </FormErrors>
    </>
  );
}
