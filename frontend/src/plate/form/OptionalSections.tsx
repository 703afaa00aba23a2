import { NumberField } from "../../forms/NumberField";
import { SelectField } from "../../forms/SelectField";
import { Section } from "../../ui/Section";
import { useUnits } from "../../units/useUnits";
import { editConditions, editPlate } from "../draft";
import { CONDUCTIVITY_AT, INPUTS } from "../terms";
import { OPTIONAL, type Problem, plainConditions } from "../types";
import { GasField } from "./GasField";

type Optional = Exclude<keyof typeof OPTIONAL, "film_effectiveness" | "conductivity_at">;

/** What only some parts have, and the corrections to the model. A summary shows what is set. */
export function OptionalSections({ problem }: { problem: Problem }) {
  const { conditions, wall_cells } = problem;
  const { format } = useUnits();
  const set = plainConditions(conditions);
  const field = (name: Optional, placeholder?: number | string, hint?: string) => (
    <NumberField
      {...INPUTS[name]}
      name={`conditions.${name}`}
      placeholder={placeholder ?? OPTIONAL[name]}
      hint={hint}
      value={conditions[name]}
      onChange={(value) => editConditions({ [name]: value ?? undefined })}
    />
  );
  const summary = (otherwise: string, ...parts: unknown[]) =>
    parts.filter(Boolean).join(", ") || otherwise;
  return (
    <>
      <Section
        title="Coating and film"
        closed
        summary={summary(
          "none",
          set.coating_thickness && format(set.coating_thickness, "length"),
          set.film_effectiveness && "film",
        )}
      >
        {field("coating_thickness", "none", "The limits apply to the metal under it.")}
        {field("coating_conductivity")}
        <GasField name="film_effectiveness" conditions={conditions} />
      </Section>
      <Section
        title="Air from upstream"
        closed
        summary={summary(
          "none",
          set.initial_crossflow && format(set.initial_crossflow, "massFlow"),
        )}
      >
        {field(
          "initial_crossflow",
          "none",
          "Enters the gap before the first row, besides the jets.",
        )}
        {field("initial_crossflow_temperature", conditions.coolant_temperature)}
      </Section>
      <Section
        title="Model"
        closed
        summary={summary(
          "as published",
          set.nusselt_factor && `Nu × ${set.nusselt_factor}`,
          set.pressure_drop_factor && `drop × ${set.pressure_drop_factor}`,
          set.conductivity_at && "k at coolant",
          wall_cells && `${wall_cells} a row`,
        )}
      >
        {field(
          "nusselt_factor",
          1,
          "0.96 centres the measurements; 0.88 is safe for 94 % of rows.",
        )}
        {field("pressure_drop_factor")}
        <SelectField
          label="Air’s conductivity at"
          hint="The film’s is 4 to 6 % optimistic at engine temperatures."
          options={CONDUCTIVITY_AT}
          value={conditions.conductivity_at ?? "film"}
          onChange={(conductivity_at) => editConditions({ conductivity_at })}
        />
        <NumberField
          label="Wall cells a row"
          name="wall_cells"
          placeholder="automatic"
          value={wall_cells}
          onChange={(cells) => editPlate({ wall_cells: cells ?? undefined })}
        />
      </Section>
    </>
  );
}
