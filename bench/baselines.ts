// What the same machine needs without this project's code.
import { execFile } from 'node:child_process';
import { createReadStream } from 'node:fs';
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import type { Database } from '../database/connection.js';
import { perGtn } from '../ledger/amounts/entries.js';
import { atOneInstant } from '../database/transactions.js';
import type { OpenSsh } from '../dev/openssh.js';

export async function seconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

const byEmployee = (view: string, gtnColumn: string, aggregate: string, where = 'true'): string => `
  select employee_id, ${perGtn((gtn) => `${aggregate} filter (where ${gtnColumn} = '${gtn}') as gtn_${gtn}`)}
  from pps.${view} where ${gtnColumn} in ('338', '335', '226', '227') and ${where} group by employee_id`;

/** Everything that the two files need, one row per employee, read and thrown away. */
export function copyJoin(db: Database): Promise<number> {
  const join = `
    select * from (${byEmployee('pppvzdbl_dbl', 'gtn_number', 'max(gtn_amt)', `gtn_ind = 'U'`)}) elections
    left join (${byEmployee('pppvzdrc_drc', 'gtn_number', 'sum(gtn_amt)', `record_type <> '65'`)}) deductions using (employee_id)
    left join (${byEmployee('pppvzbrs_brs', 'benrate_gtn', 'max(ded_eff_date)')}) dates using (employee_id)
    left join pps.pppvzper_per using (employee_id) left join pps.pppvzpay_pay using (employee_id)
    left join pps.pppvzben_ben using (employee_id) left join pps.pppvzpcm_pcm using (employee_id)
    left join pps.pppvzfad_fad using (employee_id) left join pps.pppvzhme_hme on dept_code = home_dept
    order by employee_id`;
  return atOneInstant(db, 'read', (tx) =>
    seconds(async () => {
      for await (const _discarded of tx.copyOut(`copy (${join}) to stdout`));
    }),
  );
}

/** What the worker and this server agree on. */
const WORKER_CIPHER = 'aes128-gcm@openssh.com';

/** Runs commands in OpenSSH's own client. The server is ours and on loopback, so its key is not checked. */
export function sftp(
  { FSA_SFTP_KEY_FILE, FSA_SFTP_PORT, FSA_SFTP_USER }: OpenSsh['env'],
  commands: string[],
): Promise<unknown> {
  const options = [
    'StrictHostKeyChecking=no',
    'UserKnownHostsFile=/dev/null',
    'IdentitiesOnly=yes',
    `Ciphers=${WORKER_CIPHER}`,
  ].flatMap((option) => ['-o', option]);
  const running = promisify(execFile)('sftp', [
    '-q',
    '-F',
    '/dev/null',
    '-b',
    '-',
    '-i',
    FSA_SFTP_KEY_FILE,
    '-P',
    FSA_SFTP_PORT,
    ...options,
    `${FSA_SFTP_USER}@127.0.0.1`,
  ]);
  running.child.stdin?.end(commands.join('\n'));
  return running;
}

/** The seconds per employee of the mainframe's design for PPP467: seven queries each. It gets the index it needs. */
export async function cursorSecondsEach(db: Database, sample: number): Promise<number> {
  await db.query('create index for_cursor on pps.pppdrc (employee_id, gtn_number)');
  const employees = await db.query<{ id: string }>(
    'select employee_id as id from pps.pppper order by employee_id limit $1',
    [sample],
  );
  const queries = [
    'select * from pps.pppvzper_per where employee_id = $1',
    'select * from pps.pppvzpay_pay where employee_id = $1',
    'select * from pps.pppvzben_ben where employee_id = $1',
    'select * from pps.pppvzhme_hme where dept_code = (select home_dept from pps.pppvzper_per where employee_id = $1)',
    `select * from pps.pppvzdbl_dbl where employee_id = $1 and gtn_number in ('226', '227')`,
    `select * from pps.pppvzbrs_brs where employee_id = $1 and benrate_gtn in ('226', '227')`,
    `select gtn_number, sum(gtn_amt) from pps.pppvzdrc_drc where employee_id = $1 and gtn_number in ('226', '227') group by 1`,
  ];
  const taken = await db.transaction((tx) =>
    seconds(async () => {
      for (const { id } of employees) for (const query of queries) await tx.query(query, [id]);
    }),
  );
  await db.query('drop index pps.for_cursor');
  return taken / employees.length;
}

/** COPY of a folder's files, unchecked, into tables with the same keys and indexes and no triggers. */
export async function plainCopy(db: Database, folder: string): Promise<number> {
  const tables = (await readdir(folder)).map((file) => path.parse(file).name);
  await db.query(
    `create schema plain; ${tables.map((table) => `create table plain.${table} (like pps.${table} including all);`).join(' ')}`,
  );
  const taken = await seconds(() =>
    db.transaction(async (tx) => {
      for (const table of tables) {
        await tx.copyIn(
          `copy plain.${table} from stdin (format csv, header)`,
          createReadStream(path.join(folder, `${table}.csv`), { highWaterMark: 1 << 20 }),
        );
      }
    }),
  );
  await db.query('drop schema plain cascade');
  return taken;
}
