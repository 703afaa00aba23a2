import { SelectField } from "../forms/SelectField";
import { type NetworkColumn, titleOf } from "../network/columns";
import type { Network } from "../network/types";
import { Card } from "../ui/Card";
import { type Draft, edit } from "./draft";

interface Props extends Pick<Draft, "minimize"> {
  network: Network;
  readings: NetworkColumn[];
  cases: string[];
}

export function ObjectiveCard({ minimize, network, readings, cases }: Props) {
  const supplies = network.nodes.filter(
    ({ pressure, role }) => pressure != null && role !== "exit",
  );
  const isSupply = ({ name }: NetworkColumn) =>
    supplies.some(({ id }) => name === `${id}.mass_flow`);
  const offered = new Map([
    ["", "Nothing: only meet the limits"],
    ...[...readings.filter(isSupply), ...readings].map(
      (each) => [each.name, titleOf(each)] as const,
    ),
  ]);
  const { reading = "", case: wanted } = minimize ?? {};
  if (!offered.has(reading)) offered.set(reading, `${reading} (not in this network)`);
  const chosen = wanted ?? cases[0] ?? "";
  return (
    <Card title="5. Goal">
      <div className="field-row spacious">
        <SelectField
          label="Minimize"
          name="minimize"
          layout="stacked"
          hint="Usually the inflow at the supply."
          options={[...offered]}
          value={reading}
          onChange={(reading) => edit({ minimize: reading ? { reading, case: wanted } : null })}
        />
        {minimize && (cases.length > 1 || wanted) && (
          <SelectField
            label="In the case"
            layout="stacked"
            options={[...new Set([...cases, chosen])].map((name) => [name, name] as const)}
            value={chosen}
            onChange={(name) => edit({ minimize: { reading, case: name } })}
          />
        )}
      </div>
    </Card>
  );
}
