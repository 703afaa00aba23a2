import { useState } from "react";
import type { Succeeded } from "../../jobs/types";
import { Warnings } from "../../ui/Warnings";
import { Diagram } from "../canvas/Diagram";
import { type ByCase, byCase, type Network, type Solutions, type View } from "../types";
import { CasesSideBySide } from "./CasesSideBySide";
import { FlowTables } from "./FlowTables";
import { Headlines } from "./Headlines";
import { useLoadCase } from "./useLoadCase";
import "../network.css";

/** A solved network, to be looked at and not changed. */
export function SolvedNetwork({ network, solutions }: { network: Network; solutions: ByCase }) {
  const [selected, onSelect] = useState<View["selected"]>([]);
  const { loadCase, picker } = useLoadCase([...solutions.keys()]);
  const solution = solutions.get(loadCase);
  return (
    <>
      {solutions.size > 1 ? (
        <CasesSideBySide solutions={solutions} />
      ) : (
        <Headlines {...{ solutions, loadCase }} />
      )}
      <Diagram
        view={{ network, solution, selected, onSelect }}
        loadCase={loadCase}
        actions={picker}
      />
      {solution && <FlowTables {...{ network, solution, loadCase }} />}
    </>
  );
}

export const FlowResult = ({ network, solution }: { network: Network; solution: Solutions }) => (
  <>
    <Warnings warnings={solution.warnings} />
    <SolvedNetwork network={network} solutions={byCase(solution)} />
  </>
);

export const FlowJobResult = ({ job }: { job: Succeeded<"flow"> }) => (
  <FlowResult network={job.request.network} solution={job.result} />
);
