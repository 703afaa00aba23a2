import { dot, line, pointer, tip } from "@observablehq/plot";
import { useState } from "react";
import { Chart } from "../charts/Chart";
import { BLUE, GREY, ORANGE } from "../charts/colours";
import { SelectField } from "../forms/SelectField";
import { Card } from "../ui/Card";
import { useUnits } from "../units/useUnits";
import { type Experiment, objectiveOf, outputsOf } from "./experiment";

const VERDICTS = [
  { label: "Meets every limit", colour: BLUE, mark: "dot" },
  { label: "Breaks a limit", colour: ORANGE, mark: "ring" },
] as const;

interface Dot {
  x: number;
  y: number;
  feasible: boolean | null;
  text: string;
}

const dotMarks = (dots: Dot[]) => [
  dot(dots, {
    x: "x",
    y: "y",
    r: dots.length > 60 ? 2.5 : 4,
    stroke: (each) => (each.feasible ? BLUE : ORANGE),
    fill: (each) => (each.feasible ? BLUE : "white"),
  }),
  tip(dots, pointer({ x: "x", y: "y", title: "text" })),
];

export function Charts({ experiment }: { experiment: Experiment }) {
  return (
    <div className="columns">
      <Progress experiment={experiment} />
      <Agreement experiment={experiment} />
    </div>
  );
}

function Progress({ experiment }: { experiment: Experiment }) {
  const units = useUnits();
  const { label, quantity } = objectiveOf(experiment);
  const dots = experiment.trials
    .filter((trial) => trial.objective != null)
    .map(({ id, objective, feasible }) => ({
      x: id,
      y: units.convert(objective, quantity),
      feasible,
      text: `Trial ${id}: ${units.format(objective, quantity, 5)}`,
    }));
  const better = experiment.maximize ? Math.max : Math.min;
  let best = Number.NaN;
  const records = dots.map(({ x, y, feasible }) => {
    if (feasible) best = Number.isNaN(best) ? y : better(best, y);
    return [x, best];
  });
  const last = experiment.trials.length;
  return (
    <Card title="Progress">
      <Chart
        label={`${label} of each trial, and the best so far`}
        height={260}
        legend={[...VERDICTS, { label: "Best so far", colour: BLUE }]}
        options={{
          x: {
            label: "Trial",
            domain: [0.5, last + 0.5],
            ticks: last > 12 ? 8 : experiment.trials.map((trial) => trial.id),
          },
          y: { label: units.label(label, quantity), nice: true, ticks: 5, inset: 6 },
          marks: [line(records, { stroke: BLUE, curve: "step-after" }), dotMarks(dots)],
        }}
      />
    </Card>
  );
}

/** Each prediction was made before its run, so this is a fair test of the correction. */
function Agreement({ experiment }: { experiment: Experiment }) {
  const units = useUnits();
  const [chosen, setChosen] = useState("");
  const pairs = (name: string) =>
    experiment.trials.flatMap(({ id, feasible, outputs, predicted }) => {
      const [told, expected] = [outputs?.[name], predicted[name]];
      return told === undefined || expected === undefined ? [] : { id, feasible, told, expected };
    });
  const outputs = outputsOf(experiment).filter(({ name }) => pairs(name).length);
  const output = outputs.find(({ name }) => name === chosen) ?? outputs[0];
  if (!output) return null;

  const { label, quantity } = output;
  const dots = pairs(output.name).map(({ id, feasible, told, expected }) => ({
    x: units.convert(expected, quantity),
    y: units.convert(told, quantity),
    feasible,
    text: `Trial ${id}\ntold ${units.format(told, quantity, 5)}\npredicted ${units.format(expected, quantity, 5)}`,
  }));
  const values = dots.flatMap(({ x, y }) => [x, y]);
  const diagonal = [Math.min(...values), Math.max(...values)].map((at) => [at, at]);
  return (
    <Card
      title="Told against predicted"
      actions={
        <SelectField
          label="Output shown"
          layout="bare"
          options={outputs.map((each) => [each.name, each.label] as const)}
          value={output.name}
          onChange={setChosen}
        />
      }
    >
      <Chart
        label={`${label}: told, against what was predicted before each run`}
        height={260}
        legend={[...VERDICTS, { label: "Perfect agreement", colour: GREY }]}
        options={{
          x: { label: units.label("Predicted before the run", quantity), nice: true, ticks: 6 },
          y: { label: units.label("Told", quantity), nice: true, ticks: 5 },
          marks: [line(diagonal, { stroke: GREY }), dotMarks(dots)],
        }}
      />
    </Card>
  );
}
