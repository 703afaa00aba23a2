import { CopyPlus, Trash2 } from "lucide-react";
import { Checkbox } from "../forms/Checkbox";
import { GroupError } from "../forms/GroupError";
import { NumberField } from "../forms/NumberField";
import { ColumnPicker } from "../network/ColumnPicker";
import { type NetworkColumn, titleOf } from "../network/columns";
import { Button } from "../ui/Button";
import { Card } from "../ui/Card";
import { type Column, DataTable } from "../ui/DataTable";
import { edit, type Limit } from "./draft";

const SIDES = { min: "At least", max: "At most", target: "Or exactly" } as const;

interface Props {
  limits: Limit[];
  readings: NetworkColumn[];
  /** Their names. */
  cases: string[];
}

export function LimitsCard({ limits, readings, cases }: Props) {
  const byName = new Map(readings.map((reading) => [reading.name, reading]));
  const title = ({ reading }: Limit) => {
    const found = byName.get(reading);
    return found ? titleOf(found) : reading;
  };
  const change = (i: number, fields: Partial<Limit>) =>
    edit({ limits: limits.with(i, { ...(limits[i] as Limit), ...fields }) });

  /** The readings of its kind that have no limit yet. */
  function othersLike({ reading }: Limit) {
    const ending = reading.slice(reading.lastIndexOf("."));
    const limited = new Set(limits.map((limit) => limit.reading));
    return readings.filter(({ name }) => name.endsWith(ending) && !limited.has(name));
  }

  const side = ([name, header]: [string, string]): Column<Limit> => ({
    header,
    cell: (limit, i) => (
      <NumberField
        label={`${title(limit)}, ${header.toLowerCase()}`}
        name={`limits.${i}.${name}`}
        layout="bare"
        quantity={byName.get(limit.reading)?.quantity}
        value={limit[name as keyof typeof SIDES]}
        onChange={(value) => {
          const others = name === "target" ? { min: null, max: null } : { target: null };
          change(i, { ...(value === null ? {} : others), [name]: value });
        }}
      />
    ),
  });

  const inCases: Column<Limit> = {
    header: "In the cases",
    cell(limit, i) {
      const chosen = limit.cases ?? cases;
      // A case that is gone stays in sight until it is unticked.
      const listed = [...new Set([...cases, ...chosen])];
      function tick(name: string, on: boolean) {
        const now = listed.filter((each) => (each === name ? on : chosen.includes(each)));
        change(i, { cases: now.join("\n") === cases.join("\n") ? null : now });
      }
      return (
        <fieldset className="row" aria-label={`Cases of ${title(limit)}`}>
          {listed.map((name) => (
            <Checkbox
              key={name}
              label={name}
              checked={chosen.includes(name)}
              onChange={(on) => tick(name, on)}
            />
          ))}
        </fieldset>
      );
    },
  };

  const columns: Column<Limit>[] = [
    {
      header: "Reading",
      cell: (limit, i) => (
        <>
          <span className="user-text">{title(limit)}</span>
          {byName.has(limit.reading) ? (
            <GroupError name={`limits.${i}`} except={Object.keys(SIDES)} />
          ) : (
            <p className="field-error">This network has no such reading.</p>
          )}
        </>
      ),
    },
    ...Object.entries(SIDES).map(side),
    ...(cases.length > 1 || limits.some((limit) => limit.cases) ? [inCases] : []),
    {
      header: "Actions",
      hideHeader: true,
      cell(limit, i) {
        const copies = othersLike(limit).map(({ name }) => ({ ...limit, reading: name }));
        return (
          <div className="limit-actions">
            {copies.length > 0 && (
              <Button
                variant="quiet"
                small
                icon={CopyPlus}
                title="Give the same limit to the other parts with this reading"
                onClick={() => edit({ limits: limits.toSpliced(i + 1, 0, ...copies) })}
              >
                {copies.length} more like it
              </Button>
            )}
            <Button
              variant="quiet"
              icon={Trash2}
              aria-label={`Delete the limit on ${title(limit)}`}
              onClick={() => edit({ limits: limits.toSpliced(i, 1) })}
            />
          </div>
        );
      },
    },
  ];

  return (
    <Card title="4. Limits" help="sizing#the-request">
      <p className="muted">
        Nothing else is held: a metal temperature or a backflow margin is safe only if it has a
        limit here.
      </p>
      {limits.length > 0 && (
        <div className="limits-table">
          <DataTable label="Limits" rows={limits} columns={columns} />
        </div>
      )}
      <div className="row">
        <ColumnPicker
          action="Add a limit"
          columns={readings}
          onPick={({ name }) => edit({ limits: [...limits, { reading: name }] })}
        />
        <span className="grow" />
        {limits.some(({ reading }) => !byName.has(reading)) && (
          <Button
            onClick={() => edit({ limits: limits.filter(({ reading }) => byName.has(reading)) })}
          >
            Delete those that this network lacks
          </Button>
        )}
      </div>
    </Card>
  );
}
