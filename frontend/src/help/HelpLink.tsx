import { CircleHelp } from "lucide-react";
import { addressOf } from "../api/address";

interface Props {
  /** A page of the manual and a heading's anchor, as in "networks#backflow". */
  to: string;
  /** What the help is about. With it, and no words, the link is an icon. */
  about?: string;
  children?: string;
}

/** Opens the manual in a tab of its own, so that the work stays in view. */
export function HelpLink({ to, about, children }: Props) {
  const name = about && `Help on ${about}`;
  return (
    <a
      className={children ? undefined : "help-icon"}
      href={addressOf(`/help/${to}`)}
      target="nozzle-help"
      title={name}
    >
      {children ?? <CircleHelp />}
    </a>
  );
}

/** The manual's entry for a warning, on whichever page lists its code. */
export const WarningHelp = ({ code }: { code: string }) => (
  <HelpLink to={`?warning=${encodeURIComponent(code)}`} about="this warning" />
);
