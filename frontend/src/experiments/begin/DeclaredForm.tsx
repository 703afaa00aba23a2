import { useQuery } from "@tanstack/react-query";
import { Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { answer, api } from "../../api/client";
import { NumberField } from "../../forms/NumberField";
import { Segmented } from "../../forms/Segmented";
import { SelectField } from "../../forms/SelectField";
import { TextField } from "../../forms/TextField";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Section } from "../../ui/Section";
import { BeginFrame } from "./BeginFrame";
import { declaredRequest, NEW_LIMIT, NEW_VARIABLE, useDeclared, VARIABLE_KINDS } from "./declared";

const edit = useDeclared.setState;
const layout = "stacked";

export function DeclaredForm() {
  const draft = useDeclared();
  const solvers = useQuery({
    queryKey: ["experiment solvers"],
    queryFn: () => answer(api.GET("/api/v1/experiments/solvers")),
  });
  return (
    <BeginFrame
      kind="variables"
      request={declaredRequest(draft)}
      inputs={
        <Section title="Search">
          <Segmented
            label="Goal"
            options={{ minimize: "Minimize", maximize: "Maximize" }}
            value={draft.sense}
            onChange={(sense) => edit({ sense })}
          />
          <TextField
            label="Objective"
            name="objective"
            hint="The name of one of your run’s outputs."
            value={draft.objective}
            onChange={(objective) => edit({ objective })}
          />
          <SelectField
            label="Solver"
            name="solver"
            options={[
              ["", "Automatic"],
              ...(solvers.data ?? []).map((name) => [name, name] as const),
            ]}
            value={draft.solver}
            onChange={(solver) => edit({ solver })}
          />
        </Section>
      }
    >
      <Rows
        title="Variables"
        noun="variable"
        rows={draft.variables}
        blank={NEW_VARIABLE}
        onChange={(variables) => edit({ variables })}
      >
        {(row, change, i) => (
          <>
            <TextField
              label="Name"
              name={`variables.${i}.name`}
              layout={layout}
              value={row.name}
              onChange={(name) => change({ name })}
            />
            <SelectField
              label="Kind"
              layout={layout}
              options={VARIABLE_KINDS}
              value={row.kind}
              onChange={(kind) => change({ kind })}
            />
            {row.kind === "choice" ? (
              <div className="choices">
                <TextField
                  label="Choices, with commas between"
                  name={`variables.${i}.choices`}
                  layout={layout}
                  value={row.choices}
                  onChange={(choices) => change({ choices })}
                />
              </div>
            ) : (
              <>
                <NumberField
                  label="Least"
                  name={`variables.${i}.bounds`}
                  layout={layout}
                  value={row.low}
                  onChange={(low) => change({ low })}
                />
                <NumberField
                  label="Greatest"
                  name={`variables.${i}.bounds.1`}
                  layout={layout}
                  value={row.high}
                  onChange={(high) => change({ high })}
                />
                <NumberField
                  label="Start"
                  name={`variables.${i}.start`}
                  layout={layout}
                  placeholder="middle"
                  value={row.start}
                  onChange={(start) => change({ start })}
                />
              </>
            )}
          </>
        )}
      </Rows>
      <Rows
        title="Limits on outputs"
        noun="limit"
        rows={draft.limits}
        blank={NEW_LIMIT}
        onChange={(limits) => edit({ limits })}
      >
        {(row, change, i) => (
          <>
            <TextField
              label="Output"
              name={`constraints.${i}.name`}
              layout={layout}
              value={row.name}
              onChange={(name) => change({ name })}
            />
            <NumberField
              label="At least"
              name={`constraints.${i}.min`}
              layout={layout}
              value={row.min}
              onChange={(min) => change({ min })}
            />
            <NumberField
              label="At most"
              name={`constraints.${i}.max`}
              layout={layout}
              value={row.max}
              onChange={(max) => change({ max })}
            />
          </>
        )}
      </Rows>
    </BeginFrame>
  );
}

type Keyed<Row> = Row & { key: number };

interface RowsProps<Row> {
  title: string;
  noun: string;
  rows: Keyed<Row>[];
  blank: Row;
  onChange: (rows: Keyed<Row>[]) => void;
  children: (row: Row, change: (part: Partial<Row>) => void, index: number) => ReactNode;
}

function Rows<Row>({ title, noun, rows, blank, onChange, children }: RowsProps<Row>) {
  const key = Math.max(0, ...rows.map((row) => row.key)) + 1;
  return (
    <Card
      title={title}
      help="experiments#any-other-problem"
      actions={
        <Button small icon={Plus} onClick={() => onChange([...rows, { ...blank, key }])}>
          Add a {noun}
        </Button>
      }
    >
      {!rows.length && <p className="muted">None yet.</p>}
      {rows.map((row, i) => (
        <fieldset key={row.key} className="declared-row" aria-label={`${noun} ${i + 1}`}>
          {children(row, (part) => onChange(rows.with(i, { ...row, ...part })), i)}
          <Button
            variant="quiet"
            icon={X}
            aria-label={`Remove ${noun} ${i + 1}`}
            onClick={() => onChange(rows.toSpliced(i, 1))}
          />
        </fieldset>
      ))}
    </Card>
  );
}
