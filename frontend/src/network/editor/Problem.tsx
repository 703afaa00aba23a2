import { flushSync } from "react-dom";
import { ApiError } from "../../api/ApiError";
import { Button } from "../../ui/Button";
import { Callout } from "../../ui/Callout";
import { inUnits } from "../../units/messages";
import { useUnits } from "../../units/useUnits";
import { ELEMENT_TYPES } from "../elementTable";
import { elementsOf, type Item, type Network } from "../types";

/** The row, and the field in it, that a path such as "network.elements.3.area" points to. */
export function placeOf(path: string | null | undefined) {
  const [, list, index, field] =
    /^network\.(nodes|elements)\.(\d+)(?:\.(\w+))?/.exec(path ?? "") ?? [];
  return list ? { list: list as Item["list"], index: Number(index), field } : undefined;
}

interface Props {
  network: Network;
  error: Error;
  onSelect: (item: Item) => void;
}

/** Why there is no solution, with a way to the cell at fault, which may be in another table. */
export function Problem({ network, error, onSelect }: Props) {
  const units = useUnits();
  const first = error instanceof ApiError ? error.errors[0] : undefined;
  const place = placeOf(first?.field);
  const id = place && network[place.list][place.index]?.id;
  const element = place?.list === "elements" ? elementsOf(network)[place.index] : undefined;
  const property = element && ELEMENT_TYPES[element.type].properties[place?.field ?? ""];
  const field = property?.label ?? place?.field?.replaceAll("_", " ");
  const where = field ? `${id}, ${field}: ` : first?.field?.startsWith("network.gas") && "Gas: ";
  const message = (first ?? error).message.replace(/^(node|element) '.*?': /, "");

  function show(item: Item) {
    flushSync(() => onSelect(item));
    const marked = '.edit-table [aria-invalid="true"], .edit-table .field-error[tabindex]';
    const cell = document.querySelector<HTMLElement>(marked);
    cell?.scrollIntoView({ block: "center" });
    cell?.focus();
  }

  return (
    <Callout
      tone="bad"
      action={
        place && (
          <Button small onClick={() => show({ ...place })}>
            Show
          </Button>
        )
      }
    >
      <strong>Not solved.</strong> {where}
      {inUnits(message, units, property?.quantity)}
    </Callout>
  );
}
