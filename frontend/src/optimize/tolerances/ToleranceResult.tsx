import type { Succeeded } from "../../jobs/types";
import { overInPlaces } from "../../plate/caveats";
import { termOf } from "../../plate/terms";
import { Card } from "../../ui/Card";
import { DataTable } from "../../ui/DataTable";
import { ShareBar } from "../../ui/ShareBar";
import { Stat } from "../../ui/Stat";
import { Warnings } from "../../ui/Warnings";
import { formatChance, formatNumber } from "../../units/format";
import { StudiedPlate } from "../StudiedPlate";
import { Histogram } from "./Histogram";
import { Percentiles } from "./Percentiles";
import { type Scattered, scatterOf } from "./scattered";

export function ToleranceResult({ job: { result } }: { job: Succeeded<"tolerance"> }) {
  const { constraints, ranking } = result;
  const [low = 0, high = 1] = result.feasible_fraction_interval;
  const critical = constraints.find(({ name }) => name === result.critical_constraint);
  const inputLabel = (name: string) => scatterOf(name as Scattered).label;
  const [top] = ranking;
  const scattering = Object.entries(result.outputs).filter(([, output]) => output.std);
  const { limits } = result.simulation;
  // An output has a limit only on the basis that was chosen, so these are the rows that it hides.
  const worst = (name: string) =>
    result.outputs[name]?.limit === null ? result.outputs[name].histogram.edges.at(-1) : null;
  const rmsOnly = overInPlaces(
    {
      wall_temperature_max: worst("wall_temperature_max"),
      wall_temperature_difference_max: worst("wall_temperature_difference_max"),
    },
    limits,
  );
  return (
    <>
      <StudiedPlate simulation={result.simulation} />
      <dl className="stats">
        <Stat
          label={
            rmsOnly ? "Chance of meeting the limits, as an RMS" : "Chance of meeting every limit"
          }
          value={formatChance(result.feasible_fraction)}
          note={`${formatChance(low)} to ${formatChance(high)}, from ${formatNumber(result.samples)} samples`}
        />
        {critical && (
          <Stat
            label="Limit most at risk"
            value={termOf(critical.name).label}
            note={`met by ${formatChance(critical.probability)}`}
          />
        )}
        {top && (
          <Stat
            label="Input that matters most to it"
            value={inputLabel(top.name)}
            note={`${(100 * top.variance_share).toFixed(0)} % of its variance`}
          />
        )}
      </dl>
      <Warnings warnings={result.warnings} />
      {scattering.length > 0 && (
        <Card title="How the results scatter" help="studies#tolerances">
          <div className="small-charts">
            {scattering
              .toSorted(([, a], [, b]) => Number(a.limit === null) - Number(b.limit === null))
              .slice(0, 6)
              .map(([name, distribution]) => (
                <Histogram key={name} {...termOf(name)} distribution={distribution} />
              ))}
          </div>
        </Card>
      )}
      <div className="columns">
        <Card title="Chance of meeting each limit" help="studies#what-counts-as-failing">
          <DataTable
            label="Chance of meeting each limit"
            rows={constraints.filter(({ counted, probability }) => counted || probability < 1)}
            columns={[
              { header: "Limit", cell: ({ label, counted }) => (counted ? label : `${label} *`) },
              {
                header: "Met by",
                cell: ({ probability }) => (
                  <ShareBar share={probability}>{formatChance(probability)}</ShareBar>
                ),
              },
            ]}
          />
          {result.strictly_feasible_fraction < result.feasible_fraction && (
            <p className="field-note">
              * A range of the correlation, which is judged on the nominal design alone. Counting
              these too, {formatChance(result.strictly_feasible_fraction)} pass.
            </p>
          )}
        </Card>
        {critical && (
          <Card title={`What drives the ${termOf(critical.name).label.toLowerCase()}`}>
            <DataTable
              label="Inputs by importance"
              rows={ranking}
              columns={[
                { header: "Input", cell: ({ name }) => inputLabel(name) },
                {
                  header: "Share of the variance",
                  cell: ({ variance_share: share }) => (
                    <ShareBar share={share}>{`${(100 * share).toFixed(1)} %`}</ShareBar>
                  ),
                },
              ]}
            />
          </Card>
        )}
      </div>
      <Card title="Percentiles">
        <Percentiles outputs={result.outputs} />
      </Card>
    </>
  );
}
