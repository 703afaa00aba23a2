import type { Schemas } from "../../api/client";
import { digitsApart } from "../../plate/results/digitsApart";
import { termOf } from "../../plate/terms";
import type { Simulation } from "../../plate/types";
import { Callout } from "../../ui/Callout";
import { formatChance } from "../../units/format";
import { useUnits } from "../../units/useUnits";
import { limitWords } from "./limitWords";

interface Props {
  result: {
    message: string;
    binding_limit: string | null;
    reliability?: Schemas["Verification"] | null;
  };
  nearest: Simulation;
}

/** Why a search found nothing feasible, in the user's units. */
export function Shortfall({ result: { message, binding_limit, reliability }, nearest }: Props) {
  const units = useUnits();
  const misses = nearest.constraints
    .filter(({ satisfied }) => !satisfied)
    .toSorted((a, b) => a.margin - b.margin)
    .map((constraint) => {
      const { name, label, value, limit } = constraint;
      const digits = Math.max(digitsApart(constraint, units), 5);
      const show = (size: number) => units.format(size, termOf(name).quantity, digits);
      return value === null
        ? `${label}: the model gives no value`
        : `${label}: ${show(value)}, against a limit of ${show(limit)}`;
    });
  if (reliability && !reliability.verified) {
    const { probability, required } = reliability;
    misses.push(
      `Reliability: ${formatChance(probability)} of samples pass, which does not show ${formatChance(required)}`,
    );
  }
  return (
    <Callout tone="bad">
      <strong>{message.split(/(?<=\.) /)[0]}</strong>{" "}
      {binding_limit &&
        `The nearest design is below. What binds is ${limitWords(binding_limit, nearest)}.`}
      <ul>
        {misses.map((miss) => (
          <li key={miss}>{miss}</li>
        ))}
      </ul>
    </Callout>
  );
}
