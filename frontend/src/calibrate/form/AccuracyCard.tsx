import { NumberField } from "../../forms/NumberField";
import { entry } from "../../network/types";
import { Card } from "../../ui/Card";
import { DataTable } from "../../ui/DataTable";
import { Section } from "../../ui/Section";
import { differenceOf } from "../../units/quantities";
import { type Accuracy, edit, useCalibrationDraft } from "../draft";
import { type Instrument, KINDS, type Kind, keyIn } from "../sensors";

const MOST_UNFOLDED = 10;

const FIELDS = [
  { header: "Scatter", store: "accuracies", field: "sigma", part: "absolute" },
  { header: "Relative scatter", store: "accuracies", field: "sigma", part: "relative" },
  { header: "Offset", store: "biases", field: "bias", part: "absolute" },
  { header: "Gain error", store: "biases", field: "bias", part: "relative" },
] as const;

/** One instrument, or all of a kind. */
interface Row {
  label: string;
  kind: Kind;
  instruments: Instrument[];
  /** Its name in the request, if it is one. */
  name?: string;
}

export function AccuracyCard({ instruments }: { instruments: Instrument[] }) {
  const together = Object.values(KINDS).flatMap((kind) => {
    const alike = instruments.filter((each) => each.kind === kind && each.role !== "ambient");
    const label = `All ${kind.label.toLowerCase()} columns (${alike.length})`;
    return alike.length ? { label, kind, instruments: alike } : [];
  });
  const singly = instruments.map((each) => ({ ...each, label: each.name, instruments: [each] }));
  return (
    <Card title="4. Instruments" help="calibration#instruments">
      <p className="muted">
        <strong>Scatter</strong> changes from reading to reading; left empty, it is estimated.{" "}
        <strong>Offset</strong> and <strong>gain error</strong> stay the same all day, and are what
        a data sheet states; left empty, the error bars leave them out. Give standard deviations:
        half a 95 % figure, or 0.58 of a limit.
      </p>
      {instruments.length ? (
        <>
          <AccuracyTable label="Accuracy by kind of instrument" rows={together} />
          <Section title="Each instrument" closed={instruments.length > MOST_UNFOLDED}>
            <AccuracyTable label="Accuracy of each instrument" rows={singly} />
          </Section>
        </>
      ) : (
        <p>The file’s instruments will be listed here.</p>
      )}
    </Card>
  );
}

function AccuracyTable({ label, rows }: { label: string; rows: Row[] }) {
  const draft = useCalibrationDraft();

  function cell({ label, kind, instruments, name }: Row, of: (typeof FIELDS)[number]) {
    const { header, store, field, part } = of;
    if (field === "sigma" && instruments[0]?.role === "ambient") return null;
    const all = draft[store];
    const keys = instruments.map((each) => keyIn(all, each));
    const given = keys.map((key): Accuracy => entry(all, key) ?? {});
    const values = new Set(given.map((each) => each[part] ?? null));
    const estimated =
      field === "sigma" &&
      instruments.some(({ role }) => role === "sensor") &&
      !given.some((each) => each.absolute || each.relative);
    const nested = part === "relative" || given[0]?.relative != null;
    return (
      <NumberField
        label={`${header} of ${label}`}
        name={name && `${field}.${name}${nested ? `.${part}` : ""}`}
        layout="bare"
        quantity={part === "absolute" ? differenceOf(kind.quantity) : "fraction"}
        placeholder={values.size > 1 ? "varies" : estimated ? "estimated" : "none"}
        value={values.size > 1 ? null : [...values][0]}
        onChange={(value) => {
          const changed = keys.map((key, i) => [key, { ...given[i], [part]: value }]);
          edit({ [store]: { ...all, ...Object.fromEntries(changed) } });
        }}
      />
    );
  }

  function nameCell({ label, name, instruments: [first] }: Row) {
    const notes = name && first ? [first.header.includes(name) ? "" : first.header] : [];
    if (name && first?.role === "boundary") notes.push("boundary");
    return (
      <span className="user-text">
        {label} <span className="muted">{notes.filter(Boolean).join(" · ")}</span>
      </span>
    );
  }

  return (
    <div className="accuracy-table">
      <DataTable
        label={label}
        tall
        rows={rows}
        columns={[
          { header: "Instrument", cell: nameCell },
          ...FIELDS.map((of) => ({ header: of.header, cell: (row: Row) => cell(row, of) })),
        ]}
      />
    </div>
  );
}
