import { type Column, DataTable } from "../../ui/DataTable";
import type { Quantity } from "../../units/quantities";
import type { Simulation } from "../types";

export function RowTable({ profile }: { profile: Simulation["profile"] }) {
  const column = (header: string, quantity: Quantity, values: number[]): Column<number> => ({
    header,
    quantity,
    value: (row) => values[row],
  });
  const optional = (header: string, quantity: Quantity, values?: number[] | null) =>
    values ? [column(header, quantity, values)] : [];
  return (
    <DataTable
      label="Results by row"
      tall
      rows={[...profile.x.keys()]}
      columns={[
        { header: "Row", quantity: "number", value: (row) => row + 1 },
        ...optional("Zone", "number", profile.zone),
        column("Position", "length", profile.x),
        column("Heat transfer", "htc", profile.htc),
        column("Nusselt", "number", profile.nusselt),
        column("Reynolds", "number", profile.reynolds),
        column("Crossflow ratio", "number", profile.crossflow_ratio),
        column("Flow", "massFlow", profile.mass_flow),
        column("Cooled side", "temperature", profile.wall_temperature_inner),
        column("Hot side", "temperature", profile.wall_temperature_outer),
        column("Gas", "temperature", profile.gas_temperature),
        ...optional("Under the film", "temperature", profile.adiabatic_wall_temperature),
        ...optional("Coating", "temperature", profile.coating_surface_temperature),
        ...optional("Coolant", "temperature", profile.coolant_temperature),
      ]}
    />
  );
}
