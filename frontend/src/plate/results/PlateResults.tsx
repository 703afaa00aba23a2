import { memo, useMemo } from "react";
import { Card } from "../../ui/Card";
import { onDemand } from "../../ui/onDemand";
import { Section } from "../../ui/Section";
import { Warnings } from "../../ui/Warnings";
import { isZoned, type Simulation } from "../types";
import { KeyFigures } from "./KeyFigures";
import { Margins } from "./Margins";
import { PlateDrawing } from "./PlateDrawing";
import { RowTable } from "./RowTable";
import { Verdict } from "./Verdict";
import { ZoneTable } from "./ZoneTable";

const Profiles = onDemand(async () => (await import("./Profiles")).Profiles);

export const PlateResults = memo(({ simulation }: { simulation: Simulation }) => {
  const plates = useMemo(() => [{ name: "", simulation }], [simulation]);
  return (
    <div className="stack">
      <KeyFigures simulation={simulation} />
      <Warnings warnings={simulation.warnings} />
      <div className="columns">
        <Card title="The plate, to scale" help="plate#the-request">
          <PlateDrawing simulation={simulation} />
        </Card>
        <Card
          title="Margin to each limit"
          help="plate#constraints"
          actions={<Verdict simulation={simulation} />}
        >
          <Margins constraints={simulation.constraints} />
        </Card>
      </div>
      {isZoned(simulation.design) && (
        <Card title="Zones" help="plate#zones">
          <ZoneTable plate={simulation} />
        </Card>
      )}
      <Card title="Along the plate" help="plate#the-result">
        <Profiles plates={plates} />
        <Section title="Table of rows" closed>
          <RowTable profile={simulation.profile} />
        </Section>
      </Card>
    </div>
  );
});
