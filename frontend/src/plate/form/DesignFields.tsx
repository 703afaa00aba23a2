import { NumberField } from "../../forms/NumberField";
import { Segmented } from "../../forms/Segmented";
import { bandsOf, evenPitch } from "../bands";
import { editPlate, replacePlate, usePlateDraft } from "../draft";
import { DIMENSIONS, INPUTS, LAYOUTS } from "../terms";
import { isZoned, type Plate } from "../types";
import { PitchSketch } from "./PitchSketch";
import { ZoneFields } from "./ZoneFields";

const FORMS = { uniform: "Uniform", zoned: "In zones" };

/** `name` is the request field that takes the design: "design", or "start" for a search. */
export function DesignFields({ plate, name = "design" }: { plate: Plate; name?: string }) {
  const { design, conditions } = plate;
  const [first] = bandsOf(design, conditions);
  if (!first) return null;
  const { rows, holes_per_row, xn, zn, d, layout } = first;

  function reshape(form: keyof typeof FORMS) {
    if (form === "zoned") {
      const parts = [Math.ceil(rows / 2), Math.floor(rows / 2)].filter((part, k) => !k || part > 0);
      const zones = parts.map((part) => ({ rows: part, holes_per_row, xn, d, layout }));
      return editPlate({ design: { zn, zones } });
    }
    const uniform = { xn, yn: evenPitch(conditions.width, holes_per_row), zn, d, layout };
    const reason = "Spread the first zone over the plate.";
    replacePlate({ ...plate, design: uniform }, reason, usePlateDraft.getState().source);
  }

  return (
    <>
      <PitchSketch layout={layout} />
      <Segmented
        label="Pattern of holes"
        options={FORMS}
        value={isZoned(design) ? "zoned" : "uniform"}
        onChange={reshape}
      />
      {isZoned(design) ? (
        <ZoneFields design={design} conditions={conditions} name={name} />
      ) : (
        <>
          {DIMENSIONS.map((dimension) => (
            <NumberField
              key={dimension}
              {...INPUTS[dimension]}
              name={`${name}.${dimension}`}
              required
              value={design[dimension]}
              onChange={(value) => editPlate({ design: { ...design, [dimension]: value } })}
            />
          ))}
          <Segmented
            label="Layout"
            options={LAYOUTS}
            value={design.layout}
            onChange={(layout) => editPlate({ design: { ...design, layout } })}
          />
        </>
      )}
    </>
  );
}
