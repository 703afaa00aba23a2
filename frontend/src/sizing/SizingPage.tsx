import { useMutation } from "@tanstack/react-query";
import { FlaskConical, Play } from "lucide-react";
import { useMemo } from "react";
import { Link, useLocation } from "wouter";
import { answer, api } from "../api/client";
import { queryClient } from "../api/queryClient";
import { ParametersCard, type Purpose } from "../calibrate/form/ParametersCard";
import { membersOf } from "../calibrate/parameters";
import { Checkbox } from "../forms/Checkbox";
import { ErrorSummary } from "../forms/ErrorSummary";
import { FormErrors } from "../forms/FormErrors";
import { NumberListField } from "../forms/NumberListField";
import { TextField } from "../forms/TextField";
import { rememberJob } from "../jobs/queries";
import { readingsOf } from "../network/columns";
import { useNetworkDraft } from "../network/draft";
import { CasesTable } from "../network/editor/CasesTable";
import { useElementTypes } from "../network/elementTypes";
import { NetworkCard } from "../network/NetworkCard";
import { examplesQuery } from "../network/queries";
import type { Network } from "../network/types";
import { UndoNotice } from "../network/UndoNotice";
import { Button } from "../ui/Button";
import { Card } from "../ui/Card";
import { CopyAsCurl } from "../ui/CopyAsCurl";
import { ErrorDialog } from "../ui/ErrorDialog";
import { Page } from "../ui/Page";
import { Section } from "../ui/Section";
import { count } from "../units/format";
import { caseNames, edit, load, type Request, requestOf, useSizingDraft } from "./draft";
import { LimitsCard } from "./LimitsCard";
import { ObjectiveCard } from "./ObjectiveCard";
import "../calibrate/calibrate.css";
import "./sizing.css";

const SIZING: Purpose = {
  title: "3. Variables",
  help: "sizing#the-request",
  about: "Tick what the search may change, and give the bounds within which it can be made.",
  field: "variables",
  verb: "Vary",
  usual: "Openings",
  isUsual: ({ name }) => ["area", "diameter", "d", "clearance"].includes(name),
};

async function loadExample() {
  const [example] = (await queryClient.fetchQuery(examplesQuery)).sizings ?? [];
  if (!example) throw new Error("this service has no example");
  load(example.request, example.title, "Example sizing");
}

export function SizingPage() {
  const network = useNetworkDraft((draft) => draft.network);
  const lastJob = useSizingDraft((draft) => draft.lastJob);
  const example = useMutation({ mutationFn: loadExample });
  return (
    <Page
      title="Size"
      help="workbench#size"
      subtitle="Choose a network’s holes and seals so that it keeps its limits in every load case, on the least coolant."
      actions={
        <>
          {lastJob && (
            <Link className="button quiet" href={`/jobs/${lastJob}`}>
              See the last run
            </Link>
          )}
          <Button
            variant={network ? undefined : "primary"}
            icon={FlaskConical}
            busy={example.isPending}
            onClick={() => example.mutate()}
          >
            Load the example
          </Button>
        </>
      }
    >
      <UndoNotice />
      <NetworkCard />
      {network ? (
        <SizingForm network={network} />
      ) : (
        <p className="muted">Next: the load cases, what may change, the limits, and the goal.</p>
      )}
      <ErrorDialog title="The example was not loaded" mutation={example} />
    </Page>
  );
}

function SizingForm({ network }: { network: Network }) {
  const [, navigate] = useLocation();
  const [draft, types] = [useSizingDraft(), useElementTypes()];
  const { name: networkName, opened } = useNetworkDraft();
  const request = useMemo(() => requestOf(network, draft, types), [network, draft, types]);
  const readings = useMemo(() => readingsOf(network, types), [network, types]);
  const cases = caseNames(network, draft);
  const usualName = `Sizing of ${networkName}`.slice(0, 100);
  const running = useMutation({
    mutationFn(body: Request) {
      const query = { name: draft.name.trim() || usualName };
      return answer(api.POST("/api/v1/sizings", { body, params: { query } }));
    },
    onSuccess(job) {
      rememberJob(job);
      edit({ lastJob: job.id });
      navigate(`/jobs/${job.id}`);
    },
  });
  const waiting = request.variables.length
    ? !draft.limits.length && !draft.minimize && "Add a limit, or choose what to minimize."
    : "Tick at least one variable first.";

  return (
    <FormErrors error={running.variables === request ? running.error : null}>
      <Card title="2. Load cases" help="workbench#load-cases">
        <Section title="Edit the cases" summary={cases.join(", ")} closed>
          <CasesTable key={opened} network={network} />
        </Section>
        {Boolean(network.cases?.length) && (
          <Checkbox
            label="The network as drawn is a case too"
            checked={draft.asDrawn}
            onChange={(asDrawn) => edit({ asDrawn })}
          />
        )}
      </Card>
      <ParametersCard
        network={network}
        purpose={SIZING}
        parameters={request.variables}
        onChange={(variables) => edit({ variables })}
      />
      <LimitsCard {...{ readings, cases }} limits={draft.limits} />
      <ObjectiveCard {...{ network, readings, cases }} minimize={draft.minimize} />
      <Card title="6. Run">
        <form
          className="stack"
          onSubmit={(event) => {
            event.preventDefault();
            if (!waiting) running.mutate(request);
          }}
        >
          <div className="field-row spacious">
            <NumberListField
              label="Drills"
              name="drills"
              quantity="length"
              placeholder="any diameter"
              hint="Each variable that is a diameter is then one of these."
              values={draft.drills}
              onChange={(drills) => edit({ drills })}
            />
            {request.variables.map(
              (variable, i) =>
                variable.drills && (
                  <NumberListField
                    key={membersOf(variable).join() + variable.name}
                    label={`Drills for ${membersOf(variable).join(", ")} alone`}
                    name={`variables.${i}.drills`}
                    quantity="length"
                    values={variable.drills}
                    onChange={(drills) =>
                      edit({
                        variables: request.variables.with(i, {
                          ...variable,
                          drills: drills.length ? drills : null,
                        }),
                      })
                    }
                  />
                ),
            )}
            <TextField
              label="Name of this run"
              name="name"
              layout="stacked"
              placeholder={usualName}
              value={draft.name}
              onChange={(name) => edit({ name })}
            />
          </div>
          <ErrorSummary />
          <div className="row">
            <Button
              type="submit"
              variant="primary"
              icon={Play}
              busy={running.isPending}
              disabled={Boolean(waiting)}
            >
              Size the network
            </Button>
            <p className="grow muted" role="status">
              {waiting ||
                `${count(request.variables.length, "variable")}, ${count(draft.limits.length, "limit")}, ${count(cases.length, "case")}.`}
            </p>
            <CopyAsCurl path="/api/v1/sizings" body={request} disabled={Boolean(waiting)} />
          </div>
        </form>
      </Card>
    </FormErrors>
  );
}
