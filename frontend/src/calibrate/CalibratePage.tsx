import { useMutation } from "@tanstack/react-query";
import { Activity, FlaskConical } from "lucide-react";
import { Link } from "wouter";
import { useNetworkDraft } from "../network/draft";
import { NetworkCard } from "../network/NetworkCard";
import { UndoNotice } from "../network/UndoNotice";
import { Button } from "../ui/Button";
import { ErrorDialog } from "../ui/ErrorDialog";
import { Page } from "../ui/Page";
import { useCalibrationDraft } from "./draft";
import { CalibrationForm } from "./form/CalibrationForm";
import { loadExample } from "./request";
import "../network/network.css";
import "./calibrate.css";

export function CalibratePage() {
  const { network } = useNetworkDraft();
  const lastJob = useCalibrationDraft((draft) => draft.lastJob);
  const example = useMutation({ mutationFn: loadExample });
  return (
    <Page
      title="Calibrate"
      help="calibration"
      subtitle="Fit a network’s coefficients to a rig’s measurements, and see how well the data determine them."
      actions={
        <>
          {lastJob && (
            <Link className="button quiet" href={`/jobs/${lastJob}`}>
              See the last run
            </Link>
          )}
          <Button
            variant={network ? undefined : "primary"}
            icon={FlaskConical}
            busy={example.isPending && example.variables === "calibration"}
            title="A network with synthetic measurements, ready to run"
            onClick={() => example.mutate("calibration")}
          >
            Load the example
          </Button>
          <Button
            icon={Activity}
            busy={example.isPending && example.variables === "calibration-log"}
            title="A synthetic logger’s file, with its tags and its instruments’ accuracies"
            onClick={() => example.mutate("calibration-log")}
          >
            Load a synthetic log
          </Button>
        </>
      }
    >
      <UndoNotice />
      <NetworkCard />
      {network ? (
        <CalibrationForm network={network} />
      ) : (
        <p className="muted">
          Next: drop the measurement file, enter the instruments’ accuracies, tick the parameters,
          and run.
        </p>
      )}
      <ErrorDialog title="The example was not loaded" mutation={example} />
    </Page>
  );
}
