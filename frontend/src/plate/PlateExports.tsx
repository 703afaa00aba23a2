import { PLATE_FILES } from "../jobs/kinds";
import { ExportMenu, exportsOf } from "../ui/ExportMenu";
import { storeSimulation } from "./queries";
import type { Plate } from "./types";

interface Props {
  plate: Plate;
  name?: string;
  revision?: number;
  disabled?: boolean;
}

/** The exports of a plate that has no stored simulation yet. Asking for one stores it. */
export function PlateExports({ plate, name, revision, disabled }: Props) {
  const address = async () => `/api/v1/simulations/${await storeSimulation(plate, name)}`;
  return (
    <ExportMenu
      exports={exportsOf(address, ...PLATE_FILES)}
      revision={revision}
      disabled={disabled}
    />
  );
}
