import { Plus, X } from "lucide-react";
import { type ClipboardEvent, useState } from "react";
import { numberReader, readBlock } from "../../forms/block";
import { GroupError } from "../../forms/GroupError";
import { NumberField } from "../../forms/NumberField";
import { Button } from "../../ui/Button";
import { tidy } from "../../units/quantities";
import { useUnits } from "../../units/useUnits";
import type { Term } from "../terms";
import type { GasProfile } from "../types";

interface Props extends Term {
  name: string;
  profile: GasProfile;
  /** Of the plate, over which a profile without positions is spread evenly. */
  length: number;
  onChange: (profile: GasProfile) => void;
}

export function ProfileTable({ label, quantity, name, profile, length, onChange }: Props) {
  const units = useUnits();
  const [pasteError, setPasteError] = useState<string>();
  const { values } = profile;
  const x = profile.x ?? values.map((_, i) => tidy((length * i) / (values.length - 1)));

  function splitWidestSpan() {
    const widths = x.slice(1).map((end, i) => end - (x[i] ?? 0));
    const i = Math.max(widths.indexOf(Math.max(...widths)), 0);
    const split = (list: number[]) =>
      list.toSpliced(i + 1, 0, tidy(((list[i] ?? 0) + (list[i + 1] ?? 0)) / 2));
    onChange({ x: split(x), values: split(values) });
  }

  function paste(event: ClipboardEvent) {
    const block = readBlock(event.clipboardData.getData("text").replaceAll(";", "\t"));
    if (block.length < 2) return;
    event.preventDefault();
    const read = numberReader(block);
    const pasted: { x: number[]; values: number[] } = { x: [], values: [] };
    for (const [i, [position, value, ...more]] of block.entries()) {
      try {
        if (!position || !value || more.length) throw new Error("");
        pasted.x.push(read(position, "length", units.unit("length")) ?? Number.NaN);
        pasted.values.push(read(value, quantity, units.unit(quantity)) ?? Number.NaN);
      } catch (error) {
        const cause = (error as Error).message;
        return setPasteError(`Pasted line ${i + 1} is not a position and a value. ${cause}`);
      }
    }
    setPasteError(undefined);
    onChange(pasted);
  }

  return (
    <fieldset className="stack tight" onPaste={paste}>
      <legend>{label}</legend>
      <p className={pasteError ? "field-error" : "field-note"}>
        {pasteError ?? "By distance from the closed end. You can paste two columns."}
      </p>
      {values.map((value, i) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a point has no identity but its place
        <div key={i} className="profile-point">
          <NumberField
            label={`${label}, position ${i + 1}`}
            layout="bare"
            quantity="length"
            required
            value={x[i]}
            onChange={(next) => onChange({ x: x.with(i, next ?? Number.NaN), values })}
          />
          <NumberField
            label={`${label}, value ${i + 1}`}
            layout="bare"
            quantity={quantity}
            required
            value={value}
            onChange={(next) =>
              onChange({ ...profile, values: values.with(i, next ?? Number.NaN) })
            }
          />
          <Button
            variant="quiet"
            icon={X}
            aria-label={`Remove point ${i + 1}`}
            disabled={values.length <= 2}
            onClick={() => onChange({ x: x.toSpliced(i, 1), values: values.toSpliced(i, 1) })}
          />
        </div>
      ))}
      <GroupError name={name} quantity={quantity} />
      <div>
        <Button variant="quiet" small icon={Plus} onClick={splitWidestSpan}>
          Add a point
        </Button>
      </div>
    </fieldset>
  );
}
