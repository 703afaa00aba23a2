import { useMemo, useState } from "react";
import { Link, useLocation } from "wouter";
import { propertyOf } from "../calibrate/parameters";
import type { Succeeded } from "../jobs/types";
import { type NetworkColumn, readingsOf, titleOf } from "../network/columns";
import { replaceNetwork, type Source } from "../network/draft";
import { useElementTypes } from "../network/elementTypes";
import { SolvedNetwork } from "../network/results/FlowResult";
import { SaveNetworkButton } from "../network/SaveNetworkButton";
import { AS_DRAWN } from "../network/types";
import { Badge } from "../ui/Badge";
import { Button } from "../ui/Button";
import { Callout } from "../ui/Callout";
import { Card } from "../ui/Card";
import { DataTable } from "../ui/DataTable";
import { Stat } from "../ui/Stat";
import { Warnings } from "../ui/Warnings";
import { count, formatNumber } from "../units/format";
import { type Units, useUnits } from "../units/useUnits";
import { withCases } from "./draft";

type Sizing = Succeeded<"sizing">["result"];
type LimitState = Sizing["limits"][number];
type Describe = (reading: string) => Pick<NetworkColumn, "quantity"> & { title: string };

const SIGNS = { min: "≥", max: "≤", target: "=" };
const MISSES = { min: "below its least", max: "above its greatest", target: "off its target" };
// One more than the service keeps, so that nothing is lost in inches.
const AS_MADE = 7;

function figuresOf({ reading, value, limit, met }: LimitState, describe: Describe, units: Units) {
  const { quantity } = describe(reading);
  const digits = met ? 5 : units.digitsApart(value, limit, quantity);
  return [value, limit].map((each) => units.format(each, quantity, digits));
}

