import type { Quantity } from "../units/quantities";
import { useFieldError } from "./fieldErrors";
import { reveal } from "./reveal";

interface Props {
  name: string;
  quantity?: Quantity;
  /** Its parts whose controls show their own. */
  except?: readonly string[];
}

/** The service's message about a request field that several controls make up. */
export function GroupError({ name, quantity, except }: Props) {
  const message = useFieldError(name, quantity, except);
  return (
    message && (
      <p ref={reveal} className="field-error" tabIndex={-1}>
        {message}
      </p>
    )
  );
}
