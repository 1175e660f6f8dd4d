import { InputError } from '../../payroll/errors.js';

export const MAX_PROBLEMS = 50;

/** Something that stops a file from being read any further. */
export class UnreadableFile extends InputError {
  constructor(
    message: string,
    readonly line?: number,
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
