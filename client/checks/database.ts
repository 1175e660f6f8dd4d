import type { Database } from '../../database/connection.js';
import { assertCampus, assertSchemaCurrent } from '../../database/migrate.js';
import type { Check } from './check.js';

export async function checkDatabase(check: Check, db: Database, campus: string | undefined): Promise<void> {
  const version = async (): Promise<string> =>
    `PostgreSQL ${(await db.query<{ server_version: string }>('show server_version'))[0]?.server_version}`;
  if (await check('database', version)) {
    await check('schema', async () => {
      const stored = await assertSchemaCurrent(db);
      if (campus) await assertCampus(db, campus);
      return `version ${stored}`;
    });
  }
  await db.close();
}
