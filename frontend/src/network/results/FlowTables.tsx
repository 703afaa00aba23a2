import { Badge } from "../../ui/Badge";
import { Card } from "../../ui/Card";
import { DataTable } from "../../ui/DataTable";
import { Warnings } from "../../ui/Warnings";
import { ELEMENT_TYPES } from "../elementTable";
import { elementsOf, entry, type Network, type Solution } from "../types";
import { stateOf } from "./states";

const rowsOf = <State,>(states: Record<string, State>) =>
  Object.entries(states).map(([id, state]) => ({ id, ...state }));

export function FlowTables({ network, solution }: { network: Network; solution: Solution }) {
  const elements = elementsOf(network).flatMap((element) => {
    const state = entry(solution.elements, element.id);
    return state ? { ...state, element } : [];
  });
  const plates = elements.flatMap(({ element, plate }) => (plate ? { ...plate, ...element } : []));
  const exits = rowsOf(solution.exits);
  return (
    <>
      <Warnings warnings={solution.warnings} />
      <Card title="Flows">
        <DataTable
          label="Flows"
          tall
          rows={elements}
          columns={[
            { header: "Element", value: (row) => row.element.id },
            { header: "Type", value: (row) => ELEMENT_TYPES[row.element.type].label },
            { header: "From → to", value: ({ element }) => `${element.from} → ${element.to}` },
            { header: "Mass flow", quantity: "massFlow", value: (row) => row.mass_flow },
            { header: "Pressure drop", quantity: "pressure", value: (row) => row.pressure_drop },
            { header: "Pressure ratio", quantity: "number", value: (row) => row.pressure_ratio },
            { header: "Temperature", quantity: "temperature", value: (row) => row.temperature },
            {
              header: "State",
              value: stateOf,
              cell: (row) => stateOf(row) && <Badge tone="caution">{stateOf(row)}</Badge>,
            },
          ]}
        />
      </Card>
      <div className="columns">
        <Card title="Pressures">
          <DataTable
            label="Pressures"
            tall
            rows={rowsOf(solution.nodes)}
            columns={[
              { header: "Node", value: (row) => row.id + (row.stagnant ? " (stagnant)" : "") },
              { header: "Pressure", quantity: "pressure", value: (row) => row.pressure },
              { header: "Temperature", quantity: "temperature", value: (row) => row.temperature },
              { header: "Inflow", quantity: "massFlow", value: (row) => row.mass_flow || null },
            ]}
          />
        </Card>
        {exits.length > 0 && (
          <Card title="Backflow margins">
            <p className="muted">
              How far the pressure inside each exit is above that outside. Below zero, hot gas flows
              in.
            </p>
            <DataTable
              label="Backflow margins"
              tall
              rows={exits}
              columns={[
                { header: "Exit", value: (row) => row.id },
                { header: "Least at", value: (row) => row.element },
                { header: "Margin", quantity: "fraction", value: (row) => row.backflow_margin },
                { header: "Flowing in", quantity: "massFlow", value: (row) => row.ingested },
              ]}
            />
          </Card>
        )}
      </div>
      {plates.length > 0 && (
        <Card title="Cooling by the jet plates">
          <DataTable
            label="Cooling by the jet plates"
            tall
            rows={plates}
            columns={[
              { header: "Plate", value: (row) => row.id },
              { header: "Holes", value: (row) => `${row.rows} × ${row.holes_per_row}` },
              { header: "Heat transfer", quantity: "htc", value: (row) => row.htc_rms },
              {
                header: "Wall, RMS",
                quantity: "temperature",
                value: (row) => row.wall_temperature_rms,
              },
              {
                header: "Wall, hottest",
                quantity: "temperature",
                value: (row) => row.wall_temperature_max,
              },
              { header: "Heat taken", quantity: "power", value: (row) => row.heat_flow },
            ]}
          />
        </Card>
      )}
    </>
  );
}
