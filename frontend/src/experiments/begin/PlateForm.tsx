import { NumberListField } from "../../forms/NumberListField";
import { Segmented } from "../../forms/Segmented";
import { SelectField } from "../../forms/SelectField";
import { boundedOf, REQUESTS } from "../../optimize/requests";
import { BoundsFields } from "../../optimize/search/BoundsFields";
import { editSettings, GOALS, PITCHES, useSettings } from "../../optimize/settings";
import { ProblemSections } from "../../plate/form/ProblemSections";
import { StartFrom } from "../../plate/form/StartFrom";
import { LAYOUTS } from "../../plate/terms";
import type { Plate } from "../../plate/types";
import { Card } from "../../ui/Card";
import { Section } from "../../ui/Section";
import { BeginFrame } from "./BeginFrame";

/** The plate on the bench, with those of the Optimize view's choices that an experiment takes. */
export function PlateForm({ plate }: { plate: Plate }) {
  const settings = useSettings();
  const { goal, pitch, layout, bounds, drills } = REQUESTS.optimization(plate, settings);
  const { design: _, ...problem } = plate;
  return (
    <BeginFrame
      kind="plate"
      request={{ plate: { ...problem, goal, pitch, layout, bounds, drills } }}
      inputs={
        <>
          <StartFrom plate={plate} />
          <Section title="Search">
            <Segmented
              label="Goal"
              options={GOALS}
              value={goal}
              onChange={(goal) => editSettings({ goal })}
            />
            <SelectField
              label="Pitch"
              name="pitch"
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
          </Section>
          <Section title="Bounds and drills" summary={bounds || drills ? "set" : "default"} closed>
            <BoundsFields names={boundedOf(plate, settings)} />
            <NumberListField
              label="Drill sizes"
              name="drills"
              quantity="length"
              values={settings.drills}
              onChange={(drills) => editSettings({ drills })}
            />
          </Section>
          <ProblemSections problem={plate} closed />
        </>
      }
    >
      <Card title="How it goes" help="experiments#plates">
        <ol className="experiment-steps">
          <li>
            <strong>Ask for a trial.</strong> The first is our model’s optimum for the conditions
            and limits of this form.
          </li>
          <li>
            <strong>Run it</strong> in your CFD or on your rig. Several trials may be out at once,
            for as long as they take.
          </li>
          <li>
            <strong>Tell the results:</strong> the heat transfer, the pressure drop and, if you have
            them, the wall’s temperatures. Type them, drop a spreadsheet, or let a command drive
            your program.
          </li>
          <li>
            <strong>Ask again.</strong> Each result corrects our model, and the next trial is the
            one that is expected to gain most. Plan on about a dozen runs.
          </li>
        </ol>
        <p className="muted">The best design is always one that you ran.</p>
      </Card>
    </BeginFrame>
  );
}
