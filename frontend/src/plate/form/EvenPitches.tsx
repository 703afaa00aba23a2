import { Button } from "../../ui/Button";
import { count } from "../../units/format";
import { bandsOf, evenPitch } from "../bands";
import { editPlate } from "../draft";
import { type Design, isZoned, type Simulation } from "../types";

/** The same holes with pitches that reach over the whole plate, as nearly as micrometres can. */
function spread({ design, conditions, rows, holes_per_row }: Simulation): Design {
  const { length, width } = conditions;
  if (!isZoned(design)) {
    return { ...design, xn: evenPitch(length, rows), yn: evenPitch(width, holes_per_row) };
  }
  const covered = bandsOf(design, conditions).at(-1)?.end ?? length;
  const zones = design.zones.map((zone) => ({ ...zone, xn: evenPitch(length, covered / zone.xn) }));
  return { ...design, zones };
}

/** What the pitches give, and a way to stretch them over a strip that they leave. */
export function EvenPitches({ simulation, current }: { simulation: Simulation; current: boolean }) {
  const { rows, holes_per_row, design, coverage } = simulation;
  const even = spread(simulation);
  const helps = coverage < 0.9995 && JSON.stringify(even) !== JSON.stringify(design);
  return (
    <div className="pattern-note">
      <p className="field-note">
        {count(rows, "row")}
        {!isZoned(design) && ` of ${count(holes_per_row, "hole")}`}
      </p>
      {helps && (
        <Button
          variant="quiet"
          small
          disabled={!current}
          onClick={() => editPlate({ design: even })}
        >
          Spread over the plate
        </Button>
      )}
    </div>
  );
}
