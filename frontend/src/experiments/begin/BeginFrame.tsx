import { FlaskConical } from "lucide-react";
import type { ReactNode } from "react";
import { draftStore } from "../../forms/draftStore";
import { ErrorSummary } from "../../forms/ErrorSummary";
import { FormErrors } from "../../forms/FormErrors";
import { NumberField } from "../../forms/NumberField";
import { TextField } from "../../forms/TextField";
import { Button } from "../../ui/Button";
import { Page } from "../../ui/Page";
import { Tabs } from "../../ui/Tabs";
import { Workspace } from "../../ui/Workspace";
import { type Request, useBegin } from "./useBegin";

const KINDS = { plate: "A jet plate", variables: "Any other problem" };

const useDraft = draftStore("experiment", { name: "", budget: null as number | null });

interface Props {
  kind: keyof typeof KINDS;
  request: Request;
  inputs: ReactNode;
  children: ReactNode;
}

/** What both kinds of new experiment share. */
export function BeginFrame({ kind, request, inputs, children }: Props) {
  const { name, budget } = useDraft();
  const { mutate, error, variables, isPending } = useBegin();
  const sending = { name, body: { ...request, budget } };
  const unchanged = JSON.stringify(variables) === JSON.stringify(sending);
  return (
    <FormErrors error={unchanged ? error : null}>
      <Workspace
        onSubmit={() => mutate(sending)}
        inputs={inputs}
        footer={
          <>
            <ErrorSummary />
            <NumberField
              label="Runs, at most"
              name="budget"
              placeholder="until it ends"
              value={budget}
              onChange={(budget) => useDraft.setState({ budget })}
            />
            <TextField
              label="Name of the experiment"
              name="name"
              layout="bare"
              placeholder="Name this experiment (optional)"
              value={name}
              onChange={(name) => useDraft.setState({ name })}
            />
            <Button type="submit" variant="primary" icon={FlaskConical} busy={isPending}>
              Begin the experiment
            </Button>
          </>
        }
      >
        <Page title="New experiment" help="experiments#on-the-page">
          <Tabs
            label="Kind of experiment"
            tabs={Object.entries(KINDS).map(([each, label]) => ({
              href: `/experiments/new/${each}`,
              label,
              current: each === kind,
            }))}
          />
          {children}
        </Page>
      </Workspace>
    </FormErrors>
  );
}
