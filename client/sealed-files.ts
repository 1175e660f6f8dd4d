// What the commands about one sealed file share.
import type { Queryable } from '../database/connection.js';
import { liveFileNamed } from '../ledger/sealing/vendor-files.js';
import type { StoredFile } from '../database/outbox/files.js';
import { submittedFiles } from '../database/outbox/submit.js';
import { InputError } from '../payroll/errors.js';

export async function requireFile(db: Queryable, name: string): Promise<StoredFile> {
  const file =
    (await liveFileNamed(db, name)) ??
    (await submittedFiles(db, 'upper($1) in (f.name, f.subject)', [name])).at(-1);
  if (!file)
    throw new InputError(
      'No sealed period has that file, and fsa send has stored none. Give a name such as FSA467.S1JAN09; fsa status lists them.',
    );
  return file;
}
