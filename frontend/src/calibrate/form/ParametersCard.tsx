import { Group } from "lucide-react";
import { useMemo, useState } from "react";
import { Checkbox } from "../../forms/Checkbox";
import { GroupError } from "../../forms/GroupError";
import { Segmented } from "../../forms/Segmented";
import { type ElementType, useElementTypes } from "../../network/elementTypes";
import type { Network } from "../../network/types";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { DataTable } from "../../ui/DataTable";
import { useUnits } from "../../units/useUnits";
import type { Parameter } from "../draft";
import { type Candidate, candidatesOf, keyOf, membersOf, propertyOf } from "../parameters";
import { BoundField, type ParameterRow, PriorField } from "./ParameterFields";

/** What the ticked properties are for. A sizing chooses its variables with the same card. */
export interface Purpose {
  title: string;
  help: string;
  about: string;
  /** Their name in the request. */
  field: string;
  verb: string;
  /** The properties that are listed at first. */
  usual: string;
  isUsual: (candidate: Candidate, type?: ElementType) => boolean;
  priors?: boolean;
}

const FITTING: Purpose = {
  title: "5. Parameters",
  help: "calibration#parameters",
  about:
    "Tick what is to be fitted. Bounds are optional. So is a prior: how far, as a standard " +
    "deviation, you expect the truth to lie from the start.",
  field: "parameters",
  verb: "Fit",
  usual: "Coefficients",
  isUsual: ({ name }, type) => name === type?.coefficient,
  priors: true,
};

interface Props {
  network: Network;
  /** As in the request, so that their places match the paths of its errors. */
  parameters: Parameter[];
  onChange: (parameters: Parameter[]) => void;
  purpose?: Purpose;
}

export function ParametersCard({ network, parameters, onChange, purpose = FITTING }: Props) {
  const { field, verb } = purpose;
  const scopes = { usual: purpose.usual, all: "Every property", ticked: "Ticked" };
  const units = useUnits();
  const types = useElementTypes();
  const [scope, setScope] = useState<keyof typeof scopes>("usual");
  const [filter, setFilter] = useState("");
  const candidates = useMemo(() => candidatesOf(network, types), [network, types]);
  const places = new Map(
    parameters.flatMap((each, at) => membersOf(each).map((id) => [keyOf(id, each.name), at])),
  );
  const shared = { parameters, onChange, field };

  function rowOf(candidate: Candidate): ParameterRow | never[] {
    const { element, name, property, value } = candidate;
    const at = places.get(keyOf(element.id, name)) ?? -1;
    const type = types.get(element.type)?.title ?? "";
    const usual = purpose.isUsual(candidate, types.get(element.type));
    const wanted = at >= 0 || scope === "all" || (scope === "usual" && usual);
    if (!wanted || parameters[at]?.elements) return [];
    const parameter = parameters[at] ?? { element: element.id, name };
    return { parameter, at, owner: element.id, type, property, value };
  }

  const groups = parameters.flatMap((parameter, at): ParameterRow | never[] => {
    if (!parameter.elements) return [];
    const [owner, type] = [parameter.elements.join(", "), `Group of ${parameter.elements.length}`];
    return {
      parameter,
      at,
      owner,
      type,
      property: propertyOf(parameter, network, types),
      value: 1,
    };
  });
  const words = filter.toLowerCase().split(/\s+/);
  const rows = [...groups, ...candidates.flatMap(rowOf)].filter(({ owner, type, property }) =>
    words.every((word) => `${owner} ${type} ${property.label}`.toLowerCase().includes(word)),
  );
  const ticked = rows.filter(({ at }) => at >= 0);
  const without = (gone: ParameterRow[]) =>
    parameters.filter((_, at) => !gone.some((row) => row.at === at));
  const tick = (some: ParameterRow[], on: boolean) =>
    onChange(
      on
        ? [...parameters, ...some.filter(({ at }) => at < 0).map((row) => row.parameter)]
        : without(some),
    );
  const [name, ...otherNames] = new Set(ticked.map((row) => row.parameter.name));

  const priors = {
    header: "Prior ±",
    cell: (row: ParameterRow) => <PriorField {...shared} row={row} />,
  };

  return (
    <Card
      title={purpose.title}
      help={purpose.help}
      actions={
        <>
          <input
            className="input"
            type="search"
            aria-label="Filter the parameters"
            placeholder="Filter by name or type"
            value={filter}
            onChange={(event) => setFilter(event.target.value)}
          />
          <Segmented label="Parameters shown" options={scopes} value={scope} onChange={setScope} />
        </>
      }
    >
      <p className="muted">{purpose.about}</p>
      <div className="row">
        <Checkbox
          label={`Tick all ${rows.length} shown`}
          checked={rows.length > 0 && ticked.length === rows.length}
          onChange={(on) => tick(rows, on)}
        />
        <span className="grow muted">{parameters.length} ticked in all</span>
        {name && ticked.length > 1 && !otherNames.length && (
          <Button
            small
            icon={Group}
            title="They then move together, by the same factor"
            onClick={() => {
              const elements = ticked.flatMap((row) => membersOf(row.parameter));
              onChange([...without(ticked), { elements, name }]);
            }}
          >
            {verb} these {ticked.length} with one multiplier
          </Button>
        )}
      </div>
      <div className="parameter-table">
        <DataTable
          label="Parameters"
          tall
          rows={rows}
          rowKey={({ owner, parameter }) => keyOf(owner, parameter.name)}
          isSelected={({ at }) => at >= 0}
          columns={[
            {
              header: verb,
              cell: (row) => (
                <Checkbox
                  label={`${verb} ${row.property.label} of ${row.owner}`}
                  hideLabel
                  checked={row.at >= 0}
                  onChange={(on) => tick([row], on)}
                />
              ),
            },
            {
              header: "Element",
              cell: ({ owner, at }) => (
                <>
                  <span className="user-text">{owner}</span>
                  {["name", "element", "elements", "label"].map((part) => (
                    <GroupError key={part} name={`${field}.${at}.${part}`} />
                  ))}
                </>
              ),
            },
            { header: "Type", cell: (row) => row.type },
            { header: "Property", cell: (row) => row.property.label },
            { header: "Start", cell: (row) => units.format(row.value, row.property.quantity) },
            { header: "Least", cell: (row) => <BoundField {...shared} row={row} end={0} /> },
            { header: "Greatest", cell: (row) => <BoundField {...shared} row={row} end={1} /> },
            ...(purpose.priors ? [priors] : []),
          ]}
        />
      </div>
    </Card>
  );
}
