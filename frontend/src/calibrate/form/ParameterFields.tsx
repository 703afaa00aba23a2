import { NumberField } from "../../forms/NumberField";
import type { Property } from "../../network/elementTypes";
import { differenceOf } from "../../units/quantities";
import { useUnits } from "../../units/useUnits";
import type { Parameter } from "../draft";

export interface ParameterRow {
  parameter: Parameter;
  /** Its place among the ticked parameters, or -1. */
  at: number;
  /** The element's id, or a group's ids. */
  owner: string;
  type: string;
  property: Pick<Property, "label" | "quantity">;
  value: number;
}

interface Props {
  row: ParameterRow;
  parameters: Parameter[];
  onChange: (parameters: Parameter[]) => void;
  /** Their name in the request. */
  field: string;
}

// The service keeps a parameter within what its element accepts, so these stand for no bound.
const OPEN = [-1e30, 1e30] as const;

function change({ row, parameters, onChange }: Props, fields: Partial<Parameter>) {
  onChange(parameters.with(row.at, { ...row.parameter, ...fields }));
}

export function BoundField({ end, ...props }: Props & { end: 0 | 1 }) {
  const { parameter, at, owner, property } = props.row;
  if (at < 0) return null;
  const bounds: readonly number[] = parameter.bounds ?? OPEN;
  return (
    <NumberField
      label={`${end ? "Greatest" : "Least"} ${property.label} of ${owner}`}
      name={`${props.field}.${at}.bounds${end ? ".1" : ""}`}
      layout="bare"
      quantity={property.quantity}
      placeholder="any"
      value={bounds[end] === OPEN[end] ? null : bounds[end]}
      onChange={(value) => {
        const [low, high] = bounds.with(end, value ?? OPEN[end]) as [number, number];
        change(props, { bounds: low === OPEN[0] && high === OPEN[1] ? null : [low, high] });
      }}
    />
  );
}

export function PriorField(props: Props) {
  const units = useUnits();
  const { parameter, at, owner, property } = props.row;
  if (at < 0) return null;
  const { prior } = parameter;
  return (
    <NumberField
      label={`Prior of ${property.label} of ${owner}`}
      name={`${props.field}.${at}.prior`}
      layout="bare"
      quantity={differenceOf(property.quantity)}
      placeholder="none"
      hint={prior?.mean != null && `about ${units.format(prior.mean, property.quantity)}`}
      value={prior?.sigma}
      onChange={(sigma) => change(props, { prior: sigma === null ? null : { ...prior, sigma } })}
    />
  );
}
