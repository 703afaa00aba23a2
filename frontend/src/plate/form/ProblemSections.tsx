import { NumberField } from "../../forms/NumberField";
import { Segmented } from "../../forms/Segmented";
import { SelectField } from "../../forms/SelectField";
import { Section } from "../../ui/Section";
import { useUnits } from "../../units/useUnits";
import { editConditions, editPlate } from "../draft";
import { INPUTS, WALL_MODELS } from "../terms";
import type { Conditions, OPTIONAL, Problem, Simulation } from "../types";
import { GasField } from "./GasField";
import { LimitFields } from "./LimitFields";
import { OptionalSections } from "./OptionalSections";

type Uniform = Exclude<keyof Conditions, "gas_temperature" | "gas_htc" | keyof typeof OPTIONAL>;

const GIVEN = { mass_flow: "Flow given", outlet_pressure: "Outlet pressure given" };

interface Props {
  problem: Problem;
  /** Folds the sections away, where other inputs matter more. */
  closed?: boolean;
  /** The current result, if any: it lets a switch of what is given keep the operating point. */
  found?: Simulation;
}

/** The conditions and limits of the plate on the bench. */
export function ProblemSections({ problem, closed, found }: Props) {
  const { conditions, limits } = problem;
  const { format, number } = useUnits();
  const field = (name: Uniform) => (
    <NumberField
      key={name}
      {...INPUTS[name]}
      name={`conditions.${name}`}
      required
      value={conditions[name]}
      onChange={(value) => editConditions({ [name]: value })}
    />
  );

  const given = conditions.outlet_pressure == null ? "mass_flow" : "outlet_pressure";
  function give(name: typeof given) {
    const value = Number(found?.[name]?.toPrecision(7));
    editConditions({ mass_flow: null, outlet_pressure: null, [name]: value });
  }

  const gas = conditions.gas_temperature;
  return (
    <>
      <Section
        title="Coolant"
        closed={closed}
        summary={`${format(conditions.coolant_temperature, "temperature")}, ${format(conditions[given], INPUTS[given].quantity)}`}
      >
        {field("coolant_temperature")}
        {field("inlet_pressure")}
        <Segmented label="What is given" options={GIVEN} value={given} onChange={give} />
        {field(given)}
        {field("discharge_coefficient")}
      </Section>
      <Section
        title="Hot gas"
        closed={closed}
        summary={typeof gas === "number" ? format(gas, "temperature") : "profile"}
      >
        <GasField name="gas_temperature" conditions={conditions} />
        <GasField name="gas_htc" conditions={conditions} />
      </Section>
      <Section
        title="Plate and wall"
        closed={closed}
        summary={`${number(conditions.length, "length")} × ${format(conditions.width, "length")}`}
      >
        {field("length")}
        {field("width")}
        {field("wall_thickness")}
        {field("wall_conductivity")}
        <SelectField
          label="Wall model"
          hint={
            problem.wall_model === "local"
              ? "No heat flows along the wall."
              : "Heat flows along the wall, from row to row."
          }
          options={WALL_MODELS}
          value={problem.wall_model}
          onChange={(wall_model) => editPlate({ wall_model })}
        />
      </Section>
      <OptionalSections problem={problem} />
      <Section
        title="Limits"
        closed={closed}
        summary={`${format(limits.wall_temperature, "temperature")}, ${format(limits.pressure_drop, "pressure")}`}
      >
        <LimitFields limits={limits} />
      </Section>
    </>
  );
}
