import Postgrator from 'postgrator';
import { FsaError, InputError } from '../payroll/errors.js';
import type { RecordTypeRule } from '../payroll/plans.js';
import { commandFor } from '../payroll/requests/remedies.js';
import { queryOne, type Database, type Queryable } from './connection.js';
import { assertMayRead, excessRight } from './effective-rights.js';
import { grantRoles, type Granted, type Roles } from './grants.js';
import { packageFile } from './package-files.js';
import { requireSignatures, signaturesRequired } from './signatures.js';

const OLDEST_POSTGRES = 15;

function migrator(db: Queryable): Postgrator {
  const folder = packageFile('database/migrations').replace(/[*?[\]{}()!]/g, '\\$&');
  return new Postgrator({
    driver: 'pg',
    migrationPattern: `${folder}/*.sql`,
    schemaTable: 'fsa.schema_version',
    newline: 'LF',
    execQuery: async (sql) => ({ rows: (await db.query(sql)) ?? [] }),
  });
}

async function versions(db: Queryable): Promise<{ stored: number; known: number }> {
  await assertMayRead(db);
  const migrations = migrator(db);
  const [stored, known] = [await migrations.getDatabaseVersion(), await migrations.getMaxVersion()];
  if (stored > known) {
    throw new FsaError(
      `The database has schema version ${stored}, but this release knows only up to ${known}. Upgrade fsa.`,
    );
  }
  return { stored, known };
}

/** Applies the missing migrations and makes the grants, all or none. `roles` replace those that were named before. */
export function migrate(
  db: Database,
  rule: RecordTypeRule = 'except-65',
  roles: Roles = {},
  signing?: { signatures: number; requestedBy: string },
): Promise<{ version: number; applied: string[]; signatures: number } & Granted> {
  return db.transaction(async (tx) => {
    await tx.query(`select pg_advisory_xact_lock(hashtext('fsa.migrate'))`);
    const { major } = await queryOne<{ major: number }>(
      tx,
      `select current_setting('server_version_num')::int / 10000 as major`,
    );
    if (major < OLDEST_POSTGRES)
      throw new FsaError(`PostgreSQL ${major} is too old. Use ${OLDEST_POSTGRES} or later.`);
    const { stored, known } = await versions(tx);
    try {
      const applied = await migrator(tx).migrate();
      if (stored > 0 && applied.length > 0)
        await (
          await import('../ledger/recovery/upgrade.js')
        ).upgradeData(
          tx,
          applied.map(({ name }) => name),
          rule,
        );
      if (signing) await requireSignatures(tx, signing);
      const granted = await grantRoles(tx, roles);
      // A grant or a number of signatures is a promise, which a wider right from elsewhere would break.
      const excess = (signing || Object.keys(granted.roles).length > 0) && (await excessRight(tx));
      if (excess) throw new InputError(`${excess} Nothing was changed.`);
      return {
        version: known,
        signatures: await signaturesRequired(tx),
        applied: applied.map(({ version, name }) => `${version} ${name}`),
        ...granted,
      };
    } catch (error) {
      if (!(error instanceof Error && error.message.startsWith('MD5'))) throw error;
      throw new FsaError(
        `${error.message}: its file is not the one that was applied. Install the release again.`,
      );
    }
  });
}

export async function assertSchemaCurrent(db: Queryable): Promise<number> {
  const { stored, known } = await versions(db);
  if (stored < known)
    throw new FsaError(
      `The database has schema version ${stored}, but this release needs ${known}. Run ${commandFor({ errand: 'migrate' })}.`,
    );
  return stored;
}

/** Stops one campus's deductions from being sent under another's name. */
export async function assertCampus(db: Queryable, campus: string): Promise<void> {
  const [owner] = await db.query<{ id: string }>('select campus_id as id from fsa.campus');
  if (owner && owner.id !== campus) {
    throw new InputError(
      `This database belongs to campus ${owner.id}, but FSA_CAMPUS_ID is ${campus}. Correct it or DATABASE_URL.`,
    );
  }
}

export async function claimForCampus(db: Queryable, campus: string): Promise<void> {
  await db.query('insert into fsa.campus (campus_id) values ($1) on conflict do nothing', [campus]);
  await assertCampus(db, campus);
}

/** The first worker claims the database. */
export const hasHadWorker = async (db: Queryable): Promise<boolean> =>
  (await db.query('select from fsa.campus')).length > 0;
