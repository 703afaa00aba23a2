import { ApiError } from "../../api/ApiError";
import { Button } from "../../ui/Button";
import { Callout } from "../../ui/Callout";
import { inUnits } from "../../units/messages";
import { useUnits } from "../../units/useUnits";
import { inputsOf, titleOf } from "../columns";
import { useElementTypes } from "../elementTypes";
import { propertiesOf } from "../properties";
import { type Item, itemAt, type Network, partAt } from "../types";

interface Props {
  network: Network;
  error: Error;
  /** Brings a part, or one of the other tables, into view. */
  onShow: (place: Item | "cases" | "gas") => void;
}

/** Why there is no solution, with a way to the field at fault. */
export function Problem({ network, error, onShow }: Props) {
  const [types, units] = [useElementTypes(), useUnits()];
  const first = error instanceof ApiError ? error.errors[0] : undefined;

  function locate(path = "") {
    const item = itemAt(path);
    const part = item && partAt(network, item);
    if (item && part) {
      const property = propertiesOf(item.list, part, types).find(({ name }) => name === item.field);
      const words = [part.id, property?.label ?? item.field];
      return { place: item, words, quantity: property?.quantity };
    }
    const [, index, column] = /^network\.cases\.(\d+)(?:\.values\.(.*))?/.exec(path) ?? [];
    if (index) {
      const input = inputsOf(network, types).find(({ name }) => name === column);
      const words = [network.cases?.[Number(index)]?.name, input && titleOf(input)];
      return { place: "cases" as const, words, quantity: input?.quantity };
    }
    return path.startsWith("network.gas") ? { place: "gas" as const, words: ["Gas"] } : undefined;
  }

  const found = locate(first?.field ?? undefined);
  const message = (first ?? error).message.replace(found ? /^(node|element) '.*?': / : /^/, "");
  return (
    <Callout
      tone="bad"
      action={
        found && (
          <Button small onClick={() => onShow(found.place)}>
            Show
          </Button>
        )
      }
    >
      <strong>Not solved.</strong> {found && `${found.words.filter(Boolean).join(", ")}: `}
      {inUnits(message, units, found?.quantity)}
    </Callout>
  );
}
