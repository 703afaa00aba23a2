import { useState } from "react";
import { count } from "../units/format";
import { readNumbers } from "../units/parse";
import type { Quantity, Unit } from "../units/quantities";
import { useUnits } from "../units/useUnits";
import { Field, type FieldProps } from "./Field";

interface Props extends FieldProps {
  /** SI, with NaN for what cannot be read. */
  values: number[];
  onChange: (values: number[]) => void;
  quantity: Quantity;
  placeholder?: string;
}

interface Typing {
  text: string;
  values: number[];
  unit: Unit;
  question?: string;
}

export function NumberListField({ values, onChange, placeholder, ...field }: Props) {
  const { quantity } = field;
  const units = useUnits();
  const unit = units.unit(quantity);
  const [typing, setTyping] = useState<Typing>();
  const shown = values
    .map((value) => units.number(value, quantity, 7).replace(/\s/g, ""))
    .join("; ");
  const typed = typing?.values === values && typing.unit === unit;
  return (
    <Field
      {...field}
      layout={field.layout === "bare" ? "bare" : "stacked"}
      hint={
        values.length ? `${count(values.length, "value")}: ${shown} ${unit.symbol}` : field.hint
      }
      error={
        values.some(Number.isNaN)
          ? (typed && typing.question) || "Enter numbers, with a space or ; between them"
          : undefined
      }
    >
      {(control) => (
        <div className="input number-input">
          <input
            {...control}
            autoComplete="off"
            placeholder={placeholder}
            value={typed ? typing.text : shown}
            onChange={({ target: { value: text } }) => {
              const readings = readNumbers(text, quantity, unit);
              const read = readings.map(({ value }) => value ?? Number.NaN);
              const question = readings.find(({ meanings }) => meanings)?.error;
              setTyping({ text, values: read, unit, question });
              onChange(read);
            }}
          />
          <span id={`${control.id}-unit`}>{unit.symbol}</span>
        </div>
      )}
    </Field>
  );
}
