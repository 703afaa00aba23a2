import { Link } from "wouter";
import { api } from "../api/client";
import { usePaged } from "../api/paged";
import { JobTabs } from "../jobs/JobTabs";
import { StatusBadge } from "../jobs/StatusBadge";
import { Card } from "../ui/Card";
import { Empty } from "../ui/Empty";
import { Page } from "../ui/Page";
import { PagedTable } from "../ui/PagedTable";
import { SearchBox } from "../ui/SearchBox";
import { useQueryParameter } from "../ui/useQueryParameter";
import { formatTime } from "../units/format";
import { BatchUpload } from "./BatchUpload";
import { batchName, REFRESH, standing } from "./batch";

export function BatchesPage() {
  const [q] = useQueryParameter("q");
  const list = usePaged(
    ["batches", q],
    (cursor) => api.GET("/api/v1/batches", { params: { query: { q: q || undefined, cursor } } }),
    REFRESH,
  );
  return (
    <Page
      title="Batches"
      subtitle="Many plates at once, from a spreadsheet with one on each row."
      help="api#batches"
    >
      <JobTabs current="Batches" />
      <BatchUpload />
      <Card title="Batches so far" actions={<SearchBox label="Search by name" />}>
        <PagedTable
          label="Batches"
          list={list}
          empty={<Empty title={q ? "No batch has that name" : "No batches yet"} />}
          columns={[
            {
              header: "Name",
              value: batchName,
              cell: (batch) => (
                <Link className="user-text" href={`/batches/${batch.id}`}>
                  {batchName(batch)}
                </Link>
              ),
            },
            {
              header: "Status",
              value: (batch) => batch.status,
              cell: (batch) => <StatusBadge status={batch.status} />,
            },
            { header: "Jobs", cell: standing },
            {
              header: "Submitted",
              value: (batch) => batch.created_at,
              cell: (batch) => formatTime(batch.created_at),
            },
          ]}
        />
      </Card>
    </Page>
  );
}
