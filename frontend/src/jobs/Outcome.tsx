import { Badge } from "../ui/Badge";
import { count, formatChance, formatNumber } from "../units/format";
import { useUnits } from "../units/useUnits";
import type { JobSummary } from "./types";

/** A result's chief figures in one line of a list. */
export function Outcome({ summary }: { summary: JobSummary["summary"] }) {
  const { format } = useUnits();
  const figures: Record<string, (value: number) => string> = {
    htc_rms: (value) => format(value, "htc"),
    pressure_drop: (value) => `Δp ${format(value, "pressure", 3)}`,
    mass_flow: (value) => format(value, "massFlow"),
    feasible_fraction: (value) => `${formatChance(value)} meet the limits`,
    chi_square: (value) => `χ² ${formatNumber(value)}`,
    points: (value) => count(value, "point"),
    feasible_points: (value) => count(value, "feasible point"),
  };
  const parts = Object.entries(figures).flatMap(([name, show]) => {
    const value = summary[name];
    return typeof value === "number" ? show(value) : [];
  });
  return (
    <div className="row">
      {summary.verdict === "doubtful" && <Badge tone="bad">Doubtful</Badge>}
      {summary.verdict === "sound" && <Badge>Sound</Badge>}
      {parts.join(" · ")}
      {summary.feasible === false && <Badge tone="bad">Infeasible</Badge>}
      {summary.caveat && <Badge tone="caution">Over a limit in places</Badge>}
      {summary.converged === false && <Badge tone="bad">Not converged</Badge>}
      {summary.warnings && <Badge tone="caution">Warnings</Badge>}
    </div>
  );
}
