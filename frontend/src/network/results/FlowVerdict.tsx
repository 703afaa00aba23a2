import { Badge } from "../../ui/Badge";
import { count } from "../../units/format";
import type { Solution, Solutions } from "../types";

const ingests = ({ exits }: Solution) =>
  Object.values(exits).some((exit) => exit.backflow_margin < 0);

/** Of the network as drawn and all its load cases, whichever is being shown. */
export function FlowVerdict({ solution }: { solution: Solutions }) {
  const [worst] = Object.entries(solution.cases ?? {}).find(([, each]) => ingests(each)) ?? [];
  if (ingests(solution)) return <Badge tone="bad">Solved: gas flows in at an exit</Badge>;
  if (worst) return <Badge tone="bad">Solved: gas flows in at an exit in “{worst}”</Badge>;
  const { length } = solution.warnings;
  if (length) return <Badge tone="caution">Solved, with {count(length, "warning")}</Badge>;
  return <Badge tone="good">Solved</Badge>;
}