export function SizingResult({ job }: { job: Succeeded<"sizing"> }) {
  const [, navigate] = useLocation();
  const [types, units] = [useElementTypes(), useUnits()];
  const [saved, setSaved] = useState<Source | null>(null);
  const sizing = job.result;
  const { feasible, objective, limits } = sizing;
  const network = useMemo(() => withCases(job.result.network, job.request), [job]);
  const readings = new Map(readingsOf(network, types).map((each) => [each.name, each]));
  const describe: Describe = (name) => {
    const found = readings.get(name);
    return { title: found ? titleOf(found) : name, quantity: found?.quantity ?? "number" };
  };
  const name = `${job.name ?? "Network"}, ${feasible ? "sized" : "not feasible"}`.slice(0, 100);
  const variables = sizing.variables.map((each) => ({
    ...each,
    property: propertyOf(each, network, types),
  }));
  const goal = objective && { ...objective, ...describe(objective.reading) };
  const met = limits.filter((limit) => limit.met).length;
  const rank = ({ met, binding }: LimitState) => Number(met) - Number(binding);

  return (
    <>
      <Verdict sizing={sizing} describe={describe} />
      <dl className="stats">
        {goal && (
          <Stat
            label={`${goal.title}, ${goal.case}`}
            quantity={goal.quantity}
            value={goal.value}
            note={
              goal.start == null ? undefined : `${units.format(goal.start, goal.quantity)} before`
            }
          />
        )}
        {goal?.without_drills != null && (
          <Stat
            label="With any diameters"
            quantity={goal.quantity}
            value={goal.without_drills}
            note="not held to the drills"
          />
        )}
        <Stat
          label="Limits met"
          value={`${met} of ${limits.length}`}
          note={`over ${count(Object.keys(sizing.cases).length, "case")}`}
          bad={met < limits.length}
        />
      </dl>
      <Warnings warnings={sizing.warnings} />
      <Card
        title={feasible ? "Values to make" : "The nearest values, which break a limit"}
        help="sizing#the-result"
        actions={
          <>
            <span className="user-text" role="status">
              {saved && (
                <>
                  Saved as <Link href={`/networks/${saved.id}`}>{saved.name}</Link>.
                </>
              )}
            </span>
            <SaveNetworkButton
              variant={feasible ? "primary" : undefined}
              {...{ network, name }}
              note={`Sized by job ${job.id}${feasible ? "" : ", and not feasible"}.`}
              onSaved={setSaved}
            >
              Save the sized network
            </SaveNetworkButton>
            <Button
              onClick={() => {
                replaceNetwork(network, saved?.name ?? name, saved);
                navigate("/network");
              }}
            >
              Open it in Network
            </Button>
          </>
        }
      >
        <DataTable
          label="Variables"
          tall
          rows={variables}
          columns={[
            { header: "Element", value: (row) => row.element ?? row.elements?.join(", ") },
            { header: "Property", value: (row) => row.property.label },
            {
              header: "Before",
              quantity: "number",
              cell: (row) => units.format(row.start, row.property.quantity, AS_MADE),
            },
            {
              header: "Sized",
              quantity: "number",
              cell: (row) => (
                <strong>{units.format(row.value, row.property.quantity, AS_MADE)}</strong>
              ),
            },
            {
              header: "Change",
              quantity: "number",
              cell: ({ value, start }) =>
                start
                  ? `${value > start ? "+" : ""}${formatNumber(100 * (value / start - 1), 3)}\u00a0%`
                  : "",
            },
            {
              header: "Held by",
              cell: ({ on_bound, is_drill }) => (
                <div className="row">
                  {on_bound && <Badge tone="caution">Its {on_bound} bound</Badge>}
                  {is_drill && <Badge>A drill</Badge>}
                </div>
              ),
            },
          ]}
        />
      </Card>
      {limits.length > 0 && (
        <Card title="Limits, case by case" help="sizing#the-result">
          <DataTable
            label="Limits, case by case"
            tall
            rows={limits.toSorted((a, b) => rank(a) - rank(b))}
            columns={[
              { header: "Reading", value: (row) => describe(row.reading).title },
              { header: "Case", value: (row) => row.case },
              {
                header: "Value",
                quantity: "number",
                cell: (row) => figuresOf(row, describe, units)[0],
              },
              {
                header: "Limit",
                cell: (row) => `${SIGNS[row.side]} ${figuresOf(row, describe, units)[1]}`,
              },
              {
                header: "State",
                value: rank,
                cell: ({ met, binding }) =>
                  met ? (
                    binding ? (
                      <Badge tone="info">Binds</Badge>
                    ) : (
                      "Met"
                    )
                  ) : (
                    <Badge tone="bad">Broken</Badge>
                  ),
              },
            ]}
          />
        </Card>
      )}
      <SolvedNetwork
        network={network}
        solutions={
          new Map(
            Object.entries(sizing.cases).map(([name, state]) => [
              name === AS_DRAWN ? "" : name,
              state,
            ]),
          )
        }
      />
    </>
  );
}

/** Green only if the limits are met, the search ended, and nothing gives a warning. */
function Verdict({ sizing, describe }: { sizing: Sizing; describe: Describe }) {
  const units = useUnits();
  const { feasible, converged, binding_limit: worst, message, limits, warnings } = sizing;
  if (!feasible) {
    const [value, limit] = worst ? figuresOf(worst, describe, units) : [];
    // The message's first two sentences say the same in SI.
    const advice = message.split(/(?<=\.) (?=[A-Z])/).slice(worst ? 2 : 0);
    return (
      <Callout tone="bad">
        <strong>No values were found that meet every limit.</strong>{" "}
        {worst &&
          `At the nearest, ${describe(worst.reading).title} in “${worst.case}” is ${value}, ${MISSES[worst.side]} of ${limit}. `}
        {advice.join(" ")}
      </Callout>
    );
  }
  return (
    <Callout tone={converged && limits.length && !warnings.length ? "good" : "caution"}>
      <strong>
        {limits.length ? message : "No limit was given, so only the bounds hold this result."}
      </strong>{" "}
      {!converged && "The search stalled, so these may not be the best values. "}
      {warnings.length > 0 && "Read the warnings below before you rely on it."}
    </Callout>
  );
}
