import { InputError } from '../../payroll/errors.js';

export const MAX_PROBLEMS = 50;

/** Faults whose fix depends on the command that reads the file. */
export type FaultKind = 'encoding' | 'format' | 'archive';

/** Something that stops a file from being read any further. Its message is the cause, a semicolon and the fix. */
export class UnreadableFile extends InputError {
  constructor(
    message: string,
    readonly line?: number,
    readonly kind?: FaultKind,
  ) {
    super(message);
  }
}

/** `pppdrc.csv, line 7, column gtn_amt: ...` */
export function problemAt(
  file: string,
  line: number | undefined,
  column: string | undefined,
  cause: string,
): string {
  return `${file}${line ? `, line ${line}` : ''}${column ? `, column ${column}` : ''}: ${cause}`;
}
