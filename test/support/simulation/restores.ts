// Backups and restores in a simulated life, and an operator who then does what the manual and the messages say.
import { createHash } from 'node:crypto';
import { expect } from 'vitest';
import { databaseIdentity, forgottenEntries, unwitnessedEntries } from '../../../database/journal.js';
import { catchUp } from '../../../ledger/recovery/catch-up.js';
import { planRecovery } from '../../../ledger/recovery/recovery-plan.js';
import { namedBy } from '../../../payroll/plans.js';
import { withNote } from '../../../payroll/recovery/witness-record.js';
import { inPieces } from '../files.js';
import { RULES } from '../payroll.js';
import { WHO } from './living-campus.js';

/** Copies every table, which takes a fraction of the time of a dump. The servers suite has real dumps. */
async function backUp(db) {
  const tables = await db.query(
    `select schemaname || '.' || tablename as name from pg_tables where schemaname in ('pps', 'fsa')`,
  );
  const each = (sql) => tables.map(({ name }) => sql(name, `backup."${name}"`)).join(';');
  await db.query(
    `drop schema if exists backup cascade; create schema backup; ${each((name, copy) => `create table ${copy} as table ${name}`)}`,
  );
  return () =>
    db.transaction((tx) =>
      tx.query(
        `set local session_replication_role = replica; ${each((name, copy) => `delete from ${name}; insert into ${name} overriding system value table ${copy}`)}`,
      ),
    );
}

export async function keepBackups(campus) {
  const { store } = campus;
  const emptyRecord = { database: await databaseIdentity(store.db), entries: [], partial: false };
  let record = emptyRecord;
  let backup;
  /** What payroll has exported: the people, and each cycle's latest rows. */
  let exported = { people: {}, cycles: {} };

  const load = store.load;
  store.load = ({ ppppir = [], pppdrc = [], ...people }, options) => {
    const cycles = ppppir.map((row) => [
      row.slice(0, 13),
      [row, pppdrc.filter((its) => its.startsWith(row.slice(0, 13)))],
    ]);
    exported = {
      people: { ...exported.people, ...people },
      cycles: { ...exported.cycles, ...Object.fromEntries(cycles) },
    };
    return load({ ...people, ...(ppppir.length > 0 && { ppppir, pppdrc }) }, options);
  };

  const witness = async () => {
    record = withNote(record, { database: record.database, ...(await unwitnessedEntries(store.db, record)) });
  };

  async function restore(keepsWitness) {
    await backup.restore();
    if (!keepsWitness) record = backup.record;
    let loaded = backup.exported;
    /** Loads payroll as it was. */
    async function show(then) {
      const cycles = Object.entries(then.cycles).flatMap(([key, rows]) =>
        loaded.cycles[key] === rows ? [] : [rows],
      );
      const deductions = cycles.length > 0 && {
        ppppir: cycles.map(([row]) => row),
        pppdrc: cycles.flatMap(([, rows]) => rows),
      };
      const tables = { ...then.people, ...deductions };
      if (Object.keys(tables).length > 0) await load(tables, { allowEmpty: true });
      loaded = { cycles: { ...loaded.cycles, ...then.cycles } };
    }

    const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
    const copies = [...campus.copies]
      .filter(([name, bytes]) => backup.copies.get(name) !== bytes)
      .map(([name, bytes]) => ({
        ...namedBy(name),
        name,
        sha256: sha256(bytes),
        bytes: () => inPieces(bytes, 1e6),
      }));
    const findCopy = async (name, hash) =>
      copies.find((copy) => copy.name === name && copy.sha256 === hash)?.bytes;
    async function recover(among = copies) {
      const forgotten = await forgottenEntries(store.db, record);
      const plan =
        forgotten.length > 0 ? await planRecovery(store.db, record, forgotten, findCopy) : undefined;
      return (await catchUp(store.db, { plan, copies: among }, RULES, { ...WHO, subject: 'test' })).refusal;
    }

    let refusal;
    if (keepsWitness) {
      await show(exported);
      refusal = await recover();
      // The refusal names the day, so the operator loads that day's exports.
      for (const step of backup.steps) if (refusal) refusal = await show(step.exported).then(() => recover());
    } else {
      // With no record left, the manual has the operator go through the days in order.
      const seen = [];
      for (const step of backup.steps) {
        await show(step.exported);
        await step.repeat?.();
        seen.push(
          ...copies.filter(
            ({ name, sha256: hash }) => step.copies.has(name) && sha256(step.copies.get(name)) === hash,
          ),
        );
        refusal = await recover(seen);
      }
    }
    expect(refusal?.message).toBeUndefined();
    await show(exported);
    expect(await forgottenEntries(store.db, record)).toEqual([]);
    await witness();
  }

  const backups = {
    /** After each step. `repeat` makes its request again, as an operator would from their own notes. */
    async note(repeat) {
      await witness();
      backup?.steps.push({ exported, repeat, copies: new Map(campus.copies) });
    },
    /** Payroll has withdrawn it, so no later export has it. */
    withdraw({ endDate, code }) {
      const { [`${endDate},${code}`]: _gone, ...cycles } = exported.cycles;
      exported = { ...exported, cycles };
    },
    async backUp() {
      backup = {
        restore: await backUp(store.db),
        record,
        exported,
        copies: new Map(campus.copies),
        steps: [],
      };
    },
    canRestore: () => backup?.steps.length > 0,
    async restore(keepsWitness) {
      await restore(keepsWitness);
      await backups.backUp();
    },
  };
  await backups.backUp();
  return backups;
}
