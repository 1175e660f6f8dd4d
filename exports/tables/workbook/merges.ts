// Merged cells show one value in several places, and the workbook stores it in the first alone.
import type { Header, RowBlock } from '../header.js';
import { UnreadableFile } from '../problems.js';

/** Columns count from 0 and rows from 1. Both ends are included. */
export interface Range {
  /** `A2:A4` */
  reference: string;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

interface MergeCheck {
  see(block: RowBlock): void;
  /** For after the last row. Merged titles, blanks and columns that are not read do no harm. */
  refuseIfInRows: (range: Range) => void;
}

export function mergeCheck(header: Header, lastRow: number): MergeCheck {
  const { positions } = header;
  /** For each line, a bit for each wanted cell that has a value. */
  const filled = new Uint16Array(lastRow);
  const bitsOf = (has: (position: number) => boolean): number =>
    positions.reduce((bits, position, index) => (has(position) ? bits | (1 << index) : bits), 0);

  return {
    see({ rows, lines }) {
      rows.forEach((row, index) => {
        if (header.isRow?.(row) ?? true) filled[lines[index]!] = bitsOf((position) => Boolean(row[position]));
      });
    },
    refuseIfInRows({ reference, left, right, top, bottom }) {
      const isCovered = (position: number): boolean => position >= left && position <= right;
      const covered = bitsOf(isCovered);
      const rows = filled.subarray(top, bottom + 1).filter((bits) => bits !== 0);
      if (rows.length * positions.filter(isCovered).length > 1 && rows.some((bits) => bits & covered))
        throw new UnreadableFile(
          `cells ${reference} are merged, so only one of them holds the value; unmerge the table's cells and give each its own value`,
          top,
        );
    },
  };
}
