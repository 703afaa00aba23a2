import { useQuery } from "@tanstack/react-query";
import { FolderOpen, Plus, Undo2 } from "lucide-react";
import { useState } from "react";
import { Button } from "../../ui/Button";
import { sentence } from "../../units/format";
import {
  plateOfCase,
  samePlate,
  startCase,
  startOwnPart,
  undoReplacement,
  usePlateDraft,
  useReplaced,
} from "../draft";
import { casesQuery } from "../queries";
import type { Plate } from "../types";
import { OpenDesignDialog } from "./OpenDesignDialog";
import "../plate.css";

export function StartFrom({ plate }: { plate: Plate }) {
  const cases = useQuery(casesQuery).data ?? [];
  const source = usePlateDraft((draft) => draft.source);
  const { before, reason } = useReplaced();
  const [choosing, setChoosing] = useState(false);
  const current = source ? undefined : cases.find(({ name }) => name === plate.case);
  const changed = current && !samePlate(plateOfCase(current), plate);

  const [template, lost] = [cases.at(-1), before?.plate];
  // Nothing was lost if what got replaced was a case as it comes.
  const atStake = lost && !cases.some((each) => samePlate(plateOfCase(each), lost));

  let origin = source
    ? `Working on “${source.name}”, last saved as revision ${source.revision}.`
    : "Your own plate.";
  if (current) origin = changed ? `The ${current.name} case, with changes.` : current.description;
  if (!current || changed) {
    const everyRow = plate.limits.wall_temperature_basis === "hottest_row";
    origin += ` The wall’s limit is on ${everyRow ? "the hottest row" : "the RMS of the rows"}.`;
  }
  return (
    <fieldset className="section start-from">
      <legend>Start from</legend>
      <div className="row">
        {cases.map((each) => (
          <Button
            key={each.name}
            className="grow"
            aria-pressed={each === current}
            title={each.description}
            onClick={() => startCase(each)}
          >
            {sentence(each.name)}
          </Button>
        ))}
      </div>
      <div className="row">
        <Button icon={Plus} className="grow" onClick={() => template && startOwnPart(template)}>
          New part
        </Button>
        <Button
          icon={FolderOpen}
          className="grow"
          aria-pressed={source !== null}
          onClick={() => setChoosing(true)}
        >
          Saved
        </Button>
      </div>
      <div className="origin">
        <p className="field-note">{atStake ? reason : origin.replaceAll("degC", "°C")}</p>
        {atStake && (
          <Button variant="quiet" small icon={Undo2} onClick={undoReplacement}>
            Undo
          </Button>
        )}
      </div>
      {choosing && <OpenDesignDialog onClose={() => setChoosing(false)} />}
    </fieldset>
  );
}
