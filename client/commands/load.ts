import { isKnownEncoding } from '../../payroll/exports/decode.js';
import { loadFolder } from '../../database/load/load.js';
import type { LoadOptions } from '../../database/load/load.js';
import { cycleName } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import type { Environment } from '../../runtime/setting-reader.js';
import { withDatabase } from '../connections.js';
import { messageLines, paragraphs, table } from '../format/text.js';
import { progressLine } from '../terminal.js';
import type { Result } from '../terminal.js';

export function load(
  env: Environment,
  folder: string,
  flags: Pick<LoadOptions, 'encoding' | 'dateOrder' | 'allowEmpty'>,
): Promise<Result> {
  if (flags.encoding !== undefined && !isKnownEncoding(flags.encoding))
    throw new InputError('--encoding must name an encoding, such as utf-8, windows-1250 or cp850.');
  return withDatabase(env, async ({ db, rules }) => {
    const progress = progressLine();
    const onProgress = (file: string, read: number, all: number): void =>
      progress.show(`Loading ${file}: ${Math.floor((100 * read) / all)}% of ${Math.ceil(all / 1e6)} MB`);
    const loaded = await loadFolder(db, folder, {
      ...flags,
      recordTypes: rules.recordTypes,
      onProgress,
    }).finally(() => progress.clear());
    return {
      json: loaded,
      text: paragraphs(
        table(
          ['Loaded', 'Rows'],
          loaded.tables.map(({ file, rows }) => [file, rows.toLocaleString('en-US')]),
        ),
        table(
          ['Pay cycle', 'Check date', 'State'],
          loaded.cycles.map((cycle) => [cycleName(cycle), cycle.checkDate, cycle.state]),
        ),
        [...messageLines(loaded.messages), ...loaded.notes],
      ),
    };
  });
}
