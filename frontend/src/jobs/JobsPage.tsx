import { Card } from "../ui/Card";
import { Page } from "../ui/Page";
import { JobList } from "./JobList";
import { JobTabs } from "./JobTabs";

export function JobsPage() {
  return (
    <Page
      help="workbench#jobs-and-designs"
      title="Jobs"
      subtitle="Searches, studies and calibrations. They go on when you close this page."
    >
      <JobTabs current="Jobs" />
      <Card>
        <JobList />
      </Card>
    </Page>
  );
}
