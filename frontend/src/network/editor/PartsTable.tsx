import { ChevronLeft, ChevronRight, Copy, Trash2 } from "lucide-react";
import { Fragment, useContext, useState } from "react";
import { usePastedBlock } from "../../forms/block";
import { Checkbox } from "../../forms/Checkbox";
import { FieldErrorsContext } from "../../forms/fieldErrors";
import { GroupError } from "../../forms/GroupError";
import { Button } from "../../ui/Button";
import { useUnits } from "../../units/useUnits";
import { editNetwork } from "../draft";
import { type ElementType, type Property, useElementTypes } from "../elementTypes";
import { elementProperties, isSet, NODE_PROPERTIES, propertiesOf } from "../properties";
import { stateOf } from "../results/readings";
import { entry, type Item, includes, itemAt, keyOf, type Part, type View } from "../types";
import { addParts, deleteParts } from "./commands";
import { duplicate } from "./edits";
import { PropertyField } from "./PropertyField";
import { pasteBlock } from "./paste";

const ROWS_A_PAGE = 10;
const ABOUT_NODES =
  "A supply or an exit has a given pressure, and the temperature of gas that would enter there. " +
  "A chamber’s pressure and temperature are found.";

interface Props {
  view: View;
  /** Without one, the nodes. */
  type?: ElementType;
  /** A part of a name. */
  filter: string;
}

/** A page of rows at a time, since each holds many inputs. It turns to the selected row. */
export function PartsTable({ view, type, filter }: Props) {
  const { network, solution, selected } = view;
  const [types, units] = [useElementTypes(), useUnits()];
  const list: Item["list"] = type ? "elements" : "nodes";
  const parts = network[list] as Part[];
  const ofType = parts.filter((part) => part.type === type?.type);
  const fits = (name: unknown) => `${name ?? ""}`.toLowerCase().includes(filter.toLowerCase());
  const indices = parts.flatMap((part, index) =>
    part.type === type?.type && [part.id, part.from, part.to].some(fits) ? index : [],
  );

  const [all, setAll] = useState(false);
  const properties = type
    ? elementProperties(type.type, types).filter(({ name }) => name !== "type")
    : NODE_PROPERTIES;
  const inUse = ({ name }: Property) => ofType.some((part) => isSet(part[name]));
  const groups = new Set(properties.filter(inUse).map(({ group }) => group));
  const usual = properties.filter(({ group }) => !group || groups.has(group));
  const columns = all ? properties : usual;

  const [page, setPage] = useState(0);
  const [followed, setFollowed] = useState<View["selected"]>();
  if (selected !== followed) {
    setFollowed(selected);
    const at = selected[0]?.list === list ? indices.indexOf(selected[0].index) : -1;
    if (at >= 0) setPage(Math.floor(at / ROWS_A_PAGE));
  }
  const last = Math.max(Math.ceil(indices.length / ROWS_A_PAGE) - 1, 0);
  const at = Math.min(page, last);
  const first = at * ROWS_A_PAGE;
  const shown = indices.slice(first, first + ROWS_A_PAGE);

  const { table, refusal } = usePastedBlock(network, (block, row, column) => {
    const target = {
      list,
      type: type?.type,
      columns: columns.slice(column),
      indices: indices.slice(row),
    };
    const pasted = pasteBlock(network, block, target, types, units);
    editNetwork(() => pasted.network, pasted.summary);
  });
  const faulty = itemAt(useContext(FieldErrorsContext)?.errors[0]?.field);

  function cells(item: Item, row: number) {
    const part = parts[item.index] as Part;
    const own = propertiesOf(list, part, types);
    const air = type ? undefined : entry(solution?.nodes, part.id);
    return columns.map(({ name, kind, quantity }, column) => {
      const property = own.find((each) => each.name === name);
      const found = name === "pressure" || name === "temperature" ? air?.[name] : undefined;
      return (
        <td
          key={name}
          className={`${kind}-cell ${quantity}-cell`}
          data-row={row}
          data-column={column}
        >
          {property ? (
            <PropertyField {...{ network, item, property }} bare />
          ) : (
            <span className="found">{found && units.format(found, quantity)}</span>
          )}
        </td>
      );
    });
  }

  function flowOf(id: string) {
    const state = entry(solution?.elements, id);
    return state && `${units.format(state.mass_flow, "massFlow")} ${stateOf(state)}`;
  }

  return (
    <>
      <p className="muted">
        {type?.help ?? ABOUT_NODES} Any cell takes a block pasted from a spreadsheet.
      </p>
      {refusal}
      <div className="table-scroll">
        <table ref={table} className="table edit-table" aria-label={type?.plural ?? "Nodes"}>
          <thead>
            <tr>
              {columns.map(({ name, label, help }) => (
                <th key={name} scope="col" title={help}>
                  {label}
                </th>
              ))}
              {type && <th scope="col">Mass flow</th>}
              <th scope="col">
                <span className="visually-hidden">Actions</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {shown.map((index, line) => {
              const item = { list, index };
              const { id } = parts[index] as Part;
              return (
                <Fragment key={index}>
                  <tr className={includes(selected, item) ? "selected" : undefined}>
                    {cells(item, first + line)}
                    {type && (
                      <td>
                        <span className="found">{flowOf(id)}</span>
                      </td>
                    )}
                    <td className="actions">
                      <Button
                        variant="quiet"
                        icon={Copy}
                        title="Duplicate"
                        aria-label={`Duplicate ${id}`}
                        onClick={() => addParts(view, (now) => duplicate(now, [item], types))}
                      />
                      <Button
                        variant="quiet"
                        icon={Trash2}
                        title="Delete"
                        aria-label={`Delete ${id}`}
                        onClick={() => deleteParts(view, [item], types)}
                      />
                    </td>
                  </tr>
                  {faulty && !faulty.field && includes([faulty], item) && (
                    <tr>
                      <td colSpan={columns.length + 1}>
                        <GroupError name={`network.${keyOf(item)}`} />
                      </td>
                    </tr>
                  )}
                </Fragment>
              );
            })}
          </tbody>
        </table>
      </div>
      {filter && !indices.length && <p className="muted">No row has that name.</p>}
      <div className="row">
        {last > 0 && (
          <>
            <Button small icon={ChevronLeft} disabled={at === 0} onClick={() => setPage(at - 1)}>
              Previous
            </Button>
            <Button
              small
              icon={ChevronRight}
              disabled={at === last}
              onClick={() => setPage(at + 1)}
            >
              Next
            </Button>
            <span className="muted">
              {first + 1} to {first + shown.length} of {indices.length}
            </span>
          </>
        )}
        <span className="grow" />
        {usual.length < properties.length && (
          <Checkbox label="Show the unused columns too" checked={all} onChange={setAll} />
        )}
      </div>
    </>
  );
}
