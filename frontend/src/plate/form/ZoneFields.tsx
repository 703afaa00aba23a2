import { Scissors, X } from "lucide-react";
import { NumberField } from "../../forms/NumberField";
import { Segmented } from "../../forms/Segmented";
import { Button } from "../../ui/Button";
import { useUnits } from "../../units/useUnits";
import { bandsOf } from "../bands";
import { editPlate } from "../draft";
import { INPUTS, LAYOUTS, ZONE_INPUTS } from "../terms";
import type { Conditions, Zone, ZonedDesign } from "../types";

interface Props {
  design: ZonedDesign;
  conditions: Conditions;
  name: string;
}

export function ZoneFields({ design, conditions, name }: Props) {
  const { format, number } = useUnits();
  const { zones } = design;
  const bands = bandsOf(design, conditions);
  const replace = (k: number, ...next: Zone[]) =>
    editPlate({ design: { ...design, zones: zones.toSpliced(k, 1, ...next) } });
  return (
    <>
      <NumberField
        {...INPUTS.zn}
        name={`${name}.zn`}
        required
        value={design.zn}
        onChange={(zn) => editPlate({ design: { ...design, zn: zn ?? Number.NaN } })}
      />
      {zones.map((zone, k) => {
        const half = Math.floor(zone.rows / 2);
        return (
          // biome-ignore lint/suspicious/noArrayIndexKey: a zone has no identity but its place
          <fieldset key={k} className="zone stack tight" aria-label={`Zone ${k + 1}`}>
            <div className="pattern-note">
              <strong>Zone {k + 1}</strong>
              <span className="field-note grow">
                {number(bands[k]?.start, "length", 4)} to {format(bands[k]?.end, "length", 4)}
              </span>
              <Button
                variant="quiet"
                icon={Scissors}
                aria-label={`Split zone ${k + 1}`}
                title="Split in two"
                disabled={!(half >= 1)}
                onClick={() =>
                  replace(k, { ...zone, rows: half }, { ...zone, rows: zone.rows - half })
                }
              />
              <Button
                variant="quiet"
                icon={X}
                aria-label={`Remove zone ${k + 1}`}
                title="Remove"
                disabled={zones.length === 1}
                onClick={() => replace(k)}
              />
            </div>
            {(["rows", "holes_per_row", "xn", "d"] as const).map((input) => (
              <NumberField
                key={input}
                {...ZONE_INPUTS[input]}
                name={`${name}.zones.${k}.${input}`}
                required
                value={zone[input]}
                onChange={(value) => replace(k, { ...zone, [input]: value })}
              />
            ))}
            <Segmented
              label={`Layout of zone ${k + 1}`}
              options={LAYOUTS}
              value={zone.layout ?? "inline"}
              onChange={(layout) => replace(k, { ...zone, layout })}
            />
          </fieldset>
        );
      })}
    </>
  );
}
