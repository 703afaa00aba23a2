import { useEffect, useState } from "react";
import { Link, Redirect } from "wouter";
import { useLocationProperty } from "wouter/use-browser-location";
import { Callout } from "../ui/Callout";
import { Empty } from "../ui/Empty";
import { useQueryParameter } from "../ui/useQueryParameter";
import { count } from "../units/format";
import { MANUAL, type ManualPage, search } from "./manual";
import "./help.css";

const titleOf = ({ name, sections }: ManualPage) => (name && sections[0]?.title) || "Overview";

export function HelpPage({ name = "" }: { name?: string }) {
  const [warning] = useQueryParameter("warning");
  const [query, setQuery] = useState("");
  const hash = useLocationProperty(() => location.hash);
  const page = MANUAL.find((each) => each.name === name);
  const found = query.trim() ? search(query.trim()) : undefined;

  useEffect(() => {
    document.title = `${page ? titleOf(page) : "Help"} · Nozzle`;
    const target = document.getElementById(hash.slice(1));
    target?.scrollIntoView();
    target?.classList.add("sought");
    return () => target?.classList.remove("sought");
  }, [page, hash]);

  const explaining = MANUAL.find((each) => each.warnings.includes(warning));
  if (explaining) return <Redirect replace to={`/help/${explaining.name}#warning-${warning}`} />;
  return (
    <div className="help">
      <nav aria-label="Manual">
        <input
          className="input"
          type="search"
          aria-label="Search the manual"
          placeholder="Search the manual"
          value={query}
          onChange={(event) => setQuery(event.target.value)}
        />
        <p className="muted" role="status">
          {found && `Found in ${count(found.length, "section")}`}
        </p>
        {found
          ? found.map(({ page, anchor, title }) => (
              <Link key={`${page.name}#${anchor}`} href={`/help/${page.name}#${anchor}`}>
                {title} <span className="muted">{titleOf(page)}</span>
              </Link>
            ))
          : MANUAL.map((each) => (
              <Link
                key={each.name}
                href={`/help/${each.name}`}
                aria-current={each === page ? "page" : undefined}
              >
                {titleOf(each)}
              </Link>
            ))}
      </nav>
      <article>
        {warning && (
          <Callout tone="info">
            This version’s manual has no entry for the warning <code>{warning}</code>.
          </Callout>
        )}
        {page ? (
          // biome-ignore lint/security/noDangerouslySetInnerHtml: our own manual, and no user's text
          <div className="prose" dangerouslySetInnerHTML={{ __html: page.html }} />
        ) : (
          <Empty title="The manual has no such page" />
        )}
      </article>
    </div>
  );
}
