import { useRef, useState } from "react";
import { Button } from "../ui/Button";
import { type Reading, readNumber } from "../units/parse";
import type { Quantity, Unit } from "../units/quantities";
import { useUnits } from "../units/useUnits";
import { Field, type FieldProps } from "./Field";

interface Props extends FieldProps {
  /** SI. Null is an empty field; NaN is text that is no number, which no request may carry. */
  value: number | null | undefined;
  onChange: (value: number | null) => void;
  quantity?: Quantity;
  /** What an empty field means: an SI value, or words. */
  placeholder?: number | string | null;
  /** An empty field is then an error, and gives NaN. */
  required?: boolean;
  disabled?: boolean;
}

interface Typing extends Reading {
  text: string;
  unit: Unit;
}

export function NumberField(props: Props) {
  const { value = null, onChange, quantity = "number", placeholder, required, ...field } = props;
  const units = useUnits();
  const unit = units.unit(quantity);
  const [typing, setTyping] = useState<Typing>();
  const input = useRef<HTMLInputElement>(null);

  function show(number: number | null): string {
    const shown = units.convert(number, quantity);
    if (Number.isNaN(shown)) return "";
    return String(Number.isInteger(shown) ? shown : Number(shown.toPrecision(7)));
  }

  // The text stands for as long as it is what the value came from. The value is never read back
  // from its rounded display, so changing the units cannot alter it.
  const typed = typing?.unit === unit && Object.is(typing.value, value) ? typing : undefined;

  function type(text: string) {
    const reading = readNumber(text, quantity, unit);
    if (required) reading.value ??= Number.NaN;
    setTyping({ ...reading, text, unit });
    onChange(reading.value);
  }

  const question = typed?.meanings && (
    <>
      {typed.error}
      <br />
      {typed.meanings.map((meaning) => (
        <Button
          key={meaning}
          small
          onClick={() => {
            type(meaning);
            input.current?.focus();
          }}
        >
          {meaning}
        </Button>
      ))}
    </>
  );
  const lacking = Number.isNaN(value) || (required && value === null);
  return (
    <Field
      {...field}
      quantity={quantity}
      error={question ?? typed?.error ?? (lacking ? "Enter a number" : undefined)}
    >
      {(control) => (
        <div className="input number-input">
          <input
            {...control}
            ref={input}
            inputMode="decimal"
            autoComplete="off"
            disabled={props.disabled}
            value={typed?.text ?? show(value)}
            placeholder={typeof placeholder === "string" ? placeholder : show(placeholder ?? null)}
            onChange={(event) => type(event.target.value)}
            onBlur={() => typed?.error || setTyping(undefined)}
          />
          <span id={`${control.id}-unit`}>{unit.symbol}</span>
        </div>
      )}
    </Field>
  );
}
