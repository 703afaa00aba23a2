import { Stat } from "../../ui/Stat";
import type { Solution } from "../types";
import { HEADLINES } from "./readings";

/** They keep their room while there is no solution, so that the diagram stays where it is. */
export function Headlines({ solution, loadCase }: { solution?: Solution; loadCase: string }) {
  return (
    <dl className="stats headlines">
      {HEADLINES.map(({ header, quantity, find, isBad }) => {
        const found = solution && find(solution);
        return (
          <Stat
            key={header}
            label={header}
            quantity={quantity}
            value={found?.value}
            note={
              found &&
              [found.id && `at ${found.id}`, loadCase && `in “${loadCase}”`]
                .filter(Boolean)
                .join(", ")
            }
            bad={found && isBad?.(found.value)}
          />
        );
      })}
    </dl>
  );
}
