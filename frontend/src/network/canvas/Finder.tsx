import { useId, useMemo, useState } from "react";
import { Button } from "../../ui/Button";
import { STATES } from "../results/readings";
import { entry, type Item, includes, itemsOf, type View } from "../types";

const MOST_SUGGESTED = 30;

/** Goes to a name as it is typed, or through the choked, reversed or shut elements in turn. */
export function Finder({ network, solution, selected, onSelect }: View) {
  const suggestions = useId();
  const [text, setText] = useState("");
  const items = useMemo(() => itemsOf(network), [network]);

  function matching(typed: string) {
    const wanted = typed.trim().toLowerCase();
    const found = wanted ? items.filter(({ id }) => id.toLowerCase().includes(wanted)) : [];
    return found.sort((a, b) => a.id.length - b.id.length);
  }

  function next(among: Item[], after = selected) {
    const at = among.findIndex((item) => includes(after, item));
    const item = among[(at + 1) % among.length];
    if (item) onSelect([item]);
  }

  const found = matching(text);
  return (
    <>
      {STATES.map((state) => {
        const flagged = items.filter(
          ({ list, id }) => list === "elements" && entry(solution?.elements, id)?.[state],
        );
        return (
          flagged.length > 0 && (
            <Button
              key={state}
              className={state}
              title="Show the next"
              onClick={() => next(flagged)}
            >
              {flagged.length} {state}
            </Button>
          )
        );
      })}
      <span className="muted" role="status">
        {text.trim() && !found.length && "Nothing has that name"}
      </span>
      <input
        className="input"
        type="search"
        aria-label="Find a node or element"
        placeholder="Find a node or element"
        list={suggestions}
        value={text}
        onChange={({ target: { value } }) => {
          setText(value);
          next(matching(value), []);
        }}
        onKeyDown={({ key }) => key === "Enter" && next(found)}
      />
      <datalist id={suggestions}>
        {found.slice(0, MOST_SUGGESTED).map(({ list, index, id }) => (
          <option key={`${list} ${index}`} value={id} />
        ))}
      </datalist>
    </>
  );
}
