import { openDatabase, queryOne } from '../../database/connection.js';
import { excessRight } from '../../database/effective-rights.js';
import { assertCampus, assertSchemaCurrent } from '../../database/migrate.js';
import { assertWritable } from '../../database/writable.js';
import { FsaError } from '../../payroll/errors.js';
import type { Check } from './check.js';
import { logAdvice, serverAdvice, urlAdvice } from './check-database-advice.js';

/** Returns its advice. */
export async function checkDatabase(
  check: Check,
  url: string,
  campus: string | undefined,
): Promise<string[]> {
  const db = openDatabase(url);
  const advice = urlAdvice(url);
  const usable = await check('database', async () => {
    await assertWritable(db);
    const { version } = await queryOne<{ version: string }>(
      db,
      `select current_setting('server_version') as version`,
    );
    advice.push(...(await serverAdvice(db)), ...(await logAdvice(db)));
    return `PostgreSQL ${version}`;
  });
  if (usable) {
    await check('schema', async () => {
      const stored = await assertSchemaCurrent(db);
      if (campus) await assertCampus(db, campus);
      const excess = await excessRight(db);
      if (excess) throw new FsaError(excess);
      return `version ${stored}`;
    });
  }
  await db.close();
  return advice;
}
