import { FlaskConical, Plus } from "lucide-react";
import { Link } from "wouter";
import { api } from "../api/client";
import { usePaged } from "../api/paged";
import { Card } from "../ui/Card";
import { Empty } from "../ui/Empty";
import { Page } from "../ui/Page";
import { PagedTable } from "../ui/PagedTable";
import { SearchBox } from "../ui/SearchBox";
import { useQueryParameter } from "../ui/useQueryParameter";
import { formatTime, MISSING } from "../units/format";
import { useUnits } from "../units/useUnits";
import { nameOf, REFRESH, type Summary, termIn } from "./experiment";
import { StandingBadge } from "./StandingBadge";

export function ExperimentsPage() {
  const [q] = useQueryParameter("q");
  const units = useUnits();
  const list = usePaged(
    ["experiments", q],
    (cursor) =>
      api.GET("/api/v1/experiments", { params: { query: { q: q || undefined, cursor } } }),
    REFRESH,
  );

  function bestOf({ best, objective }: Summary) {
    if (!best) return MISSING;
    const { label, quantity } = termIn(Boolean(best.design), objective);
    return `${label}: ${units.format(best.objective, quantity)}`;
  }

  return (
    <Page
      title="Experiments"
      help="experiments#on-the-page"
      subtitle="Nozzle proposes designs, you run them in your CFD or on a rig, and it learns from the results."
      actions={
        <Link className="button primary" href="/experiments/new/plate">
          <Plus />
          New experiment
        </Link>
      }
    >
      <Card title="Experiments so far" actions={<SearchBox label="Search by name" />}>
        <PagedTable
          label="Experiments"
          list={list}
          empty={
            q ? (
              <Empty title="No experiment has that name" />
            ) : (
              <Empty icon={FlaskConical} title="No experiments yet">
                Begin one for a plate, or for any problem whose runs are too dear to waste.
              </Empty>
            )
          }
          columns={[
            {
              header: "Name",
              value: nameOf,
              cell: (each) => (
                <Link className="user-text" href={`/experiments/${each.id}`}>
                  {nameOf(each)}
                </Link>
              ),
            },
            { header: "Status", cell: (each) => <StandingBadge {...each} /> },
            { header: "Runs told", quantity: "number", value: (each) => each.counts.told },
            { header: "Best so far", cell: bestOf },
            {
              header: "Last change",
              value: (each) => each.updated_at,
              cell: (each) => formatTime(each.updated_at),
            },
          ]}
        />
      </Card>
    </Page>
  );
}
