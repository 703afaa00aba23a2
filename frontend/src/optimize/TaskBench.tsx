import { Play } from "lucide-react";
import { ErrorSummary } from "../forms/ErrorSummary";
import { FormErrors } from "../forms/FormErrors";
import { TextField } from "../forms/TextField";
import { bandsOf, spanOf } from "../plate/bands";
import { DesignFields } from "../plate/form/DesignFields";
import { ProblemSections } from "../plate/form/ProblemSections";
import { StartFrom } from "../plate/form/StartFrom";
import { DIMENSIONS } from "../plate/terms";
import type { Plate } from "../plate/types";
import { Button } from "../ui/Button";
import { Section } from "../ui/Section";
import { Workspace } from "../ui/Workspace";
import { useUnits } from "../units/useUnits";
import { OptimumNotice } from "./OptimumNotice";
import { REQUESTS } from "./requests";
import { SearchSections } from "./search/SearchSections";
import { editSettings, useSettings } from "./settings";
import { SweepSections } from "./sweep/SweepSections";
import { TaskResult } from "./TaskResult";
import { TASKS, type Task } from "./tasks";
import { ToleranceSections } from "./tolerances/ToleranceSections";
import { useRefusal, useRun } from "./useRun";

export function TaskBench({ task, plate }: { task: Task; plate: Plate }) {
  const settings = useSettings();
  const units = useUnits();
  const run = useRun(task);
  const searches = task === "optimization" || task === "front";
  const bands = bandsOf(plate.design, plate.conditions);
  const sizes = DIMENSIONS.map((name) => spanOf(bands, name, units, 3));
  return (
    <FormErrors error={useRefusal(task, plate, settings)}>
      <Workspace
        onSubmit={() => run.start(plate)}
        inputs={
          <>
            <StartFrom plate={plate} />
            {searches && <SearchSections task={task} plate={plate} />}
            {task === "sweep" && <SweepSections plate={plate} />}
            {task === "tolerance" && <ToleranceSections plate={plate} />}
            {(!searches || (task === "optimization" && settings.fromBench)) && (
              <Section
                title={searches ? "Start" : "Design"}
                summary={
                  bands.length > 1
                    ? `${bands.length} zones`
                    : `${sizes.join(" / ")} ${units.symbol("length")}`
                }
                closed
              >
                <DesignFields plate={plate} name={searches ? "start" : "design"} />
              </Section>
            )}
            <ProblemSections problem={plate} closed />
          </>
        }
        footer={
          <>
            <ErrorSummary />
            <TextField
              label="Name of the run"
              name="name"
              layout="bare"
              placeholder="Name this run (optional)"
              value={settings.name}
              onChange={(name) => editSettings({ name })}
            />
            <Button type="submit" variant="primary" icon={Play} busy={run.isPending}>
              {TASKS[task].action}
            </Button>
          </>
        }
      >
        <TaskResult
          task={task}
          request={REQUESTS[task](plate, settings)}
          notice={!searches && <OptimumNotice plate={plate} />}
        />
      </Workspace>
    </FormErrors>
  );
}
