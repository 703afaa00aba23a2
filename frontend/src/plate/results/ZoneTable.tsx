import { type Column, DataTable } from "../../ui/DataTable";
import { type Band, bandsOf } from "../bands";
import { LAYOUTS } from "../terms";
import type { Plate } from "../types";

export function ZoneTable({ plate }: { plate: Pick<Plate, "design" | "conditions"> }) {
  const bands = bandsOf(plate.design, plate.conditions);
  const length = (header: string, name: "start" | "xn" | "yn" | "d"): Column<Band> => ({
    header,
    quantity: "length",
    value: (band) => band[name],
  });
  return (
    <DataTable
      label="Zones"
      tall
      rows={bands}
      columns={[
        { header: "Zone", value: (band) => bands.indexOf(band) + 1 },
        length("From", "start"),
        {
          header: "Rows × holes",
          value: (band) => `${band.rows}\u00a0×\u00a0${band.holes_per_row}`,
        },
        length("xn", "xn"),
        length("yn", "yn"),
        length("d", "d"),
        { header: "Layout", value: (band) => LAYOUTS[band.layout] },
      ]}
    />
  );
}
