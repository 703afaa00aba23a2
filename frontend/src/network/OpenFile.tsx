import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { type Schemas, upload } from "../api/client";
import { FileDrop } from "../forms/FileDrop";
import { SelectField } from "../forms/SelectField";
import { Button } from "../ui/Button";
import { Callout } from "../ui/Callout";
import { replaceNetwork } from "./draft";
import { useElementTypes } from "./elementTypes";
import { readNetworkFile } from "./networkFile";

const DECK_UNITS = { "": "As its numbers suggest", m: "m, Pa, kg/s", mm: "mm, MPa, t/s" };

interface Choice {
  files: [File, ...File[]];
  /** Of a deck. */
  step?: number;
}

const mainOf = (files: Choice["files"]) =>
  files.find(({ name }) => /\.inp$/i.test(name)) ?? files[0];

/** Opens a network file, a workbook or a CalculiX deck. Of a deck's steps, it asks which. */
export function OpenFile({ onOpened }: { onOpened?: () => void }) {
  const types = useElementTypes();
  const [units, setUnits] = useState<keyof typeof DECK_UNITS>("");

  /** Gives the number of steps, if one has yet to be chosen. */
  async function open({ files, step }: Choice) {
    const main = mainOf(files);
    const stem = main.name.replace(/\.\w+$/, "");
    // This page reads its own files, which may be unfinished.
    if (/\.json$/i.test(main.name)) {
      const { network, warnings } = await readNetworkFile(main, types);
      replaceNetwork(network, stem, null, { remarks: warnings });
    } else {
      const query = new URLSearchParams({
        ...(units && { units }),
        ...(step && { step: `${step}` }),
      });
      const read = await upload<Schemas["NetworkFile"]>(
        `/api/v1/network-files/read?${query}`,
        ...files,
      );
      if (!step && (read.steps ?? 1) > 1) return read.steps;
      const name = step ? `${stem}, step ${step}` : stem;
      replaceNetwork(read.network, name, null, { remarks: read.warnings });
    }
    onOpened?.();
  }
  const { mutate, data: steps, error, variables, isPending } = useMutation({ mutationFn: open });

  return (
    <>
      <FileDrop
        label={isPending ? "Reading…" : "Drop a network file, or choose one"}
        hint="Nozzle’s .json or .xlsx, or a CalculiX .inp with the files that it includes"
        onFiles={(files) => mutate({ files })}
      />
      <SelectField label="Units of a deck" options={DECK_UNITS} value={units} onChange={setUnits} />
      {steps && variables && (
        <Callout tone="info">
          <p>This deck has {steps} steps. Which is to be opened?</p>
          <div className="row">
            {Array.from({ length: steps }, (_, i) => i + 1).map((step) => (
              <Button key={step} small onClick={() => mutate({ ...variables, step })}>
                Step {step}
              </Button>
            ))}
          </div>
        </Callout>
      )}
      {error && (
        <Callout tone="bad">
          “{mainOf(variables.files).name}” was not opened: {error.message.replace(/\.?$/, ".")}
        </Callout>
      )}
    </>
  );
}
