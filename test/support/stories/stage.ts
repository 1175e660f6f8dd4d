// The product's steps on a real database, joined to a world. Temporal and the drop are left out, so that a moment can
// be saved and returned to.
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { readPeriod, sealPeriod, snapshotPayroll, writeFile } from '../../../activities/build.js';
import { databaseIdentity, unwitnessedEntries } from '../../../database/journal.js';
import { recordDelivered, recordImpasse } from '../../../database/outbox/file-moves.js';
import { carryOut } from '../../../ledger/requests/carry-out.js';
import { recordRun } from '../../../ledger/sealing/runs.js';
import { liveFiles } from '../../../ledger/sealing/vendor-files.js';
import { InputError } from '../../../payroll/errors.js';
import { messageLine, stopsIn } from '../../../payroll/messages.js';
import { byRunOrder, parsePeriod } from '../../../payroll/periods.js';
import { namedBy } from '../../../payroll/plans.js';
import { withNote } from '../../../payroll/recovery/witness-record.js';
import { compareStatement } from '../../../reports/statement.js';
import { folderWith } from '../files.js';
import { RULES } from '../payroll.js';
import { NO_OUTSIDE } from '../requests.js';
import { WHO } from '../simulation/living-campus.js';
import { plus } from '../simulation/university-calendar.js';
import { look } from './screen.js';
import { chooseNewYear, exportRows, newWorld, nextRunDay, PERIODS, vendorsIn } from './world.js';

