import { ChevronLeft, ChevronRight } from "lucide-react";
import { BLUE, INK } from "../../charts/colours";
import { ParallelCoordinates } from "../../charts/ParallelCoordinates";
import { designAxes } from "../../compare/designAxes";
import type { Succeeded } from "../../jobs/types";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { DataTable } from "../../ui/DataTable";
import { useQueryParameter } from "../../ui/useQueryParameter";
import { count } from "../../units/format";
import { useUnits } from "../../units/useUnits";
import { AdoptButton } from "../AdoptButton";
import { PickedPlate } from "../PickedPlate";
import { StudyButtons } from "../StudyButtons";
import { plateFound, type Summary, summaryColumns } from "../search/summaries";
import { FrontChart } from "./FrontChart";

/** The front, and the design picked from it. The pick is part of the address. */
export function FrontPicker({ job }: { job: Succeeded<"front"> }) {
  const { points, goal } = job.result;
  const units = useUnits();
  const [number, setNumber] = useQueryParameter("design");
  const picked = points[Number(number) - 1] ?? points.at(-1);
  if (!picked) return null;
  const index = points.indexOf(picked);
  const pick = (point?: Summary) => point && setNumber(String(points.indexOf(point) + 1));
  const plate = plateFound(job, picked);
  const what = `design ${index + 1} of the front`;
  return (
    <>
      <Card
        title={`${count(points.length, "design")} on the front. Click one to pick it.`}
        help="optimizing#the-trade-off-front"
        actions={
          <>
            <Button
              icon={ChevronLeft}
              aria-label="Less pressure drop"
              onClick={() => pick(points[index - 1])}
            />
            <span role="status">Design {index + 1}</span>
            <Button
              icon={ChevronRight}
              aria-label="More pressure drop"
              onClick={() => pick(points[index + 1])}
            />
            <StudyButtons
              plate={plate}
              what={what}
              subject={`Design ${index + 1} of “${job.name ?? "an unnamed run"}”`}
            />
            <AdoptButton plate={plate} what={what} />
          </>
        }
      >
        <FrontChart
          job={job}
          points={points}
          goal={goal === "least-coolant" ? "mass_flow" : "htc_rms"}
          picked={picked}
          onPick={pick}
        />
      </Card>
      <PickedPlate plate={plate} />
      <Card title="Every design on the front">
        <ParallelCoordinates
          axes={designAxes(points.map((point) => ({ ...point, conditions: plate.conditions })))}
          lines={points.map((_, i) => ({
            label: `Design ${i + 1}`,
            colour: i === index ? INK : BLUE,
            faint: i !== index,
          }))}
        />
        <DataTable
          label="Designs on the front"
          tall
          rows={points}
          isSelected={(point) => point === picked}
          columns={[
            { header: "No.", value: (point) => points.indexOf(point) + 1 },
            ...summaryColumns(job, points, units),
            {
              header: "Action",
              hideHeader: true,
              cell: (point, i) => (
                <Button small aria-label={`Pick design ${i + 1}`} onClick={() => pick(point)}>
                  Pick
                </Button>
              ),
            },
          ]}
        />
      </Card>
    </>
  );
}
