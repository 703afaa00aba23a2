import { useState } from "react";
import { Link, useLocation } from "wouter";
import type { Succeeded } from "../../jobs/types";
import { replaceNetwork, type Source } from "../../network/draft";
import { SaveNetworkButton } from "../../network/SaveNetworkButton";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Stat } from "../../ui/Stat";
import { Warnings } from "../../ui/Warnings";
import { count, formatNumber } from "../../units/format";
import type { Calibration } from "../draft";
import { Trace } from "../Trace";
import { Agreement } from "./Agreement";
import { Coefficients } from "./Coefficients";
import { Budget, FixedErrors } from "./Instruments";
import { Predictions } from "./Predictions";
import { SensorResiduals } from "./SensorResiduals";
import { Undetermined } from "./Undetermined";
import { isReason, Verdict } from "./Verdict";
import "../calibrate.css";

function sourcesOf({ table, sources }: Calibration) {
  const revision = sources?.rig_revision ? `, revision ${sources.rig_revision}` : "";
  return [
    table.file && `File: ${table.file}`,
    sources?.network && `Network: ${sources.network}`,
    sources?.rig && `Rig: ${sources.rig}${revision}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

export function CalibrationResult({ job }: { job: Succeeded<"calibration"> }) {
  const [, navigate] = useLocation();
  const [saved, setSaved] = useState<Source | null>(null);
  const fit = job.result;
  const name = job.name ? `${job.name}, calibrated` : "Calibrated network";
  const determined = fit.parameters.filter((each) => each.identifiable).length;
  return (
    <>
      <Verdict job={job} />
      <dl className="stats">
        <Stat
          label="Reduced chi-square"
          value={fit.reduced_chi_square}
          note={
            fit.chi_square_is_evidence === false
              ? "no test: sigmas were estimated"
              : "near 1 for a good fit"
          }
          bad={fit.warnings.some(({ code }) => code === "poor_fit")}
        />
        <Stat
          label="Chi-square"
          value={fit.chi_square}
          note={`${formatNumber(fit.chi_square_before)} before`}
        />
        <Stat
          label="Parameters determined"
          value={`${determined} of ${fit.parameters.length}`}
          bad={determined < fit.parameters.length}
        />
        <Stat
          label="Suspect sensors"
          value={`${fit.suspect_sensors.length} of ${fit.sensors.length}`}
          bad={fit.suspect_sensors.length > 0}
        />
        <Stat
          label="Operating points"
          value={fit.points}
          note={`${count(fit.readings, "reading")}, ${formatNumber(fit.passes, 2)} passes`}
        />
      </dl>
      <Warnings warnings={fit.warnings.filter(({ code }) => !isReason(fit, code))} />
      <p className="muted user-text">{sourcesOf(fit)}</p>
      <div className="row">
        <SaveNetworkButton
          variant="primary"
          network={fit.network}
          name={name}
          note={`Calibrated by job ${job.id}.`}
          onSaved={setSaved}
        >
          Save the calibrated network
        </SaveNetworkButton>
        <Button
          onClick={() => {
            replaceNetwork(fit.network, saved?.name ?? name, saved);
            navigate("/network");
          }}
        >
          Open it in Network
        </Button>
        <span className="user-text" role="status">
          {saved && (
            <>
              Saved as <Link href={`/networks/${saved.id}`}>{saved.name}</Link>.
            </>
          )}
        </span>
      </div>
      <Coefficients fit={fit} />
      <Predictions predictions={fit.predictions} />
      <Undetermined fit={fit} />
      <Budget parameters={fit.parameters} />
      {fit.log && (
        <Card title="The log" help="calibration#logs">
          <Trace log={fit.log} />
          <p className="muted">To correct the stretches, choose “Run again with changes”.</p>
        </Card>
      )}
      <Agreement sensors={fit.sensors} />
      <SensorResiduals sensors={fit.sensors} />
      <FixedErrors biases={fit.biases} />
    </>
  );
}