export async function createStage(store, scratch) {
  const { db } = store;
  const tables = (
    await db.query(
      `select schemaname || '.' || tablename as name from pg_tables where schemaname in ('pps', 'fsa')`,
    )
  ).map(({ name }) => name);
  const database = await databaseIdentity(db);
  let restores = 0;
  let statements = 0;
  await store.load(exportRows({}, {}, true));

  const stage = {
    store,
    db,
    /** `since` is what happened after the backup, as the operator's notes and kept exports have it. */
    world: { ...newWorld(), record: { database, entries: [], partial: false }, since: [] },
    backup: undefined,
    settings: () => ({
      rules: { ...RULES, vendors: stage.world.vendors },
      review: { policy: 'unusual', autoHoldBack: 0 },
      calendar: { runHour: 6, decemberRunDay: 28 },
      send: { watch: { kinds: [], holidays: [] } },
    }),

    dump: async () =>
      (
        await db.query(
          `select array[${tables.map((name) => `(select json_agg(t)::text from ${name} t)`)}] as dump`,
        )
      )[0].dump,
    async restore(dump) {
      const fill = (name, at) =>
        dump[at]
          ? `insert into ${name} overriding system value select * from json_populate_recordset(null::${name}, $dump$${dump[at]}$dump$);`
          : '';
      await db.query(
        `set local session_replication_role = replica; ${tables.map((name, at) => `delete from ${name}; ${fill(name, at)}`).join('')}`,
      );
      if (++restores % 25 === 0) await db.query('vacuum');
    },
    save: async () => ({
      dump: await stage.dump(),
      world: structuredClone(stage.world),
      backup: stage.backup,
    }),
    async returnTo({ dump, world, backup }) {
      await stage.restore(dump);
      Object.assign(stage, { world: structuredClone(world), backup });
    },
    async backUp() {
      await stage.witness();
      const { record, loaded, ucop, vendors } = structuredClone(stage.world);
      stage.backup = { dump: await stage.dump(), record, loaded, vendors, files: ucop.length };
      stage.world.since = [];
    },
    note: (step) => void stage.world.since.push({ ...step, files: stage.world.ucop.length }),
    async witness() {
      const { record } = stage.world;
      stage.world.record = withNote(record, { database, ...(await unwitnessedEntries(db, record)) });
    },

    /** Makes payroll what it is in `wanted`, from what it is in `now`. Cycles that `wanted` lacks stay. */
    async show(wanted, now) {
      // With a new ID, payroll exports every cycle again.
      const isRenamed = Boolean(wanted.isRenamed) !== Boolean(now.isRenamed);
      const changed = Object.entries({ ...(isRenamed && now.cycles), ...wanted.cycles }).filter(
        ([name, its]) => isRenamed || !isDeepStrictEqual(its, now.cycles[name]),
      );
      const withPeople = isRenamed || wanted.lacksSsn !== now.lacksSsn;
      if (changed.length > 0 || withPeople)
        await store.load(exportRows(Object.fromEntries(changed), wanted, withPeople), { allowEmpty: true });
      return { ...wanted, cycles: { ...now.cycles, ...wanted.cycles } };
    },
    /** False if it would change nothing. */
    async load(cycles, lacksSsn = stage.world.loaded.lacksSsn, isRenamed = stage.world.loaded.isRenamed) {
      const { world } = stage;
      const loaded = await stage.show({ cycles, lacksSsn, isRenamed }, world.loaded);
      if (isDeepStrictEqual(loaded, world.loaded)) return false;
      Object.assign(world, { older: world.loaded, loaded });
      stage.note({ loaded });
      return true;
    },
    /** If the period has been run, the next one's day comes, and its new cycles are exported. */
    async untilDue() {
      const { world } = stage;
      if (!world.isRun) return;
      const { older } = world;
      await stage.load(nextRunDay(world));
      world.older = older;
    },

    /** `rename` is what becomes of the CONEXIS file if the drop's answer is lost: it 'arrived' or was 'lost'. */
    async run(period, { rename, year, includePriorYear, holdBack } = {}) {
      const { world } = stage;
      const options = { year, includePriorYear, holdBack: holdBack ?? [], ...world.runOptions[period] };
      if (options.includePriorYear) chooseNewYear(world, await look(stage));
      const step = {
        db,
        ...stage.settings(),
        workflowId: period,
        consultWitness: async () => {},
        progress() {},
      };
      // A period is built again on a later day.
      const sent = world.ucop.filter(({ name }) => namedBy(name).period.id === period).length;
      const request = { period, ...options, runDate: plus(PERIODS[world.at].runDate, sent) };
      if (!(await readPeriod(step, request))) {
        const { value, stops } = await snapshotPayroll(step, request);
        if (value) stops.push(...stopsIn(value.report.messages));
        for (const program of value?.vendors ?? [])
          stops.push(...stopsIn((await writeFile(step, { ...value, program })).value.messages));
        const end = stops.length > 0 ? { stops } : await sealPeriod(step, value);
        if (!end.value) {
          world.runOptions[period] = options;
          return recordRun(db, period, period, end.stops.map(messageLine).join('\n'), end.reviewTicket);
        }
      }
      delete world.runOptions[period];
      if (period === PERIODS[world.at].id) world.isRun = true;
      for (const file of await liveFiles(db)) {
        if (file.period !== period || file.state !== 'pending') continue;
        const fate = file.program === 'ppp467' && rename;
        const text = (await store.contentOf(file)).toString('latin1');
        if (fate !== 'lost')
          world.ucop.push({
            name: file.name,
            sha256: file.controls.sha256,
            text,
            rejected: [],
            takenBack: [],
          });
        await (fate
          ? recordImpasse(db, file, { state: 'unconfirmed', problem: 'No answer came.', uploadGone: true })
          : recordDelivered(db, file));
      }
    },

    /** CONEXIS sends a statement of all that it has. Returns the comparison, unless the product refuses it. */
    async compareStatement() {
      const { world } = stage;
      const posted = world.ucop.flatMap(({ name, isDiscarded }) =>
        isDiscarded ? [] : namedBy(name).period.id,
      );
      const through = [...posted, world.tables.at(-1).lastPeriod].toSorted(byRunOrder).at(-1);
      // A statement is dated, so no two are the same file.
      const text = `Statement ${++statements}\n${vendorsIn(world).statement('conexis')}`;
      const file = { path: path.join(folderWith(scratch, { text }), 'text'), headings: {} };
      return compareStatement(
        db,
        { file, program: 'ppp467', through: parsePeriod(through), ...WHO },
        RULES.recordTypes,
      ).catch((error) => (error instanceof InputError ? undefined : Promise.reject(error)));
    },

    /** `then` is what the operator does in the world, if the request is accepted, before any run that it wakes. */
    async request({ request: name, ask, ticket }, then = () => {}, wakes = true) {
      const woken = [];
      const outside = { ...NO_OUTSIDE, wake: async (period) => woken.push(period) };
      const { accepted } = await carryOut(
        { db, ...stage.settings(), outside },
        { name, ask, ticket: ticket?.toString() },
        WHO,
      );
      if (accepted) then(stage.world);
      if (accepted && (name === 'cancel' || name === 'void') && !ask.only)
        delete stage.world.runOptions[ask.period];
      for (const period of wakes ? woken : []) await stage.run(period);
      return accepted;
    },
  };
  return stage;
}
