import { useMutation } from "@tanstack/react-query";
import { useLocation } from "wouter";
import { WarningHelp } from "../../help/HelpLink";
import type { Succeeded } from "../../jobs/types";
import { Button } from "../../ui/Button";
import { Callout } from "../../ui/Callout";
import { inUnits } from "../../units/messages";
import { useUnits } from "../../units/useUnits";
import { type Calibration, editSettings } from "../draft";
import { reopen } from "../request";

/** A result that an earlier version stored lacks the fields that were added since. */
export const isReason = (fit: Calibration, code: string) => fit.verdict_reasons?.includes(code);

export function Verdict({ job }: { job: Succeeded<"calibration"> }) {
  const [, navigate] = useLocation();
  const [fit, units] = [job.result, useUnits()];
  const rows = fit.log ? [] : [...new Set(fit.outliers?.map(({ row }) => row))];
  const leaving = useMutation({
    mutationFn: () => reopen(job),
    onSuccess(address) {
      editSettings({ exclude_rows: [...(job.request.exclude_rows ?? []), ...rows] });
      navigate(address);
    },
  });
  const open = fit.parameters.filter((each) => !each.identifiable).length;

  if (fit.verdict === "sound") {
    const unstated = fit.warnings.some(({ code }) => code === "bias_left_out");
    return (
      <Callout tone={open || unstated ? "info" : "good"}>
        <strong>Sound: no check finds fault with this fit.</strong>
        {open > 0 &&
          ` But the data do not determine ${open} of its ${fit.parameters.length} values.`}
        {unstated && " Its error bars leave out fixed errors that were not stated."}
      </Callout>
    );
  }
  if (!fit.verdict && fit.converged) {
    return (
      <Callout tone="caution">
        <strong>No verdict: an earlier version made this fit.</strong> Run it again to check it.
      </Callout>
    );
  }
  const action = rows.length > 0 && (
    <Button small busy={leaving.isPending} onClick={() => leaving.mutate()}>
      Leave out {rows.length > 1 ? `these ${rows.length} rows` : `row ${rows[0]}`}
    </Button>
  );
  return (
    <Callout tone="bad" action={action}>
      <strong>
        Doubtful: {fit.converged || "not converged, so "}do not rely on these values
        {fit.converged && " yet"}.
      </strong>
      <ul className="reasons user-text" aria-label="Reasons for doubt">
        {fit.warnings
          .filter(({ code }) => isReason(fit, code))
          .map(({ code, message }) => (
            <li key={message}>
              {inUnits(message, units)} <WarningHelp code={code} />
            </li>
          ))}
      </ul>
    </Callout>
  );
}
