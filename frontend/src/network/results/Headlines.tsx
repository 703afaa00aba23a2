import { greatest } from "d3-array";
import { Stat } from "../../ui/Stat";
import { useUnits } from "../../units/useUnits";
import { type ByCase, caseTitle } from "../types";
import { HEADLINES } from "./readings";

/**
 * Those of one load case, each with the worst of the others if that is worse. They keep their room
 * while there is no solution, so that the diagram stays where it is.
 */
export function Headlines({ solutions, loadCase }: { solutions?: ByCase; loadCase: string }) {
  const { format } = useUnits();
  const solution = solutions?.get(loadCase);
  return (
    <dl className="stats headlines">
      {HEADLINES.map(({ header, quantity, find, isBad, worse = 0 }) => {
        const found = solution && find(solution);
        const all = [...(solutions ?? [])].map(([name, each]) => ({ name, ...find(each) }));
        const worst = greatest(all, ({ value = Number.NaN }) => worse * value);
        const isWorse = found && worse * ((worst?.value ?? found.value) - found.value) > 0;
        const note = [
          found?.id && `at ${found.id}`,
          isWorse && worst && `${format(worst.value, quantity)} in “${caseTitle(worst.name)}”`,
        ];
        return (
          <Stat
            key={header}
            label={loadCase ? `${header}, ${loadCase}` : header}
            quantity={quantity}
            value={found?.value}
            note={note.filter(Boolean).join(" · ")}
            bad={found && isBad?.(found.value)}
          />
        );
      })}
    </dl>
  );
}
