import { AdoptButton } from "../optimize/AdoptButton";
import type { Problem } from "../plate/types";
import { Card } from "../ui/Card";
import { type Fact, Facts } from "../ui/Facts";
import { Stat } from "../ui/Stat";
import { type Units, useUnits } from "../units/useUnits";
import {
  type Experiment,
  type Output,
  objectiveOf,
  outputsOf,
  settingsOf,
  settingText,
  type Trial,
} from "./experiment";

/** The headline figures, and the best trial that was run. */
export function Best({ experiment }: { experiment: Experiment }) {
  const { best, counts, budget, trials, request } = experiment;
  const { told = 0, failed = 0, pending = 0 } = counts;
  const units = useUnits();
  // A stored request is complete, though its type is that of one being sent.
  const problem = request.plate as Problem | null;
  const objective = objectiveOf(experiment);
  const feasible = trials.filter((trial) => trial.feasible).length;
  return (
    <>
      <dl className="stats">
        <Stat
          label={`${objective.label}, best run`}
          value={best?.objective}
          quantity={objective.quantity}
          note={best ? `Trial ${best.id}` : told ? "No run meets every limit" : "No result yet"}
          bad={!best && told > 0}
        />
        <Stat label="Results told" value={told} note={`${feasible} within every limit`} />
        <Stat label="Still out" value={pending} />
        <Stat label="Failed" value={failed} />
        <Stat
          label="Runs left"
          value={Math.max(budget - told - failed - pending, 0)}
          note={`of ${budget}`}
        />
      </dl>
      {best && (
        <Card
          title={`The best so far: trial ${best.id}`}
          actions={
            problem &&
            best.design && (
              <AdoptButton
                what={`trial ${best.id}`}
                plate={{
                  ...problem,
                  conditions: { ...problem.conditions, mass_flow: best.mass_flow },
                  design: best.design,
                }}
              />
            )
          }
        >
          <div className="columns wide-gap">
            <Facts
              facts={settingsOf(experiment).map((each) => [
                each.label,
                `${settingText(each, best, units)} ${units.symbol(each.quantity)}`,
              ])}
            />
            <Facts facts={outputsOf(experiment).map((each) => outputFact(each, best, units))} />
          </div>
        </Card>
      )}
    </>
  );
}

function outputFact({ name, label, quantity, min, max }: Output, trial: Trial, units: Units): Fact {
  const told = trial.outputs?.[name];
  const value = told ?? trial.estimated[name];
  const notes = [
    told === undefined && "estimated",
    min != null && `at least ${units.number(min, quantity)}`,
    max != null && `at most ${units.number(max, quantity)}`,
  ].filter(Boolean);
  return [
    label,
    value !== undefined && (
      <>
        {notes.length > 0 && <span className="muted">({notes.join("; ")}) </span>}
        {units.format(value, quantity, 5)}
      </>
    ),
  ];
}
