import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { download } from "../api/download";
import { useUnitSystem } from "../units/useUnits";
import { ErrorDialog } from "./ErrorDialog";
import { Menu } from "./Menu";

export interface Export {
  label: string;
  format: string;
  /** A function where the result must be stored before it has an address. */
  url: string | (() => Promise<string>);
  /** To send, for a file that is made from what the page holds. */
  body?: unknown;
}

const FILES = {
  "report.html": ["Printable report", "HTML"],
  "result.xlsx": ["Results for Excel", "xlsx"],
  "result.csv": ["Results as text", "CSV"],
  "drawing.dxf": ["Drawing for CAD, in mm", "DXF"],
  "drawing.svg": ["Drawing as a picture", "SVG"],
  "holes.csv": ["Hole centres", "CSV"],
} as const;

export type ExportFile = keyof typeof FILES;

/** The menu's entries for files under the address `base`, such as "/api/v1/jobs/1". */
export const exportsOf = (
  base: string | (() => Promise<string>),
  ...files: ExportFile[]
): Export[] =>
  files.map((file) => ({
    label: FILES[file][0],
    format: FILES[file][1],
    url: typeof base === "string" ? `${base}/${file}` : async () => `${await base()}/${file}`,
  }));

interface Props {
  exports: Export[];
  /** Of the saved design or network, if what is exported is that revision unchanged. */
  revision?: number;
  disabled?: boolean;
}

/** Every file comes in the units that the page shows. */
export function ExportMenu({ exports, revision, disabled }: Props) {
  const units = useUnitSystem((state) => state.system);
  const saving = useMutation({
    mutationFn: async ({ url, body }: Export) => {
      const path = typeof url === "string" ? url : await url();
      const query = new URLSearchParams({ units, ...(revision && { revision: `${revision}` }) });
      return download(`${path}${path.includes("?") ? "&" : "?"}${query}`, body);
    },
  });
  return (
    <>
      <Menu
        label="Export"
        icon={Download}
        disabled={disabled}
        busy={saving.isPending}
        items={exports.map((each) => ({
          label: each.label,
          note: each.format,
          onSelect: () => saving.mutate(each),
        }))}
      />
      <ErrorDialog title="The export failed" mutation={saving} />
    </>
  );
}
