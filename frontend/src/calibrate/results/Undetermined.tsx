import { Card } from "../../ui/Card";
import { DataTable } from "../../ui/DataTable";
import { Section } from "../../ui/Section";
import type { Calibration } from "../draft";

function explain({ reason, confounded_with }: Calibration["parameters"][number]): string {
  if (reason === "unseen") return "moves no sensor. Measure near it, or untick it.";
  if (reason === "ambiguous") return "fits as well at a distant value. Give it bounds or a prior.";
  if (confounded_with.length) {
    return `cannot be separated from ${confounded_with.join(", ")}. Add a sensor between them, or hold one fixed.`;
  }
  return "has an error too large to be of use. Measure nearer to it, or give it a prior.";
}

export function Undetermined({ fit }: { fit: Calibration }) {
  const { parameters, correlations, suggested_sensors = [] } = fit;
  const open = parameters.filter((each) => !each.identifiable);
  return (
    <Card title="What the data cannot determine" help="calibration#what-the-data-cannot-determine">
      {open.length ? (
        <ul className="undetermined user-text">
          {open.map((each) => (
            <li key={each.label}>
              <strong>{each.label}</strong> {explain(each)}
            </li>
          ))}
        </ul>
      ) : (
        <p>Nothing: every parameter is determined.</p>
      )}
      {suggested_sensors.length > 0 && (
        <Section title="Sensors to add" summary="the best first, each with those above it">
          <DataTable
            label="Sensors to add"
            sortable={false}
            rows={suggested_sensors}
            columns={[
              { header: "Sensor", value: (row) => row.column },
              { header: "Would determine", value: (row) => row.determines.join(", ") },
              { header: "Would narrow", value: (row) => row.narrows.join(", ") },
            ]}
          />
        </Section>
      )}
      {correlations.length > 0 && (
        <Section
          title={`Strongly correlated pairs (${correlations.length})`}
          summary="their errors move together"
          closed
        >
          <DataTable
            label="Strongly correlated pairs"
            tall
            rows={correlations}
            columns={[
              { header: "Parameter", value: (row) => row.first },
              { header: "With", value: (row) => row.second },
              { header: "Correlation", quantity: "number", value: (row) => row.coefficient },
            ]}
          />
        </Section>
      )}
    </Card>
  );
}
