import { WarningHelp } from "../help/HelpLink";
import { inUnits } from "../units/messages";
import { useUnits } from "../units/useUnits";
import { Callout } from "./Callout";

/** Each with a link to its entry in the manual. */
export function Warnings({
  warnings,
}: {
  warnings: readonly { code?: string; message: string }[];
}) {
  const units = useUnits();
  const codes = new Map(warnings.map(({ code, message }) => [inUnits(message, units), code]));
  if (!codes.size) return null;
  return (
    <Callout tone="caution">
      <ul aria-label="Warnings">
        {[...codes].map(([message, code]) => (
          <li key={message}>
            {message} {code && <WarningHelp code={code} />}
          </li>
        ))}
      </ul>
    </Callout>
  );
}
