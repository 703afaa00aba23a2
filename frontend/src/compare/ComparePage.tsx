import { useQuery } from "@tanstack/react-query";
import { Link } from "wouter";
import { BLUE, DASHES, SERIES } from "../charts/colours";
import { ParallelCoordinates } from "../charts/ParallelCoordinates";
import { Convergence } from "../jobs/Convergence";
import { BiasNote } from "../plate/results/BiasNote";
import { Profiles } from "../plate/results/Profiles";
import { Card } from "../ui/Card";
import { Empty } from "../ui/Empty";
import { Loaded } from "../ui/Loaded";
import { Page } from "../ui/Page";
import { useQueryParameter } from "../ui/useQueryParameter";
import { Warnings } from "../ui/Warnings";
import { ComparisonTable } from "./ComparisonTable";
import { designAxes } from "./designAxes";
import { loadCompared } from "./load";
import { PlateGallery } from "./PlateGallery";
import { MOST_COMPARED } from "./picks";

export function ComparePage() {
  const picks = useQueryParameter("plates")[0].split(",").filter(Boolean).slice(0, MOST_COMPARED);
  const query = useQuery({ queryKey: ["compare", picks], queryFn: () => loadCompared(picks) });
  if (!picks.length) {
    return (
      <Page title="Comparison">
        <Empty title="Nothing to compare" action={<Link href="/designs">Go to the designs</Link>}>
          Tick saved designs or finished optimizations, and press Compare.
        </Empty>
      </Page>
    );
  }
  return (
    <Page
      title="Comparison"
      help="workbench#plate"
      subtitle="Changes are measured from the first plate."
    >
      <Loaded query={query}>
        {(plates) => {
          const styles = plates.map(({ name }, i) => ({
            label: name,
            colour: SERIES[i] ?? BLUE,
            dash: DASHES[i],
          }));
          const objectives = new Map(
            plates.map(({ search }) => [search?.objective.label, search?.objective]),
          );
          return (
            <>
              <Card title="Figures">
                <ComparisonTable plates={plates} />
                {plates[0] && <BiasNote simulation={plates[0].simulation} />}
              </Card>
              <Warnings
                warnings={plates.flatMap(({ name, simulation }) =>
                  simulation.warnings.map(({ code, message }) => ({
                    code,
                    message: `${name[0]}: ${message}`,
                  })),
                )}
              />
              <Card title="The plates, at one scale">
                <PlateGallery plates={plates} />
              </Card>
              <Card title="From dimensions to results">
                <ParallelCoordinates
                  axes={designAxes(plates.map((plate) => plate.simulation))}
                  lines={styles}
                  legend
                />
              </Card>
              <Card title="Along the plate">
                <Profiles plates={plates} />
              </Card>
              {[...objectives.values()].map(
                (objective) =>
                  objective && (
                    <Card key={objective.label} title={`Convergence: ${objective.label}`}>
                      <Convergence
                        objective={objective}
                        runs={plates.map(({ name, search }) => ({
                          name,
                          steps: search?.objective.label === objective.label ? search.steps : [],
                        }))}
                      />
                    </Card>
                  ),
              )}
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}
