import { Checkbox } from "../../forms/Checkbox";
import type { Plate } from "../../plate/types";
import { Section } from "../../ui/Section";
import { type Axis, editSettings, useSettings } from "../settings";
import { AxisFields } from "./AxisFields";
import { axisOn } from "./axes";

export function SweepSections({ plate }: { plate: Plate }) {
  const axes = useSettings((settings) => settings.axes);
  const fields = (index: number) => {
    const axis = axes[index];
    const change = (next: Axis) => editSettings({ axes: axes.with(index, next) });
    return (
      axis && (
        <AxisFields
          name={`axes.${index}`}
          plate={plate}
          axis={axisOn(plate, axis)}
          onChange={change}
        />
      )
    );
  };
  const second: Axis = {
    name: axes[0]?.name === "design.zn" ? "design.d" : "design.zn",
    count: 41,
  };
  return (
    <>
      <Section title="First input">{fields(0)}</Section>
      <Section title="Second input">
        <Checkbox
          label="Vary a second input, for contours"
          checked={axes.length > 1}
          onChange={(on) => editSettings({ axes: on ? [...axes, second] : axes.slice(0, 1) })}
        />
        {fields(1)}
      </Section>
    </>
  );
}
