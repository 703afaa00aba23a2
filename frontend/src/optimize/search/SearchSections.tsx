import { Checkbox } from "../../forms/Checkbox";
import { NumberField } from "../../forms/NumberField";
import { NumberListField } from "../../forms/NumberListField";
import { Segmented } from "../../forms/Segmented";
import { SelectField } from "../../forms/SelectField";
import { LAYOUTS } from "../../plate/terms";
import type { Plate } from "../../plate/types";
import { Section } from "../../ui/Section";
import { count } from "../../units/format";
import { useUnits } from "../../units/useUnits";
import { boundedOf } from "../requests";
import { SeedField } from "../SeedField";
import { editSettings, GOALS, METHODS, PITCHES, useSettings } from "../settings";
import { ToleranceFields } from "../tolerances/ToleranceFields";
import { BoundsFields } from "./BoundsFields";

const HINTS = {
  "heat-transfer": "The greatest RMS heat transfer within the limits.",
  "least-coolant": "The smallest flow that keeps within the limits.",
  global: "Weighs every pattern of holes. The one to choose.",
  "penalty-bfo": "The published method: a local search from the start.",
  "penalty-linesearch": "A local search from the start, one variable at a time.",
  even: "Whole rows and holes that tile the plate.",
  free: "Any pitch. It may leave a strip uncooled, which the model does not see.",
};

export function SearchSections({ task, plate }: { task: "optimization" | "front"; plate: Plate }) {
  const settings = useSettings();
  const { goal, method, pitch, layout, drills, reliable, probability } = settings;
  const { format } = useUnits();
  const bounded = boundedOf(plate, settings);
  const set = bounded.filter((name) => settings.bounds[name]?.some((end) => end !== null));
  return (
    <>
      <Section title="Search">
        <Segmented
          label="Goal"
          options={GOALS}
          value={goal}
          onChange={(goal) => editSettings({ goal })}
        />
        <p className="field-note">{HINTS[goal]}</p>
        {task === "optimization" ? (
          <SelectField
            label="Method"
            name="method"
            hint={HINTS[method]}
            options={METHODS}
            value={method}
            onChange={(method) => editSettings({ method })}
          />
        ) : (
          <NumberField
            label="Designs, at most"
            name="points"
            required
            value={settings.points}
            onChange={(points) => editSettings({ points: points ?? Number.NaN })}
          />
        )}
        <NumberField
          label="Zones, at most"
          name="zones"
          required
          hint="Each zone has its own pitch and diameter. It can save coolant under a hot streak."
          value={settings.zones}
          onChange={(zones) => editSettings({ zones: zones ?? Number.NaN })}
        />
        {settings.zones > 1 && (
          <Checkbox
            label="Let the holes in a row differ by zone"
            checked={settings.varyHoles}
            onChange={(varyHoles) => editSettings({ varyHoles })}
          />
        )}
        <SelectField
          label="Pitch"
          name="pitch"
          hint={HINTS[pitch]}
          options={PITCHES}
          value={pitch}
          onChange={(pitch) => editSettings({ pitch })}
        />
        <SelectField
          label="Layout"
          name="layout"
          options={{ either: "Either", ...LAYOUTS }}
          value={layout ?? "either"}
          onChange={(next) => editSettings({ layout: next === "either" ? null : next })}
        />
        {task === "optimization" && (
          <Checkbox
            label="Start from the design in the Plate view"
            checked={settings.fromBench}
            onChange={(fromBench) => editSettings({ fromBench })}
          />
        )}
        <SeedField />
      </Section>
      <Section
        title="Bounds"
        summary={set.length ? `on ${set.join(", ").replace("mass_", "")}` : "default"}
        closed
      >
        <BoundsFields names={bounded} />
      </Section>
      <Section
        title="Drills"
        summary={drills.length ? count(drills.length, "size") : "any size"}
        closed
      >
        <NumberListField
          label="Drill sizes"
          name="drills"
          quantity="length"
          hint="The diameters that your workshop has, with spaces between them."
          values={drills}
          onChange={(drills) => editSettings({ drills })}
        />
      </Section>
      <Section
        title="Reliability"
        summary={reliable ? format(probability, "fraction") : "nominal plate only"}
        closed
      >
        <Checkbox
          label="Allow for tolerances"
          checked={reliable}
          onChange={(reliable) => editSettings({ reliable })}
        />
        {reliable && (
          <>
            <NumberField
              label="Chance to meet limits"
              name="reliability.probability"
              quantity="fraction"
              required
              value={probability}
              onChange={(next) => editSettings({ probability: next ?? Number.NaN })}
            />
            <ToleranceFields name="reliability.tolerances" conditions={plate.conditions} />
          </>
        )}
      </Section>
    </>
  );
}
