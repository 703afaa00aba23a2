/** A design as it lies on the plate, whether it is uniform or has zones. Lengths are in metres. */
import { count } from "../units/format";
import type { Units } from "../units/useUnits";
import type { Dimension } from "./terms";
import { type Design, isZoned, type Layout, type Zone } from "./types";

export interface Band extends Zone {
  layout: Layout;
  yn: number;
  zn: number;
  start: number;
  end: number;
}

type Extent = { length: number; width: number };

/** As the service counts them: a pitch that divides the extent but for rounding fits. */
const fitting = (extent: number, pitch: number) => Math.floor(extent / pitch + 1e-9);

/** Rounded down to a micrometre, so that the last row or hole still fits. */
export const evenPitch = (extent: number, number: number) =>
  Math.floor((extent * 1e6) / number + 1e-6) / 1e6;

export function bandsOf(design: Design, { length, width }: Extent): Band[] {
  if (!isZoned(design)) {
    const [rows, holes_per_row] = [fitting(length, design.xn), fitting(width, design.yn)];
    return [{ ...design, rows, holes_per_row, start: 0, end: rows * design.xn }];
  }
  let end = 0;
  return design.zones.map((zone) => {
    const start = end;
    end += zone.rows * zone.xn;
    const yn = width / zone.holes_per_row;
    return { ...zone, layout: zone.layout ?? "inline", yn, zn: design.zn, start, end };
  });
}

/** One dimension: its value, or its least and greatest over the zones. */
export function spanOf(bands: Band[], name: Dimension, { number }: Units, digits?: number) {
  const sizes = bands.map((band) => band[name]);
  const ends = [Math.min(...sizes), Math.max(...sizes)];
  return [...new Set(ends.map((size) => number(size, "length", digits)))].join("–");
}

export function meanOf(bands: Band[], name: Dimension): number {
  const sum = (of: (band: Band) => number) => bands.reduce((total, band) => total + of(band), 0);
  return sum((band) => band.rows * band[name]) / sum((band) => band.rows);
}

export const layoutsOf = (bands: Band[]) =>
  [...new Set(bands.map((band) => band.layout))].join(" and ");

/** "7 rows of 12 holes, inline, in 3 zones". */
export function patternWords(bands: Band[]): string {
  const rows = bands.reduce((sum, band) => sum + band.rows, 0);
  const holes = bands.map((band) => band.holes_per_row);
  const [least, most] = [Math.min(...holes), Math.max(...holes)];
  const each = `${least < most ? `${least} to ` : ""}${count(most, "hole")}`;
  const zones = bands.length > 1 ? `, in ${bands.length} zones` : "";
  return `${count(rows, "row")} of ${each}, ${layoutsOf(bands)}${zones}`;
}

/** "xn 6.25 · yn 5 · zn 2 · d 0.7 mm". */
export const sizeWords = (bands: Band[], units: Units) =>
  `${(["xn", "yn", "zn", "d"] as const).map((name) => `${name}\u00a0${spanOf(bands, name, units)}`).join(" · ")} ${units.symbol("length")}`;
