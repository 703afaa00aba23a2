import type { ComponentType } from "react";
import type { ExportFile } from "../ui/ExportMenu";
import { onDemand } from "../ui/onDemand";
import type { JobOf, Kind, Succeeded } from "./types";

interface KindEntry<K extends Kind> {
  label: string;
  /** Where its request is posted. */
  path: string;
  files: ExportFile[];
  /** Whether its history shows an objective getting better. */
  converges?: boolean;
  Result: ComponentType<{ job: Succeeded<K> }>;
  /** What was asked, shown whatever became of the job. */
  Inputs?: ComponentType<{ job: JobOf<K> }>;
  /** Puts the job's request into its form, and gives that form's address. */
  reopen: (job: JobOf<K>, name: string) => Promise<string>;
}

const TABLES: ExportFile[] = ["result.xlsx", "result.csv"];
export const PLATE_FILES: ExportFile[] = [
  "drawing.dxf",
  "drawing.svg",
  "holes.csv",
  "report.html",
  ...TABLES,
];

const PLATE_JOB = {
  Inputs: onDemand(async () => (await import("../optimize/JobInputs")).JobInputs),
  reopen: async (job: JobOf<Exclude<Kind, "flow" | "calibration" | "sizing">>, name: string) =>
    (await import("../optimize/reopen")).reopen(job, name),
};

export const KINDS: { [K in Kind]: KindEntry<K> } = {
  simulation: {
    label: "Simulation",
    path: "/api/v1/simulations",
    files: PLATE_FILES,
    Result: onDemand(async () => (await import("../plate/SimulationResult")).SimulationResult),
    ...PLATE_JOB,
  },
  optimization: {
    label: "Optimization",
    path: "/api/v1/optimizations",
    files: PLATE_FILES,
    converges: true,
    Result: onDemand(
      async () => (await import("../optimize/search/OptimizationResult")).OptimizationResult,
    ),
    ...PLATE_JOB,
  },
  front: {
    label: "Trade-off front",
    path: "/api/v1/fronts",
    files: TABLES,
    Result: onDemand(async () => (await import("../optimize/front/FrontResult")).FrontResult),
    ...PLATE_JOB,
  },
  sweep: {
    label: "Sweep",
    path: "/api/v1/sweeps",
    files: TABLES,
    Result: onDemand(async () => (await import("../optimize/sweep/SweepResult")).SweepResult),
    ...PLATE_JOB,
  },
  tolerance: {
    label: "Tolerance study",
    path: "/api/v1/tolerances",
    files: TABLES,
    Result: onDemand(
      async () => (await import("../optimize/tolerances/ToleranceResult")).ToleranceResult,
    ),
    ...PLATE_JOB,
  },
  flow: {
    label: "Network flow",
    path: "/api/v1/flows",
    files: ["report.html", ...TABLES],
    Result: onDemand(async () => (await import("../network/results/FlowResult")).FlowJobResult),
    async reopen({ request, name }) {
      (await import("../network/draft")).replaceNetwork(request.network, name ?? "Network");
      return "/network";
    },
  },
  calibration: {
    label: "Calibration",
    path: "/api/v1/calibrations",
    files: ["report.html", ...TABLES],
    converges: true,
    Result: onDemand(
      async () => (await import("../calibrate/results/CalibrationResult")).CalibrationResult,
    ),
    reopen: async (job) => (await import("../calibrate/request")).reopen(job),
  },
  sizing: {
    label: "Sizing",
    path: "/api/v1/sizings",
    files: TABLES,
    converges: true,
    Result: onDemand(async () => (await import("../sizing/SizingResult")).SizingResult),
    async reopen({ id, name, request }, title) {
      (await import("../sizing/draft")).load(request, `Network of ${title}`, name ?? "", id);
      return "/sizing";
    },
  },
};
