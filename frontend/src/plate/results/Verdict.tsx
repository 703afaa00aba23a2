import { Badge } from "../../ui/Badge";
import { count } from "../../units/format";
import { useUnits } from "../../units/useUnits";
import { caveatOf } from "../caveats";
import type { Simulation } from "../types";

export function Verdict({ simulation }: { simulation: Simulation }) {
  const caveat = caveatOf(simulation, useUnits());
  if (caveat) return <Badge tone="caution">{caveat}</Badge>;
  if (simulation.feasible) return <Badge tone="good">Meets every limit</Badge>;
  const broken = simulation.constraints.filter((constraint) => !constraint.satisfied);
  return (
    <Badge tone="bad">
      {simulation.choked ? "Choked" : `Breaks ${count(broken.length, "limit")}`}
    </Badge>
  );
}
