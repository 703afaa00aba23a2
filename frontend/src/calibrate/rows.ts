import type { Request } from "./draft";

type Rows = NonNullable<Request["exclude_rows"]>;

/** From "10, 20-35". A part that is neither a row nor a range is NaN, which no request may carry. */
export const readRows = (text: string): Rows =>
  text
    .replace(/\s*[-–]\s*/g, "-")
    .split(/[,;\s]+/)
    .filter(Boolean)
    .map((part) => {
      const [, first, last] = /^(\d+)(?:-(\d+))?$/.exec(part) ?? [];
      return last ? [Number(first), Number(last)] : Number(first);
    });

export const rowsText = (rows: Rows) =>
  rows.map((each) => (Array.isArray(each) ? each.join("-") : each)).join(", ");
