import { type ReactNode, useEffect } from "react";
import { HelpLink } from "../help/HelpLink";

interface Props {
  title: string;
  /** Its section of the manual, as in "workbench#network". */
  help?: string;
  badge?: ReactNode;
  subtitle?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

export function Page({ title, help, badge, subtitle, actions, children }: Props) {
  useEffect(() => {
    document.title = `${title} · Nozzle`;
  }, [title]);
  return (
    <div className="page">
      <div className="page-header">
        <div>
          <div className="row">
            <h1>{title}</h1>
            {help && <HelpLink to={help} about="this view" />}
            {badge}
          </div>
          {subtitle && <p>{subtitle}</p>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </div>
      {children}
    </div>
  );
}
