import { useLocation } from "wouter";
import { ComparisonTable } from "../../compare/ComparisonTable";
import { PlateGallery } from "../../compare/PlateGallery";
import { SaveDesignButton } from "../../designs/SaveDesignButton";
import type { Succeeded } from "../../jobs/types";
import { caveatOf } from "../../plate/caveats";
import { KeyFigures } from "../../plate/results/KeyFigures";
import { Margins } from "../../plate/results/Margins";
import { Profiles } from "../../plate/results/Profiles";
import { ZoneTable } from "../../plate/results/ZoneTable";
import { termOf } from "../../plate/terms";
import { isZoned } from "../../plate/types";
import { Callout } from "../../ui/Callout";
import { Card } from "../../ui/Card";
import { DataTable } from "../../ui/DataTable";
import { Warnings } from "../../ui/Warnings";
import { inUnits } from "../../units/messages";
import { useUnits } from "../../units/useUnits";
import { AdoptButton } from "../AdoptButton";
import { StudyButtons } from "../StudyButtons";
import { HeldByDefaults } from "./HeldByDefaults";
import { limitWords } from "./limitWords";
import { Shortfall } from "./Shortfall";
import { plateFound, summaryColumns } from "./summaries";

export function OptimizationResult({ job }: { job: Succeeded<"optimization"> }) {
  const [, navigate] = useLocation();
  const units = useUnits();
  const { simulation, start, feasible, alternatives, active_limits, message } = job.result;
  const best = { name: feasible ? "Result" : "Nearest design", simulation };
  const plates = start ? [{ name: "Start", simulation: start }, best] : [best];
  const plate = plateFound(job, simulation);
  const holds = active_limits.map((name) => {
    const [, variable = "", end] = name.split(".");
    const bound = job.result.bounds[variable]?.[end === "low" ? 0 : 1];
    const value = bound === undefined ? "" : ` (${units.format(bound, termOf(variable).quantity)})`;
    return limitWords(name, simulation) + value;
  });
  const caveat = caveatOf(simulation, units);
  const what = feasible ? "the optimum" : "the nearest design";
  const warnings = [...job.result.warnings, ...simulation.warnings];
  return (
    <>
      {feasible ? (
        <Callout tone={caveat ? "caution" : "good"}>
          <strong>
            {inUnits(caveat ? message.replace(/, and meets .*/, ".") : message, units)}
            {caveat && ` ${caveat}.`}
          </strong>
          {holds.length > 0 && <p>Held back by: {holds.join("; ")}.</p>}
        </Callout>
      ) : (
        <Shortfall result={job.result} nearest={simulation} />
      )}
      <KeyFigures simulation={simulation} />
      <HeldByDefaults result={job.result} />
      <Warnings warnings={warnings.filter(({ code }) => code !== "default_bound_holds")} />
      <Card
        title={start ? "Start and result" : "The plate, to scale"}
        help="optimizing#the-result"
        actions={
          <>
            <SaveDesignButton plate={plate} onSaved={({ id }) => navigate(`/designs/${id}`)} />
            <StudyButtons
              plate={plate}
              what={what}
              subject={`Result of “${job.name ?? "an unnamed run"}”`}
            />
            <AdoptButton plate={plate} what={what} />
          </>
        }
      >
        <PlateGallery plates={plates} />
      </Card>
      {isZoned(simulation.design) && (
        <Card title="Zones" help="optimizing#zones">
          <ZoneTable plate={simulation} />
        </Card>
      )}
      <div className="columns">
        <Card title="Figures">
          <ComparisonTable plates={plates} />
        </Card>
        <Card title="Margin to each limit" help="plate#constraints">
          <Margins constraints={simulation.constraints} />
        </Card>
      </div>
      {alternatives.length > 0 && (
        <Card title="Next best, with other patterns of holes">
          <DataTable
            label="Alternatives"
            rows={alternatives}
            columns={[
              ...summaryColumns(job, alternatives, units),
              {
                header: "Action",
                hideHeader: true,
                cell: (each, i) => (
                  <AdoptButton small plate={plateFound(job, each)} what={`alternative ${i + 1}`} />
                ),
              },
            ]}
          />
        </Card>
      )}
      <Card title="Along the plate">
        <Profiles plates={plates.toReversed()} />
      </Card>
    </>
  );
}
