import { useState } from "react";
import { Segmented } from "../../forms/Segmented";
import { SelectField } from "../../forms/SelectField";
import { entry, type Network, type Solution, type Solutions } from "../types";

const MOST_SIDE_BY_SIDE = 5;

/** The solution of the load case that the user looks at, and the control that picks it. */
export function useLoadCase(network: Network, solutions?: Solutions) {
  const [wanted, setWanted] = useState("");
  const names = network.cases?.map(({ name }) => name) ?? [];
  const name = names.includes(wanted) ? wanted : "";
  const options = [["", "As drawn"] as const, ...names.map((each) => [each, each] as const)];
  const control = { label: "Load case shown", options, value: name, onChange: setWanted };
  return {
    name,
    solution: (name ? entry(solutions?.cases, name) : solutions) as Solution | undefined,
    picker:
      names.length >= MOST_SIDE_BY_SIDE ? (
        <SelectField {...control} layout="bare" />
      ) : (
        names.length > 0 && <Segmented {...control} />
      ),
  };
}
