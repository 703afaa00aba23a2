import type { ReactNode } from "react";
import { HelpLink } from "../help/HelpLink";

interface Props {
  title?: string;
  /** Its section of the manual, as in "networks#backflow". */
  help?: string;
  actions?: ReactNode;
  children: ReactNode;
}

export function Card({ title, help, actions, children }: Props) {
  return (
    <section className="card" aria-label={title}>
      {(title || actions) && (
        <header>
          {title && (
            <div className="row">
              <h2>{title}</h2>
              {help && <HelpLink to={help} about="this card" />}
            </div>
          )}
          {actions && <div className="row">{actions}</div>}
        </header>
      )}
      {children}
    </section>
  );
}
