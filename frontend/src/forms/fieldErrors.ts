import { createContext, useContext, useLayoutEffect } from "react";
import type { FieldError } from "../api/ApiError";
import { inUnits } from "../units/messages";
import type { Quantity } from "../units/quantities";
import { useUnits } from "../units/useUnits";

export interface FieldErrors {
  error: Error | null;
  errors: readonly FieldError[];
  /** The names of the fields that are showing an error beside themselves. */
  claimed: readonly string[];
  claim: (name: string) => () => void;
}

export const FieldErrorsContext = createContext<FieldErrors | null>(null);

export const belongsTo = ({ field }: FieldError, name: string): boolean =>
  field === name || Boolean(field?.startsWith(`${name}.`));

/** The service's message about the request field `name`, such as "design.xn", but for parts of it. */
export function useFieldError(
  name: string | undefined,
  quantity?: Quantity,
  except: readonly string[] = [],
): string | undefined {
  const units = useUnits();
  const context = useContext(FieldErrorsContext);
  const isOwn = (error: FieldError) => !except.some((part) => belongsTo(error, `${name}.${part}`));
  const found = name
    ? context?.errors.find((error) => belongsTo(error, name) && isOwn(error))
    : undefined;
  const claim = found && context?.claim;
  useLayoutEffect(() => (name ? claim?.(name) : undefined), [name, claim]);
  return found && inUnits(found.message, units, quantity);
}
