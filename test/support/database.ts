import { inject } from 'vitest';
import { openDatabase } from '../../database/connection.js';
import { findSnapshot } from '../../ledger/sealing/revisions.js';
import { seal } from '../../ledger/sealing/seal.js';
import { takeSnapshot } from '../../ledger/sealing/snapshot.js';
import { filesOf, storeFile } from '../../ledger/sealing/vendor-files.js';
import { loadFolder } from '../../exports/load/load.js';
import { readCheckedFile } from '../../database/outbox/files.js';
import { periodReport } from '../../reports/period-report.js';
import { parsePeriod } from '../../payroll/periods.js';
import { PROGRAMS } from '../../payroll/plans.js';
import { examplePath, folderWith, scratchFolder } from './files.js';
import { csvFiles, RULES } from './payroll.js';

export async function asAdmin(sql, serverUrl = inject('servers').postgresUrl) {
  const admin = openDatabase(serverUrl);
  return admin.query(sql).finally(() => admin.close());
}

/** A database of its own, with the steps of a run callable one by one. `id` is unique in the suite. */
export async function createDatabase(
  defer,
  template = 'migrated',
  serverUrl = inject('servers').postgresUrl,
) {
  const id = (await asAdmin(`select nextval('campus_number') as number`))[0].number.toString(36);
  await asAdmin(`create database campus_${id} template ${template} strategy file_copy`, serverUrl);
  const url = serverUrl.replace(/\w+$/, `campus_${id}`);
  const db = openDatabase(url);
  defer(() => db.close());
  const scratch = scratchFolder(defer);

  const store = {
    id,
    url,
    db,
    loadFiles: (files, options = {}) => loadFolder(db, folderWith(scratch, files), { ...RULES, ...options }),
    load: (rows, options) => store.loadFiles(csvFiles(rows), options),
    loadExample: (name) => loadFolder(db, examplePath(name), RULES),

    /** The snapshot and both files. Returns the draft's ID. */
    async build(period, { workflowId = 'test', ...options } = {}) {
      const asked = {
        ...RULES,
        period: parsePeriod(period),
        runDate: '2009-01-16',
        holdBack: [],
        ...options,
      };
      const draft = await takeSnapshot(db, asked, workflowId, () => {});
      if (draft) for (const program of PROGRAMS) await storeFile(db, draft, program, () => {});
      return draft;
    },
    report: async (draft) => periodReport(db, await findSnapshot(db, draft)),
    /** Builds and seals. Returns the report, with each file's bytes as `content`. */
    async seal(period, options) {
      const draft = await store.build(period, options);
      if (!(await seal(db, draft))) throw new Error('The seal was refused');
      const report = await store.report(draft);
      for (const [at, file] of (await filesOf(db, draft)).entries())
        report.files[at].content = await store.contentOf(file);
      return report;
    },
    async contentOf(file) {
      const chunks = [];
      for await (const bytes of readCheckedFile(db, file)) chunks.push(bytes);
      return Buffer.concat(chunks);
    },
    /** Changes the ledger as only a superuser can, past its triggers. */
    tamper: (sql) => db.transaction((tx) => tx.query(`set local session_replication_role = replica; ${sql}`)),

    /** PPPSHP, as `{ 'MO 2008-12-31': 'Y' }`. */
    async indicators() {
      const rows = await db.query(
        `select shp_cycle_code || ' ' || shp_cycle_end_date as cycle, shp_file_indicator as indicator from pps.pppshp`,
      );
      return Object.fromEntries(rows.map(({ cycle, indicator }) => [cycle, indicator]));
    },
    /** Every payroll table's rows, in a fixed order. */
    async payroll() {
      const tables = await db.query(
        `select tablename as name from pg_tables where schemaname = 'pps' order by 1`,
      );
      const all = tables
        .map(({ name }) => `select '${name} ' || t::text as row from pps.${name} t`)
        .join(' union all ');
      return (await db.query(`${all} order by 1`)).map(({ row }) => row);
    },
  };
  return store;
}
