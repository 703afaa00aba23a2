import { Stat } from "../../ui/Stat";
import { differenceOf } from "../../units/quantities";
import { useUnits } from "../../units/useUnits";
import { excesses } from "../caveats";
import { LIMITS, OUTPUTS } from "../terms";
import type { Simulation } from "../types";
import { BiasNote } from "./BiasNote";
import "../plate.css";

const QUOTED = [
  "coating_surface_temperature",
  "coolant_outlet_temperature",
  "cooling_effectiveness",
  "pressure_drop_fraction",
] as const;

export function KeyFigures({ simulation }: { simulation: Simulation }) {
  const { format } = useUnits();
  const { limits } = simulation;

  function limited(name: keyof typeof LIMITS, label: string) {
    const constraint = simulation.constraints.find((each) => each.name === name);
    if (!constraint) return null;
    const { value, limit, satisfied } = constraint;
    const { quantity } = LIMITS[name];
    const room = format(Math.abs(limit - (value ?? 0)), differenceOf(quantity), 2);
    let note = `${room} ${satisfied ? "under" : "over"} the limit`;
    if (satisfied && constraint.margin < 5e-5) note = "at the limit";
    if (value === null) note = name === "pressure_drop" ? "the jets choke" : "outside the model";
    return <Stat label={label} quantity={quantity} value={value} note={note} bad={!satisfied} />;
  }

  const basis = (on?: string, worst = "hottest row") => (on === "hottest_row" ? worst : "RMS");
  return (
    <div className="stack tight">
      <dl className="stats">
        <Stat
          {...OUTPUTS.htc_rms}
          value={simulation.htc_rms}
          note={`removes ${format(simulation.heat_flow, "power", 3)}`}
        />
        {limited("wall_temperature", `Hot wall, ${basis(limits.wall_temperature_basis)}`)}
        {limited(
          "wall_temperature_difference",
          `Across the wall, ${basis(limits.wall_temperature_difference_basis, "largest")}`,
        )}
        {limited("pressure_drop", "Pressure drop")}
        <Stat
          label="Coolant flow"
          quantity="massFlow"
          value={simulation.mass_flow}
          note={
            simulation.outlet_pressure === null
              ? "more than the holes pass"
              : `leaves at ${format(simulation.outlet_pressure, "pressure")}`
          }
        />
      </dl>
      <dl className="stats quoted">
        {limits.wall_temperature_basis !== "hottest_row" && (
          <Stat
            label="Hottest row"
            quantity="temperature"
            value={simulation.wall_temperature_max}
            bad={excesses(simulation, limits).wall > 0}
          />
        )}
        {QUOTED.filter((name) => simulation[name] != null).map((name) => (
          <Stat key={name} {...OUTPUTS[name]} value={simulation[name]} />
        ))}
      </dl>
      <BiasNote simulation={simulation} />
    </div>
  );
}
