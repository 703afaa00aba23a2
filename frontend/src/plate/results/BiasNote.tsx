import { HelpLink } from "../../help/HelpLink";
import { formatNumber } from "../../units/format";
import { useUnits } from "../../units/useUnits";
import type { Simulation } from "../types";

/** What a result that was stored without its bias would have had. */
const PUBLISHED = {
  mean: 0.039,
  scatter: 0.063,
  safe_factor: 0.88,
  safe_wall_temperature_max: null,
};

/** How the model stands against measurements, to show beside a plate's figures. */
export function BiasNote({ simulation }: { simulation: Simulation }) {
  const { format } = useUnits();
  const {
    mean,
    scatter,
    safe_factor,
    safe_wall_temperature_max: peak,
  } = simulation.bias ?? PUBLISHED;
  const factor = simulation.conditions.nusselt_factor ?? 1;
  return (
    <p className="field-note">
      Against measurements, heat transfer{factor !== 1 && ` with your factor of ${factor}`} is{" "}
      {formatNumber(Math.abs(100 * mean), 2)}&nbsp;% {mean > 0 ? "high" : "low"} on average
      {mean > 0.005 && ", which is the unsafe side"}, and rows scatter by{" "}
      {(100 * scatter).toFixed(0)}
      &nbsp;%. A factor of {safe_factor} is safe for over nine rows in ten
      {peak !== null && `, and puts the hottest row at ${format(peak, "temperature")}`}.{" "}
      <HelpLink to="plate#the-models-bias">The model’s bias</HelpLink>
    </p>
  );
}
