import type { ReactNode } from "react";
import { WarningHelp } from "../help/HelpLink";
import { inUnits } from "../units/messages";
import { useUnits } from "../units/useUnits";
import { Callout } from "./Callout";

interface Props {
  warnings: readonly { code?: string; message: string }[];
  action?: ReactNode;
}

/** Each with a link to its entry in the manual. */
export function Warnings({ warnings, action }: Props) {
  const units = useUnits();
  const codes = new Map(warnings.map(({ code, message }) => [inUnits(message, units), code]));
  if (!codes.size) return null;
  return (
    <Callout tone="caution" action={action}>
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
