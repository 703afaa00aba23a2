import { useQuery } from "@tanstack/react-query";
import { Pencil } from "lucide-react";
import { useLocation } from "wouter";
import { api } from "../api/client";
import { queryClient } from "../api/queryClient";
import { unpick } from "../compare/picks";
import { PLATE_FILES } from "../jobs/kinds";
import { Button } from "../ui/Button";
import { CopyAsCurl } from "../ui/CopyAsCurl";
import { DeleteButton } from "../ui/DeleteButton";
import { ExportMenu, exportsOf } from "../ui/ExportMenu";
import { Loaded } from "../ui/Loaded";
import { Page } from "../ui/Page";
import { formatTime } from "../units/format";
import { startPart } from "./draft";
import { simulationQuery } from "./queries";
import { InputsCard } from "./results/InputsCard";
import { PlateResults } from "./results/PlateResults";
import { Verdict } from "./results/Verdict";
import { asked, plateOf } from "./types";

export function SimulationPage({ id }: { id: string }) {
  const [, navigate] = useLocation();

  async function remove() {
    await api.DELETE("/api/v1/simulations/{id}", { params: { path: { id } } });
    queryClient.removeQueries({ queryKey: ["stored"] });
    unpick(id);
    navigate("/simulations", { replace: true });
  }

  return (
    <Loaded query={useQuery(simulationQuery(id))}>
      {(stored) => (
        <Page
          title={stored.name ?? "Simulation"}
          help="plate#the-result"
          badge={<Verdict simulation={stored} />}
          subtitle={`Stored ${formatTime(stored.created_at)} by Nozzle ${stored.version}. This page’s address is its link.`}
          actions={
            <>
              <Button
                icon={Pencil}
                onClick={() => {
                  startPart(
                    plateOf({ ...stored, ...asked(stored.request) }),
                    "Opened a stored simulation.",
                  );
                  navigate("/plate");
                }}
              >
                Run again with changes
              </Button>
              <CopyAsCurl path="/api/v1/simulations" body={stored.request} />
              <ExportMenu exports={exportsOf(`/api/v1/simulations/${id}`, ...PLATE_FILES)} />
              <DeleteButton what="this simulation" onDelete={remove} />
            </>
          }
        >
          <PlateResults simulation={stored} />
          <InputsCard problem={{ ...stored, ...asked(stored.request) }} design={stored.design} />
        </Page>
      )}
    </Loaded>
  );
}
