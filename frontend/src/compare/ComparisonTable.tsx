import type { ReactNode } from "react";
import { Link } from "wouter";
import { designFacts, problemFacts, type TextFact } from "../plate/results/inputFacts";
import { Verdict } from "../plate/results/Verdict";
import { OUTPUTS } from "../plate/terms";
import type { NamedSimulation, Simulation } from "../plate/types";
import { formatNumber, MISSING } from "../units/format";
import { differenceOf } from "../units/quantities";
import { useUnits } from "../units/useUnits";
import "./compare.css";

type Line = [label: string, cells: ReactNode[]];

/** A column a plate. Results are set against the first's, and inputs shown where they differ. */
export function ComparisonTable({ plates }: { plates: (NamedSimulation & { href?: string })[] }) {
  const units = useUnits();
  const simulations = plates.map((plate) => plate.simulation);

  function lines(factsOf: (simulation: Simulation) => TextFact[]): Line[] {
    const facts = simulations.map((simulation) => new Map(factsOf(simulation)));
    return [...new Set(facts.flatMap((each) => [...each.keys()]))].map((label) => [
      label,
      facts.map((each) => each.get(label) ?? MISSING),
    ]);
  }

  const results = Object.entries(OUTPUTS).flatMap(([name, { label, quantity }]): Line[] => {
    const values = simulations.map(
      (simulation) => simulation[name as keyof typeof OUTPUTS] ?? null,
    );
    if (values.every((value) => value === null)) return [];
    const [first] = values;
    function change(value: number | null) {
      if (value === null || !first || Math.abs(value / first - 1) < 5e-5) return "";
      const size = quantity.startsWith("temperature")
        ? units.format(value - first, differenceOf(quantity), 2)
        : `${formatNumber((value / first - 1) * 100, 2)} %`;
      if (!quantity.startsWith("temperature") && value > 3 * first)
        return `× ${formatNumber(value / first, 2)}`;
      return value > first ? `+${size}` : size;
    }
    const cell = (value: number | null) => (
      <>
        {units.format(value, quantity)} <small>{change(value)}</small>
      </>
    );
    return [[label, values.map(cell)]];
  });

  const differing = lines((simulation) => problemFacts(simulation, units)).filter(
    ([, cells]) => new Set(cells).size > 1,
  );
  const groups: Record<string, Line[]> = {
    Design: lines((simulation) => [
      ["Rows × holes", `${simulation.rows} × ${simulation.holes_per_row}`],
      ...designFacts(simulation.design, simulation.conditions, units),
    ]),
    Results: [
      [
        "Limits",
        plates.map(({ name, simulation }) => <Verdict key={name} simulation={simulation} />),
      ],
      ...results,
    ],
    ...(differing.length && { "Conditions and limits that differ": differing }),
  };

  return (
    <div
      className="table-scroll comparison"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
      tabIndex={0}
    >
      <table className="table" aria-label="Comparison">
        <thead>
          <tr>
            <th scope="col">
              <span className="visually-hidden">Quantity</span>
            </th>
            {plates.map(({ name, href }) => (
              <th key={name} scope="col">
                {href ? <Link href={href}>{name}</Link> : name}
              </th>
            ))}
          </tr>
        </thead>
        {Object.entries(groups).map(([title, group]) => (
          <tbody key={title}>
            <tr>
              <th colSpan={plates.length + 1} scope="rowgroup">
                {title}
              </th>
            </tr>
            {group.map(([label, cells]) => (
              <tr key={label}>
                <th scope="row">{label}</th>
                {plates.map(({ name }, i) => (
                  <td key={name}>{cells[i]}</td>
                ))}
              </tr>
            ))}
          </tbody>
        ))}
      </table>
    </div>
  );
}
