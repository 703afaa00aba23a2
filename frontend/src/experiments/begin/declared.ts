/** The draft of a problem of the user's own, and its request. */
import { draftStore } from "../../forms/draftStore";
import type { Request } from "./useBegin";

type Maybe = number | null;

export const VARIABLE_KINDS = { real: "Any number", integer: "Whole number", choice: "Choice" };

export const NEW_VARIABLE = {
  name: "",
  kind: "real" as keyof typeof VARIABLE_KINDS,
  low: null as Maybe,
  high: null as Maybe,
  start: null as Maybe,
  choices: "",
};
export const NEW_LIMIT = { name: "", min: null as Maybe, max: null as Maybe };

const EMPTY = {
  variables: [{ ...NEW_VARIABLE, key: 0 }],
  limits: [] as (typeof NEW_LIMIT & { key: number })[],
  objective: "",
  sense: "minimize" as "minimize" | "maximize",
  solver: "",
};

export const useDeclared = draftStore("declared", EMPTY);

export const declaredRequest = (draft: typeof EMPTY): Request => ({
  variables: draft.variables.map(({ name, kind, low, high, start, choices }) =>
    kind === "choice"
      ? {
          name: name.trim(),
          choices: choices
            .split(",")
            .map((each) => each.trim())
            .filter(Boolean),
        }
      : {
          name: name.trim(),
          bounds: [low ?? Number.NaN, high ?? Number.NaN],
          integer: kind === "integer",
          start,
        },
  ),
  objective: draft.objective.trim(),
  maximize: draft.sense === "maximize",
  constraints: draft.limits.map(({ name, min, max }) => ({ name: name.trim(), min, max })),
  solver: draft.solver || null,
});
