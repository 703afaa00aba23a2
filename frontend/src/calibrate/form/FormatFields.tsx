import { useState } from "react";
import { NumberField } from "../../forms/NumberField";
import { SelectField } from "../../forms/SelectField";
import { TextField } from "../../forms/TextField";
import { Section } from "../../ui/Section";
import { count } from "../../units/format";
import { editTable, type Reading, useCalibrationDraft } from "../draft";

const FOUND = ["", "As found"] as const;
const DELIMITERS = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces" };
const MARKS = { ".": "point", ",": "comma" };
const STANDARDS = {
  273.15: "0 °C",
  288.15: "15 °C",
  288.71: "60 °F",
  293.15: "20 °C",
  294.26: "70 °F",
  298.15: "25 °C",
};
const ENCODINGS = {
  "utf-8": "UTF-8",
  cp1252: "Windows, Western",
  cp1250: "Windows, Central European",
  cp1251: "Windows, Cyrillic",
  cp1253: "Windows, Greek",
  cp1254: "Windows, Turkish",
  cp932: "Windows, Japanese",
  gbk: "Windows, Chinese",
  cp949: "Windows, Korean",
};

export function formatOf(reading: Reading): string {
  const delimiter = DELIMITERS[reading.delimiter as keyof typeof DELIMITERS];
  return [
    count(reading.rows, "row"),
    `${reading.columns.filter((column) => column.name).length} of ${reading.columns.length} columns used`,
    reading.skipped && `${count(reading.skipped, "blank reading")} skipped`,
    reading.sheet && `sheet “${reading.sheet}”`,
    reading.header_row ? `header in row ${reading.header_row}` : "no header",
    delimiter && `${delimiter}, decimal ${MARKS[reading.decimal]}, ${reading.encoding}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/** What the file does not say itself, or says ambiguously. */
export function FormatFields({ reading }: { reading?: Reading }) {
  const table = useCalibrationDraft((draft) => draft.table);
  const [codes, setCodes] = useState("");
  const split = (text: string) => text.split(/[;\s]+/).filter(Boolean);
  const missing = (table.missing ?? []).join(" ");
  const choice = (option: "sheet" | "decimal" | "delimiter" | "encoding", label: string) => ({
    label,
    name: `table.${option}`,
    layout: "stacked" as const,
    value: table[option] ?? "",
    onChange: (value: string) => editTable({ [option]: value || null }),
  });
  const standard = table.standard_conditions;
  const standards = {
    ...(standard && { [standard.temperature]: `${standard.temperature} K` }),
    ...STANDARDS,
  };
  const sheets = reading?.sheets ?? [];
  const needed =
    sheets.length > 1 ||
    Boolean(reading?.errors.length) ||
    reading?.columns.some((column) => column.gauge);
  const [opened, setOpened] = useState(false);
  if (needed && !opened) setOpened(true);

  return (
    <Section title="Ambient pressure and file format" closed={!opened}>
      <div className="field-row">
        <NumberField
          label="Ambient pressure"
          name="table.ambient_pressure"
          layout="stacked"
          quantity="pressure"
          hint="Added to gauge pressures"
          placeholder={table.ambient_pressure == null ? reading?.ambient_pressure : null}
          value={table.ambient_pressure}
          onChange={(ambient_pressure) => editTable({ ambient_pressure })}
        />
        <SelectField
          label="Standard volume flows refer to"
          name="table.standard_conditions"
          layout="stacked"
          hint={`At ${(standard?.pressure ?? 101325) / 1e5} bar`}
          options={[FOUND, ...Object.entries(standards)]}
          value={String(standard?.temperature ?? "")}
          onChange={(kelvin) =>
            editTable({
              standard_conditions: kelvin ? { ...standard, temperature: Number(kelvin) } : null,
            })
          }
        />
        {sheets.length > 1 && (
          <SelectField
            {...choice("sheet", "Sheet")}
            options={[FOUND, ...sheets.map((name) => [name, name] as const)]}
          />
        )}
        <SelectField
          {...choice("decimal", "Decimal mark")}
          options={[FOUND, [".", "Point, as in 1,234.5"], [",", "Comma, as in 1.234,5"]]}
        />
        {(!reading || reading.format === "csv") && (
          <>
            <SelectField
              {...choice("delimiter", "Cells parted by")}
              options={[FOUND, ...Object.entries(DELIMITERS)]}
            />
            <SelectField
              {...choice("encoding", "Encoding")}
              options={[FOUND, ...Object.entries(ENCODINGS)]}
            />
          </>
        )}
        <NumberField
          label="Header row"
          name="table.header_row"
          layout="stacked"
          placeholder={reading?.header_row || null}
          value={table.header_row}
          onChange={(header_row) => editTable({ header_row })}
        />
        <TextField
          label="Codes for no reading"
          name="table.missing"
          layout="stacked"
          hint="Such as -9999 OVER"
          value={split(codes).join(" ") === missing ? codes : missing}
          onChange={(text) => {
            setCodes(text);
            editTable({ missing: split(text) });
          }}
        />
      </div>
    </Section>
  );
}
