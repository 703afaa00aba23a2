import { Link, Redirect, Route, Switch } from "wouter";
import { PlatePage } from "../plate/PlatePage";
import { Empty } from "../ui/Empty";
import { onDemand } from "../ui/onDemand";
import { Page } from "../ui/Page";

const SimulationPage = onDemand(
  async () => (await import("../plate/SimulationPage")).SimulationPage,
);
const OptimizePage = onDemand(async () => (await import("../optimize/OptimizePage")).OptimizePage);
const JobsPage = onDemand(async () => (await import("../jobs/JobsPage")).JobsPage);
const JobPage = onDemand(async () => (await import("../jobs/JobPage")).JobPage);
const BatchesPage = onDemand(async () => (await import("../batches/BatchesPage")).BatchesPage);
const BatchPage = onDemand(async () => (await import("../batches/BatchPage")).BatchPage);
const DesignsPage = onDemand(async () => (await import("../designs/DesignsPage")).DesignsPage);
const DesignPage = onDemand(async () => (await import("../designs/DesignPage")).DesignPage);
const ComparePage = onDemand(async () => (await import("../compare/ComparePage")).ComparePage);
const NetworkPage = onDemand(async () => (await import("../network/NetworkPage")).NetworkPage);
const FlowPage = onDemand(async () => (await import("../network/StoredPages")).FlowPage);
const SavedNetworkPage = onDemand(
  async () => (await import("../network/StoredPages")).SavedNetworkPage,
);
const SizingPage = onDemand(async () => (await import("../sizing/SizingPage")).SizingPage);
const CalibratePage = onDemand(
  async () => (await import("../calibrate/CalibratePage")).CalibratePage,
);
const ExperimentsPage = onDemand(
  async () => (await import("../experiments/ExperimentsPage")).ExperimentsPage,
);
const BeginPage = onDemand(async () => (await import("../experiments/begin/BeginPage")).BeginPage);
const ExperimentPage = onDemand(
  async () => (await import("../experiments/ExperimentPage")).ExperimentPage,
);

export function Routes() {
  return (
    <Switch>
      <Route path="/">
        <Redirect to="/plate" replace />
      </Route>
      <Route path="/plate">
        <PlatePage />
      </Route>
      <Route path="/simulations/:id">{({ id }) => <SimulationPage id={id} />}</Route>
      <Route path="/optimize/:task?">{({ task }) => <OptimizePage task={task} />}</Route>
      <Route path="/network">
        <NetworkPage />
      </Route>
      <Route path="/flows/:id">{({ id }) => <FlowPage key={id} id={id} />}</Route>
      <Route path="/networks/:id">{({ id }) => <SavedNetworkPage key={id} id={id} />}</Route>
      <Route path="/sizing">
        <SizingPage />
      </Route>
      <Route path="/calibrate">
        <CalibratePage />
      </Route>
      <Route path="/experiments">
        <ExperimentsPage />
      </Route>
      <Route path="/experiments/new/:kind">{({ kind }) => <BeginPage kind={kind} />}</Route>
      <Route path="/experiments/:id">{({ id }) => <ExperimentPage key={id} id={id} />}</Route>
      <Route path="/jobs">
        <JobsPage />
      </Route>
      <Route path="/jobs/:id">{({ id }) => <JobPage key={id} id={id} />}</Route>
      <Route path="/batches">
        <BatchesPage />
      </Route>
      <Route path="/batches/:id">{({ id }) => <BatchPage key={id} id={id} />}</Route>
      {(["designs", "networks", "simulations", "flows"] as const).map((shelf) => (
        <Route key={shelf} path={`/${shelf}`}>
          <DesignsPage key={shelf} shelf={shelf} />
        </Route>
      ))}
      <Route path="/designs/:id">{({ id }) => <DesignPage key={id} id={id} />}</Route>
      <Route path="/compare">
        <ComparePage />
      </Route>
      <Route>
        <Page title="Not found">
          <Empty
            title="There is nothing at this address"
            action={<Link href="/plate">Go to the plate</Link>}
          />
        </Page>
      </Route>
    </Switch>
  );
}
