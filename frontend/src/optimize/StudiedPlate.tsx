import { bandsOf, patternWords, sizeWords } from "../plate/bands";
import { BiasNote } from "../plate/results/BiasNote";
import { Verdict } from "../plate/results/Verdict";
import type { Simulation } from "../plate/types";
import { Card } from "../ui/Card";
import { useUnits } from "../units/useUnits";

/** Which plate a study is for, above its figures. */
export function StudiedPlate({ simulation }: { simulation: Simulation }) {
  const units = useUnits();
  const bands = bandsOf(simulation.design, simulation.conditions);
  return (
    <Card
      title="The plate studied"
      actions={
        <>
          <span className="muted">Exactly as drawn:</span>
          <Verdict simulation={simulation} />
        </>
      }
    >
      <p>
        <strong>{patternWords(bands)}:</strong> {sizeWords(bands, units)}, at{" "}
        {units.format(simulation.mass_flow, "massFlow")}.
      </p>
      <BiasNote simulation={simulation} />
    </Card>
  );
}
