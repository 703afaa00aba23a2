import { Plus, Trash2 } from "lucide-react";
import { useState } from "react";
import { Checkbox } from "../../forms/Checkbox";
import { NumberField } from "../../forms/NumberField";
import { TextField } from "../../forms/TextField";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { DataTable } from "../../ui/DataTable";
import { Section } from "../../ui/Section";
import { count } from "../../units/format";
import { editSettings, type Log, type Reading, useCalibrationDraft } from "../draft";
import { readRows, rowsText } from "../rows";
import { Trace } from "../Trace";

/** A start and an end. */
type Span = number[];

/** Which rows become operating points: a log's steady stretches, and the rows left out. */
export function PointsCard({ reading }: { reading?: Reading }) {
  const { log: options, exclude_rows = [] } = useCalibrationDraft((draft) => draft.settings);
  const [typed, setTyped] = useState("");
  const log = reading?.log;
  const stands = rowsText(readRows(typed)) === rowsText(exclude_rows);
  return (
    <Card title="3. Operating points" help="calibration#logs">
      {!reading ? (
        <p>A table’s rows, or a log’s steady stretches, will be shown here.</p>
      ) : log ? (
        <>
          <p className="muted">
            This is a time series. Each shaded stretch is averaged into one operating point.
          </p>
          <Trace log={log} />
          <Stretches log={log} given={options?.stretches} />
        </>
      ) : (
        <p className="muted">Each row is fitted as a steady operating point of its own.</p>
      )}
      {reading && (reading.time_column !== null || options) && (
        <Checkbox
          label="Average this file’s steady stretches"
          checked={options?.average ?? Boolean(log)}
          onChange={(average) => editSettings({ log: { average } })}
        />
      )}
      {reading && (
        <div className="field-row wide">
          <TextField
            label="Rows to leave out"
            name="exclude_rows"
            layout="stacked"
            placeholder="none"
            hint="As numbered in the file: 10, 20-35"
            error={exclude_rows.some(Number.isNaN) ? "Give rows as in 10, 20-35" : undefined}
            value={stands ? typed : rowsText(exclude_rows)}
            onChange={(text) => {
              setTyped(text);
              editSettings({ exclude_rows: readRows(text) });
            }}
          />
        </div>
      )}
    </Card>
  );
}

function Stretches({ log, given }: { log: Log; given?: Span[] }) {
  const spans = given?.length ? given : log.stretches.map(({ start, end }): Span => [start, end]);
  const set = (stretches: Span[]) => editSettings({ log: { stretches } });
  const end = (which: 0 | 1) => (span: Span, i: number) => (
    <NumberField
      label={`${which ? "End" : "Start"} of stretch ${i + 1}, s`}
      name={which ? `log.stretches.${i}` : undefined}
      layout="bare"
      required
      value={span[which]}
      onChange={(value) => set(spans.with(i, span.with(which, value ?? Number.NaN)))}
    />
  );
  return (
    <Section
      title="Correct the stretches"
      summary={`${count(spans.length, "operating point")}, as ${given?.length ? "you gave them" : "found"}`}
      closed={spans.length > 0 && !given?.length}
    >
      {spans.length > 0 && (
        <div className="stretch-table">
          <DataTable
            label="Steady stretches"
            tall
            rows={spans}
            columns={[
              { header: "#", cell: (_, i) => i + 1 },
              { header: "From (s)", cell: end(0) },
              { header: "To (s)", cell: end(1) },
              {
                header: "Remove",
                hideHeader: true,
                cell: (_, i) => (
                  <Button
                    variant="quiet"
                    icon={Trash2}
                    aria-label={`Remove stretch ${i + 1}`}
                    disabled={spans.length === 1}
                    onClick={() => set(spans.toSpliced(i, 1))}
                  />
                ),
              },
            ]}
          />
        </div>
      )}
      <div className="row">
        <Button icon={Plus} onClick={() => set([...spans, [Number.NaN, Number.NaN]])}>
          Add a stretch
        </Button>
        {Boolean(given?.length) && (
          <Button variant="quiet" onClick={() => editSettings({ log: undefined })}>
            Find them again
          </Button>
        )}
      </div>
    </Section>
  );
}
