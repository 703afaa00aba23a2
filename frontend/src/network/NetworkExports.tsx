import { useMutation } from "@tanstack/react-query";
import { FileDown } from "lucide-react";
import { download } from "../api/download";
import { CopyAsCurl } from "../ui/CopyAsCurl";
import { ErrorDialog } from "../ui/ErrorDialog";
import { ExportMenu, exportsOf } from "../ui/ExportMenu";
import { Menu } from "../ui/Menu";
import { useUnitSystem } from "../units/useUnits";
import { saveNetworkFile } from "./networkFile";
import { storeFlow } from "./queries";
import type { Network } from "./types";

interface Props {
  network: Network;
  name: string;
  /** Of the saved network, if this is exactly that. */
  revision?: number;
  /** Of its stored solution. Without it, an export stores one. */
  flow?: string;
  disabled?: boolean;
}

export function NetworkExports({ network, name, revision, flow, disabled }: Props) {
  const units = useUnitSystem((state) => state.system);
  const address = async () => `/api/v1/flows/${flow ?? (await storeFlow(network, name))}`;
  const filing = useMutation({ mutationFn: async (save: () => unknown) => save() });
  function saveWorkbook() {
    const query = new URLSearchParams({
      name,
      units,
      ...(revision && { revision: `${revision}` }),
    });
    return download(`/api/v1/network-files/xlsx?${query}`, { network });
  }
  const saveJson = () => saveNetworkFile(network, revision ? `${name}-rev${revision}` : name);
  return (
    <>
      <Menu
        label="Network file"
        icon={FileDown}
        busy={filing.isPending}
        items={[
          {
            label: "Workbook for Excel",
            note: "xlsx",
            onSelect: () => filing.mutate(saveWorkbook),
          },
          { label: "For the command line", note: "JSON", onSelect: () => filing.mutate(saveJson) },
        ]}
      />
      <ErrorDialog title="The file was not saved" mutation={filing} />
      <CopyAsCurl path="/api/v1/flows" body={{ network }} disabled={disabled} />
      <ExportMenu
        exports={exportsOf(address, "report.html", "result.xlsx", "result.csv")}
        revision={revision}
        disabled={disabled}
      />
    </>
  );
}
