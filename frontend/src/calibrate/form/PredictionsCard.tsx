import { X } from "lucide-react";
import { GroupError } from "../../forms/GroupError";
import { ColumnPicker } from "../../network/ColumnPicker";
import { readingsOf } from "../../network/columns";
import { CasesTable } from "../../network/editor/CasesTable";
import { useElementTypes } from "../../network/elementTypes";
import type { Network } from "../../network/types";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Section } from "../../ui/Section";
import { count } from "../../units/format";
import { editSettings, useCalibrationDraft } from "../draft";

/** The conditions, and the readings, for which the calibrated network gets error bars. */
export function PredictionsCard({ network }: { network: Network }) {
  const predict = useCalibrationDraft((draft) => draft.settings.predict) ?? [];
  const cases = network.cases?.length ?? 0;
  const offered = readingsOf(network, useElementTypes()).filter(
    ({ name }) => !predict.includes(name),
  );
  const summary = `${count(cases, "load case")}, ${count(predict.length, "reading")} chosen`;
  return (
    <Card title="6. Predictions" help="calibration#predictions">
      <Section
        title="Flows, temperatures and backflow margins at other conditions"
        summary={cases || predict.length ? summary : "none asked for"}
        closed
      >
        <CasesTable network={network} />
        <p className="muted">
          Each gets an error bar, as drawn and in every load case. With no reading chosen, all
          margins, temperatures and flows do.
        </p>
        <div className="row">
          {predict.map((name, i) => (
            <span key={name} className="user-text">
              <Button
                small
                icon={X}
                aria-label={`Do not predict ${name}`}
                onClick={() => editSettings({ predict: predict.toSpliced(i, 1) })}
              >
                {name}
              </Button>
              <GroupError name={`predict.${i}`} />
            </span>
          ))}
        </div>
        <ColumnPicker
          action="Predict this"
          columns={offered}
          onPick={({ name }) => editSettings({ predict: [...predict, name] })}
        />
      </Section>
    </Card>
  );
}
