import { useQuery } from "@tanstack/react-query";
import { Pencil } from "lucide-react";
import { useLocation } from "wouter";
import { api } from "../api/client";
import { unpick } from "../compare/picks";
import { openDesign, usePlateDraft } from "../plate/draft";
import { PlateExports } from "../plate/PlateExports";
import { plateOf } from "../plate/types";
import { Badge } from "../ui/Badge";
import { Button } from "../ui/Button";
import { CopyAsCurl } from "../ui/CopyAsCurl";
import { DeleteButton } from "../ui/DeleteButton";
import { Loaded } from "../ui/Loaded";
import { Page } from "../ui/Page";
import { useQueryParameter } from "../ui/useQueryParameter";
import { formatTime } from "../units/format";
import { DesignResults } from "./DesignResults";
import { designQuery } from "./queries";
import { Revisions } from "./Revisions";

export function DesignPage({ id }: { id: string }) {
  const [, navigate] = useLocation();
  const [revision] = useQueryParameter("revision");
  const latest = useQuery(designQuery(id)).data?.revision;

  async function remove() {
    await api.DELETE("/api/v1/designs/{id}", { params: { path: { id } } });
    usePlateDraft.setState(({ source }) => ({ source: source?.id === id ? null : source }));
    unpick(id);
    navigate("/designs", { replace: true });
  }

  return (
    <Loaded query={useQuery(designQuery(id, Number(revision) || undefined))}>
      {(saved) => (
        <Page
          title={saved.name}
          help="workbench#plate"
          badge={
            <Badge tone={saved.revision < (latest ?? 0) ? "caution" : undefined}>
              Revision {saved.revision} of {latest ?? saved.revision}
            </Badge>
          }
          subtitle={`Saved ${formatTime(saved.updated_at)}. ${saved.note ?? ""}`}
          actions={
            <>
              <Button
                variant="primary"
                icon={Pencil}
                onClick={() => {
                  openDesign(saved, latest);
                  navigate("/plate");
                }}
              >
                Open in Plate
              </Button>
              <CopyAsCurl path="/api/v1/simulations" body={plateOf(saved)} />
              <PlateExports plate={plateOf(saved)} name={saved.name} revision={saved.revision} />
              <DeleteButton what="this design and its revisions" onDelete={remove} />
            </>
          }
        >
          <DesignResults plate={plateOf(saved)} />
          <Revisions id={id} shown={saved.revision} />
        </Page>
      )}
    </Loaded>
  );
}
