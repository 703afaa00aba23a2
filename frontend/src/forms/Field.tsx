import { type ReactNode, useId } from "react";
import type { Quantity } from "../units/quantities";
import { useFieldError } from "./fieldErrors";
import { reveal } from "./reveal";

export interface FieldProps {
  label: string;
  /** The path of the request field, such as "design.xn", whose errors appear here. */
  name?: string;
  hint?: ReactNode;
  /** The label beside the control, above it, or (in a table) for screen readers alone. */
  layout?: "beside" | "stacked" | "bare";
}

interface Props extends FieldProps {
  /** An error found in the page, which goes before the service's. */
  error?: ReactNode;
  quantity?: Quantity;
  children: (control: {
    id: string;
    "aria-invalid": boolean;
    "aria-describedby": string;
  }) => ReactNode;
}

/** The label, hint and error around one control. */
export function Field({ label, name, hint, layout = "beside", error, quantity, children }: Props) {
  const id = useId();
  const refusal = useFieldError(name, quantity);
  const message = error ?? refusal;
  return (
    <div className={layout === "beside" ? "field" : "field stacked"}>
      <label htmlFor={id} className={layout === "bare" ? "visually-hidden" : undefined}>
        {label}
      </label>
      {children({
        id,
        "aria-invalid": Boolean(message),
        "aria-describedby": `${id}-unit ${id}-note`,
      })}
      {(message || hint) && (
        <p
          ref={message ? reveal : undefined}
          id={`${id}-note`}
          className={message ? "field-error" : "field-note"}
        >
          {message || hint}
        </p>
      )}
    </div>
  );
}
