import { Facts } from "../../ui/Facts";
import { Warnings } from "../../ui/Warnings";
import { useUnits } from "../../units/useUnits";
import { entry, type Item, type Solution } from "../types";
import { OF_ELEMENT, OF_HEAT, OF_NODE, type Reading, stateOf } from "./readings";

interface Props {
  solution: Solution;
  list: Item["list"];
  id: string;
}

/** A part's chief figures in one line. */
export function InBrief({ solution, list, id }: Props) {
  const { format } = useUnits();
  const air = list === "nodes" ? entry(solution.nodes, id) : undefined;
  const flow = list === "elements" ? entry(solution.elements, id) : undefined;
  const metal = flow && OF_HEAT.hottest.value(flow);
  return [
    air && `${format(air.pressure, "pressure")} · ${format(air.temperature, "temperature")}`,
    flow && format(flow.mass_flow, "massFlow"),
    flow &&
      (metal
        ? `metal ${format(metal, "temperature")}`
        : `Δp ${format(flow.pressure_drop, "pressure", 3)}`),
    flow && stateOf(flow),
  ]
    .filter(Boolean)
    .join(" · ");
}

/** All that a solution says of one node or element. */
export function Found({ solution, list, id }: Props) {
  const { format } = useUnits();
  const figures = <State,>(readings: Reading<State>[], state?: State) =>
    readings.map(({ header, quantity, value }) => {
      const found = state && value(state);
      return [header, found == null ? null : format(found as number, quantity, 5)] as const;
    });
  const [element, exit] = [entry(solution.elements, id), entry(solution.exits, id)];
  const facts =
    list === "nodes"
      ? [
          ...figures(Object.values(OF_NODE), entry(solution.nodes, id)),
          ["Backflow margin", exit && format(exit.backflow_margin, "fraction")] as const,
        ]
      : [
          ["State", (element && stateOf(element)) || null] as const,
          ...figures(OF_ELEMENT, element),
        ];
  return (
    <>
      <Facts facts={facts} />
      <Warnings warnings={solution.warnings.filter(({ message }) => message.includes(`'${id}'`))} />
    </>
  );
}
