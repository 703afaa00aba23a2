import { Badge } from "../../ui/Badge";
import { Card } from "../../ui/Card";
import { type Column, DataTable } from "../../ui/DataTable";
import { useElementTypes } from "../elementTypes";
import { type Element, elementsOf, entry, type Network, type Solution } from "../types";
import { type ElementState, OF_FLOW, OF_HEAT, OF_NODE, OF_PASSAGE, stateOf } from "./readings";

type Row = ElementState & { element: Element };

const rowsOf = <State,>(states: Record<string, State>) =>
  Object.entries(states).map(([id, state]) => ({ id, ...state }));

const NAME: Column<Row> = { header: "Element", value: (row) => row.element.id };
const HOLES: Column<Row> = {
  header: "Jet holes",
  value: ({ plate }) => plate && `${plate.rows} × ${plate.holes_per_row}`,
};

interface Props {
  network: Network;
  solution: Solution;
  /** The name of the load case that it is of, if any. */
  loadCase: string;
}

export function FlowTables({ network, solution, loadCase }: Props) {
  const types = useElementTypes();
  const titled = (title: string) => (loadCase ? `${title}, in “${loadCase}”` : title);
  const elements = elementsOf(network).flatMap((element) => {
    const state = entry(solution.elements, element.id);
    return state ? { ...state, element } : [];
  });
  const exits = rowsOf(solution.exits);

  /** Of the elements that have any of these figures, those that any has. */
  function partial(title: string, figures: Column<Row>[]) {
    const rows = elements.filter((row) => figures.some(({ value }) => value?.(row) != null));
    const columns = figures.filter(({ value }) => rows.some((row) => value?.(row) != null));
    return (
      rows.length > 0 && (
        <Card title={titled(title)} help="networks#the-solution">
          <DataTable label={title} tall rows={rows} columns={[NAME, ...columns]} />
        </Card>
      )
    );
  }

  return (
    <>
      <Card title={titled("Flows")} help="networks#the-solution">
        <DataTable
          label="Flows"
          tall
          rows={elements}
          columns={[
            NAME,
            { header: "Type", value: (row) => types.get(row.element.type)?.title },
            { header: "From → to", value: ({ element }) => `${element.from} → ${element.to}` },
            ...Object.values(OF_FLOW).filter(({ value }) =>
              elements.some((row) => value(row) != null),
            ),
            {
              header: "State",
              value: stateOf,
              cell: (row) =>
                stateOf(row) && (
                  <Badge tone={row.shut ? undefined : "caution"}>{stateOf(row)}</Badge>
                ),
            },
          ]}
        />
      </Card>
      {partial("Heat and metal temperatures", [...Object.values(OF_HEAT), HOLES])}
      <div className="columns">
        <Card title={titled("Pressures")}>
          <DataTable
            label="Pressures"
            tall
            rows={rowsOf(solution.nodes)}
            columns={[
              { header: "Node", value: (row) => row.id + (row.stagnant ? " (stagnant)" : "") },
              ...Object.values(OF_NODE),
            ]}
          />
        </Card>
        {exits.length > 0 && (
          <Card title={titled("Backflow margins")} help="networks#backflow">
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
      {partial("Speeds and static pressures", Object.values(OF_PASSAGE))}
    </>
  );
}
