/** A block of cells that was copied from a spreadsheet. */

import { useEffect, useRef, useState } from "react";
import { Callout } from "../ui/Callout";
import { hasDecimalComma, readNumber } from "../units/parse";
import type { Quantity, Unit } from "../units/quantities";

export type Block = string[][];

const CELL = /(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r\n?|\n|$)/gy;

/** Tabs part its cells, which are quoted if they hold a line break. Empty rows are left out. */
export function readBlock(text: string): Block {
  const rows: Block = [[]];
  for (const [, quoted, plain = "", end] of text.matchAll(CELL)) {
    rows.at(-1)?.push((quoted?.replaceAll('""', '"') ?? plain).trim());
    if (!end) break;
    if (end !== "\t") rows.push([]);
  }
  return rows.filter((row) => row.some(Boolean));
}

/** Reads the block's cells as numbers in SI. It throws for a cell that is none. */
export function numberReader(block: Block) {
  const decimalComma = hasDecimalComma(block.flat());
  return (text: string, quantity: Quantity, unit: Unit): number | null => {
    const { value, error, meanings } = readNumber(text, quantity, unit, decimalComma);
    if (meanings) throw new Error(`${error} Write it as one of those.`);
    if (error) throw new Error(`“${text}” cannot be read. ${error}.`);
    return value;
  };
}

/**
 * A ref for a table that takes blocks. `onPaste` gets the `data-row` and `data-column` of the cell
 * with the focus; a single value is left to that cell's own box. What `onPaste` throws becomes the
 * `refusal`, for as long as the table's `content` stays the same.
 */
export function usePastedBlock(
  content: unknown,
  onPaste: (block: Block, row: number, column: number) => void,
) {
  const table = useRef<HTMLTableElement>(null);
  const [refused, setRefused] = useState<{ message: string; content: unknown }>();
  useEffect(() => {
    // On the document, since a list to choose from gets no such event.
    function paste(event: ClipboardEvent) {
      const cell = document.activeElement?.closest<HTMLElement>("[data-column]");
      const block = readBlock(event.clipboardData?.getData("text") ?? "");
      if (!cell || !table.current?.contains(cell) || block.flat().length < 2) return;
      event.preventDefault();
      try {
        onPaste(block, Number(cell.dataset.row), Number(cell.dataset.column));
      } catch (error) {
        setRefused({ message: (error as Error).message, content });
      }
    }
    document.addEventListener("paste", paste);
    return () => document.removeEventListener("paste", paste);
  });
  const refusal = refused && refused.content === content && (
    <Callout tone="bad">
      <strong>Nothing was pasted.</strong> {refused.message}
    </Callout>
  );
  return { table, refusal };
}
