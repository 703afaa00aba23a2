import type { Succeeded } from "../../jobs/types";
import { Button } from "../../ui/Button";
import { Warnings } from "../../ui/Warnings";
import { useUnits } from "../../units/useUnits";
import { type Bounded, editSettings, useSettings } from "../settings";
import { limitWords } from "./limitWords";

/** The default bounds that cost something, in the page's words and units. */
export function HeldByDefaults({ result }: { result: Succeeded<"optimization">["result"] }) {
  const { format } = useUnits();
  const held = result.held_by_defaults ?? [];
  const inWords = (message: string) =>
    message
      .replace(/bounds\.\w+\.(low|high)/g, (name) => limitWords(name, result.simulation))
      .replace(/([\d.]+) mm/g, (_, size) => format(Number(size) / 1000, "length", 4));

  function relax() {
    const bounds = { ...useSettings.getState().bounds };
    for (const { name, relaxed_to } of held) {
      const [, variable, end] = name.split(".") as [string, Bounded, string];
      const [low, high] = bounds[variable] ?? [null, null];
      bounds[variable] = end === "low" ? [relaxed_to, high] : [low, relaxed_to];
    }
    editSettings({ bounds });
  }

  return (
    <Warnings
      warnings={held.map(({ message }) => ({
        code: "default_bound_holds",
        message: inWords(message),
      }))}
      action={
        <Button small onClick={relax}>
          Relax in the form
        </Button>
      }
    />
  );
}
