import type { Schemas } from "../api/client";
import type { Accuracies, Accuracy, Draft, Request } from "./draft";

type Rig = Schemas["NamedRig"];
type Stated = Request["sigma"];
type Content = Pick<Draft, "table" | "accuracies" | "biases">;

export const accuraciesOf = (stated: Stated): Accuracies =>
  Object.fromEntries(
    Object.entries(stated ?? {}).map(([key, given]) => [
      key,
      typeof given === "number" ? { absolute: given } : given,
    ]),
  );

/** As the service takes them, without those that are empty. */
export const statedOf = (entries: [string, Accuracy | undefined][]): NonNullable<Stated> =>
  Object.fromEntries(
    entries.flatMap(([key, { absolute = null, relative = null } = {}]) => {
      const stated = relative === null ? absolute : { absolute, relative };
      return stated === null ? [] : [[key, stated]];
    }),
  );

/** What saving the form as a rig keeps. */
export const contentOf = ({ table, accuracies, biases }: Content) => ({
  table,
  sigma: statedOf(Object.entries(accuracies)),
  bias: statedOf(Object.entries(biases)),
});

export const isChanged = (draft: Content & Pick<Draft, "rig">) =>
  draft.rig?.content !== JSON.stringify(contentOf(draft));

/** The part of the form that a rig fills. */
export function fromRig({ name, id, revision, table = {}, sigma, bias }: Rig) {
  const content = { table, accuracies: accuraciesOf(sigma), biases: accuraciesOf(bias) };
  const source = { name: name ?? "Unnamed", id: id ?? undefined, revision: revision ?? undefined };
  return { ...content, rig: { ...source, content: JSON.stringify(contentOf(content)) } };
}

/**
 * How the file is to be read. A rig's mapping goes as the rig's, since it may have tags that this
 * file lacks. Once it is changed, a result must not name the saved revision as its source.
 */
export function readingOf(draft: Content & Pick<Draft, "rig">): Pick<Request, "table" | "rig"> {
  if (!draft.rig) return { table: draft.table };
  const { name, id, revision } = draft.rig;
  const changed = { name: `${name.replace(/, with changes$/, "").slice(0, 180)}, with changes` };
  return { rig: { ...(isChanged(draft) ? changed : { name, id, revision }), ...contentOf(draft) } };
}
