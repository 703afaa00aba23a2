import { Card } from "../../ui/Card";
import { type Fact, Facts } from "../../ui/Facts";
import { useUnits } from "../../units/useUnits";
import type { Design, Problem } from "../types";
import { designFacts, problemFacts } from "./inputFacts";

interface Props {
  problem: Problem;
  design?: Design;
  /** The settings of the search or study. */
  settings?: readonly Fact[];
}

/** What a stored result was computed from. */
export function InputsCard({ problem, design, settings = [] }: Props) {
  const units = useUnits();
  const facts = [
    ...settings,
    ...(design ? designFacts(design, problem.conditions, units) : []),
    ...problemFacts(problem, units),
  ].filter(([, value]) => value != null);
  const half = Math.ceil(facts.length / 2);
  return (
    <Card title="Inputs">
      <div className="columns wide-gap">
        <Facts facts={facts.slice(0, half)} />
        <Facts facts={facts.slice(half)} />
      </div>
    </Card>
  );
}
