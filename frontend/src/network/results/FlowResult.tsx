import { useState } from "react";
import type { Succeeded } from "../../jobs/types";
import { Warnings } from "../../ui/Warnings";
import { Diagram } from "../canvas/Diagram";
import type { Network, Solutions, View } from "../types";
import { CasesSideBySide } from "./CasesSideBySide";
import { FlowTables } from "./FlowTables";
import { Headlines } from "./Headlines";
import { useLoadCase } from "./useLoadCase";
import "../network.css";

/** A solved network, to be looked at and not changed. */
export function FlowResult({ network, solution: all }: { network: Network; solution: Solutions }) {
  const [selected, onSelect] = useState<View["selected"]>([]);
  const { name, solution = all, picker } = useLoadCase(network, all);
  return (
    <>
      <Headlines solution={solution} loadCase={name} />
      <Diagram view={{ network, solution, selected, onSelect }} loadCase={name} actions={picker} />
      <Warnings warnings={all.warnings} />
      <CasesSideBySide solutions={all} />
      <FlowTables network={network} solution={solution} loadCase={name} />
    </>
  );
}

export const FlowJobResult = ({ job }: { job: Succeeded<"flow"> }) => (
  <FlowResult network={job.request.network} solution={job.result} />
);
