// What the commands that read a local vendor file share.
import { counted } from '../payroll/counted.js';
import { readVendorFile } from '../payroll/files/read-file.js';
import type { FileFindings, OpenFile } from '../payroll/files/read-file.js';
import { block } from './format/text.js';
import { about, readLocalFile } from './local-files.js';

export const openFile = (file: string): Promise<OpenFile> =>
  readVendorFile(readLocalFile(file)).catch(about(file));

export const framingOf = ({ format }: FileFindings): string =>
  `${format.encoding.toUpperCase()}, ${format.lineEnding === 'none' ? 'no line ends' : format.lineEnding.toUpperCase()}`;

export function problemLines(file: string, { problems, problemCount }: FileFindings): string[] {
  const more = problemCount > problems.length ? [`and ${problemCount - problems.length} more`] : [];
  return block(`${file} has ${counted(problemCount, 'problem')}`, [...problems, ...more]);
}
