import { Link } from "wouter";
import { api, type Schemas } from "../api/client";
import { usePaged } from "../api/paged";
import { CompareButton } from "../compare/CompareButton";
import { pickColumn } from "../compare/Pick";
import { Outcome } from "../jobs/Outcome";
import { Card } from "../ui/Card";
import type { Column } from "../ui/DataTable";
import { Empty } from "../ui/Empty";
import { Page } from "../ui/Page";
import { PagedTable } from "../ui/PagedTable";
import { SearchBox } from "../ui/SearchBox";
import { Tabs } from "../ui/Tabs";
import { useQueryParameter } from "../ui/useQueryParameter";
import { formatTime } from "../units/format";

const SHELVES = {
  designs: { label: "Plate designs", view: "Plate", filledBy: "Save" },
  networks: { label: "Networks", view: "Network", filledBy: "Save" },
  simulations: { label: "Stored simulations", view: "Plate", filledBy: "Get a link or Export" },
  flows: { label: "Stored flows", view: "Network", filledBy: "Get a link or Export" },
};

type Row = Schemas["SavedSummary"] | Schemas["SolutionSummary"];

export function DesignsPage({ shelf }: { shelf: keyof typeof SHELVES }) {
  const { label, view, filledBy } = SHELVES[shelf];
  const [q] = useQueryParameter("q");
  const list = usePaged<Row>([shelf, "list", q], (cursor) =>
    api.GET(`/api/v1/${shelf}`, { params: { query: { q: q || undefined, cursor } } }),
  );
  const nameOf = (row: Row) => row.name ?? `Unnamed ${row.id.slice(0, 6)}`;
  const columns: Column<Row>[] = [
    {
      header: "Name",
      value: nameOf,
      cell: (row) => (
        <Link className="user-text" href={`/${shelf}/${row.id}`}>
          {nameOf(row)}
        </Link>
      ),
    },
    ...(filledBy === "Save"
      ? ([
          {
            header: "Note",
            cell: (row) => "note" in row && <span className="user-text">{row.note}</span>,
          },
          { header: "Revision", cell: (row) => "revision" in row && row.revision },
        ] satisfies Column<Row>[])
      : [
          {
            header: "Result",
            cell: (row: Row) => "summary" in row && <Outcome summary={row.summary} />,
          },
        ]),
    {
      header: "Saved",
      value: (row) => ("updated_at" in row ? row.updated_at : row.created_at),
      cell: (row) => formatTime("updated_at" in row ? row.updated_at : row.created_at),
    },
  ];
  if (view === "Plate") {
    columns.unshift(
      pickColumn((row) => [
        "revision" in row ? `design.${row.id}.${row.revision}` : `simulation.${row.id}`,
        nameOf(row),
      ]),
    );
  }

  return (
    <Page title="Designs" help="workbench#plate" subtitle="What has been saved on this service.">
      <Tabs
        label="What is saved"
        tabs={Object.entries(SHELVES).map(([name, each]) => ({
          href: `/${name}`,
          label: each.label,
          current: name === shelf,
        }))}
      />
      <Card>
        <div className="row">
          <SearchBox label="Search by name" />
          <span className="grow" />
          {view === "Plate" && <CompareButton />}
        </div>
        <PagedTable
          label={label}
          list={list}
          columns={columns}
          empty={
            q ? (
              <Empty title="Nothing has that name" />
            ) : (
              <Empty
                title={`No ${label.toLowerCase()} yet`}
                action={
                  <Link className="button" href={`/${view.toLowerCase()}`}>
                    Go to {view}
                  </Link>
                }
              >
                Press {filledBy} in the {view} view, and it will be kept here.
              </Empty>
            )
          }
        />
      </Card>
    </Page>
  );
}
