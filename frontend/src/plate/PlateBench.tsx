import { useMutation } from "@tanstack/react-query";
import { Link2, Play } from "lucide-react";
import { useLocation } from "wouter";
import { usePreview } from "../api/usePreview";
import { SaveDesignButton } from "../designs/SaveDesignButton";
import { ErrorSummary } from "../forms/ErrorSummary";
import { FormErrors } from "../forms/FormErrors";
import { useRun } from "../optimize/useRun";
import { Badge } from "../ui/Badge";
import { Button } from "../ui/Button";
import { CopyAsCurl } from "../ui/CopyAsCurl";
import { Empty } from "../ui/Empty";
import { ErrorDialog } from "../ui/ErrorDialog";
import { Loading } from "../ui/Loading";
import { Page } from "../ui/Page";
import { Section } from "../ui/Section";
import { Stale } from "../ui/Stale";
import { StaleNotice } from "../ui/StaleNotice";
import { Workspace } from "../ui/Workspace";
import { markSaved, revisionOf, usePlateDraft } from "./draft";
import { DesignFields } from "./form/DesignFields";
import { EvenPitches } from "./form/EvenPitches";
import { ProblemSections } from "./form/ProblemSections";
import { StartFrom } from "./form/StartFrom";
import { PlateExports } from "./PlateExports";
import { preview, storeSimulation } from "./queries";
import { PlateResults } from "./results/PlateResults";
import { Verdict } from "./results/Verdict";
import type { Plate } from "./types";

export function PlateBench({ plate }: { plate: Plate }) {
  const [, navigate] = useLocation();
  const source = usePlateDraft((draft) => draft.source);
  const { result, current, error } = usePreview("plate", plate, preview);
  const optimizing = useRun("optimization");
  const linking = useMutation({
    mutationFn: () => storeSimulation(plate, source?.name),
    onSuccess: (id) => navigate(`/simulations/${id}`),
  });
  const disabled = error !== null;

  return (
    <FormErrors error={error}>
      <Workspace
        inputs={
          <>
            <StartFrom plate={plate} />
            <Section title="Holes and gap">
              <DesignFields plate={plate} />
              {result && !error && <EvenPitches simulation={result} current={current} />}
            </Section>
            <ProblemSections problem={plate} found={current ? result : undefined} />
          </>
        }
        footer={
          <>
            <ErrorSummary />
            <Button
              variant="primary"
              icon={Play}
              busy={optimizing.isPending}
              onClick={() => optimizing.start(plate)}
            >
              Optimize
            </Button>
          </>
        }
      >
        <Page
          title="Jet plate"
          help="workbench#plate"
          badge={
            <span role="status">
              {current && result ? (
                <Verdict simulation={result} />
              ) : (
                <Badge>{error ? "Not up to date" : "Updating…"}</Badge>
              )}
            </span>
          }
          actions={
            <>
              <SaveDesignButton
                plate={plate}
                source={source}
                onSaved={markSaved}
                disabled={disabled}
              />
              <Button
                icon={Link2}
                title="Store this result, and open it at an address of its own"
                disabled={disabled}
                busy={linking.isPending}
                onClick={() => linking.mutate()}
              >
                Get a link
              </Button>
              <CopyAsCurl path="/api/v1/simulations" body={plate} disabled={disabled} />
              <PlateExports
                plate={plate}
                name={source?.name}
                revision={revisionOf(plate, source)}
                disabled={disabled}
              />
            </>
          }
        >
          {error && result && (
            <StaleNotice>
              These results are for earlier inputs. Those now shown could not be simulated.
            </StaleNotice>
          )}
          {result && (
            <Stale when={!current}>
              <PlateResults simulation={result} />
            </Stale>
          )}
          {!result &&
            (error ? (
              <Empty title="No result yet">These inputs could not be simulated.</Empty>
            ) : (
              <Loading>Simulating…</Loading>
            ))}
          <ErrorDialog title="The result was not stored" mutation={linking} />
        </Page>
      </Workspace>
    </FormErrors>
  );
}
