import { useState } from "react";
import { Segmented } from "../../forms/Segmented";
import { SelectField } from "../../forms/SelectField";
import { caseTitle } from "../types";

const MOST_BUTTONS = 5;

/** The name of the load case that the user looks at, and the control that picks it. */
export function useLoadCase(names: readonly string[]) {
  const [wanted, setWanted] = useState<string>();
  const loadCase = names.find((name) => name === wanted) ?? names[0] ?? "";
  const options = names.map((name) => [name, caseTitle(name)] as const);
  const control = { label: "Load case shown", options, value: loadCase, onChange: setWanted };
  const picker =
    names.length > MOST_BUTTONS ? (
      <SelectField {...control} layout="bare" />
    ) : (
      <Segmented {...control} />
    );
  return { loadCase, picker: names.length > 1 && picker };
}
