import { useUnits } from "../../units/useUnits";
import { ELEMENT_TYPES } from "../elementTable";
import { kindOf, NODE_KINDS, stateOf } from "../results/states";
import { elementsOf, entry, type Item, type Network, type Solution } from "../types";

interface Props {
  network: Network;
  solution?: Solution;
  selected: Item | null;
}

/** All that is known of the selected node or element, in one line. */
export function Selection({ network, solution, selected }: Props) {
  const { format } = useUnits();
  const node = selected?.list === "nodes" ? network.nodes[selected.index] : undefined;
  const element = selected?.list === "elements" ? elementsOf(network)[selected.index] : undefined;
  const air = node && entry(solution?.nodes, node.id);
  const flow = element && entry(solution?.elements, element.id);
  const facts = [
    node && NODE_KINDS[kindOf(node)],
    air && format(air.pressure, "pressure", 5),
    air && format(air.temperature, "temperature"),
    air?.mass_flow &&
      `${format(Math.abs(air.mass_flow), "massFlow")} ${air.mass_flow > 0 ? "enters" : "leaves"}`,
    element && `${ELEMENT_TYPES[element.type].label} from ${element.from} to ${element.to}`,
    flow && format(flow.mass_flow, "massFlow"),
    flow && `drop ${format(flow.pressure_drop, "pressure")}`,
    flow && `ratio ${format(flow.pressure_ratio, "number")}`,
    flow && stateOf(flow),
  ].filter(Boolean);
  const id = (node ?? element)?.id;
  return (
    <p className="user-text" role="status" aria-label="Selection">
      {id === undefined ? (
        <span className="muted">
          Click a box for its figures. Drag to move; pinch, or Ctrl and scroll, to zoom.
        </span>
      ) : (
        <>
          <strong>{id}</strong> · {facts.join(" · ")}
        </>
      )}
    </p>
  );
}
