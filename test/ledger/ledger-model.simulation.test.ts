// Random sequences of everything that moves money, on real PostgreSQL, beside a model that knows only the
// rule "send payroll less what was sent". Amounts are read back from the files' bytes, not from the ledger.
import fc from 'fast-check';
import { expect } from 'vitest';
import { seal } from '../../ledger/sealing/seal.js';
import { liveFiles } from '../../ledger/sealing/vendor-files.js';
import { readVendorFile } from '../../payroll/files/read-file.js';
import { GTNS, VENDORS } from '../../payroll/plans.js';
import { plainAmount } from '../../payroll/wording/money.js';
import { inPieces } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { cycle, idOf, people } from '../support/payroll.js';
import { adjustCycle, requestReplacement } from '../support/requests.js';

const EMPLOYEES = [1, 2, 3];
const CODES = ['MO', 'B1', 'B2'];
const END_DATE = '2009-01-10';
const WHO = { reason: 'model', requestedBy: 'test' };

/** Amounts are cents by `employee/GTN`, with no zeros. */
function sum(terms) {
  const total = {};
  for (const [key, cents] of terms) total[key] = (total[key] ?? 0) + cents;
  return Object.fromEntries(Object.entries(total).filter(([, cents]) => cents !== 0));
}
const add = (all) => sum(all.flatMap((amounts) => Object.entries(amounts)));
const negated = (amounts) => sum(Object.entries(amounts).map(([key, cents]) => [key, -cents]));
const payrollOf = ({ rows }) =>
  sum(
    rows
      .filter(({ source }) => source !== 'S')
      .map(({ employee, gtn, cents }) => [`${employee}/${gtn}`, cents]),
  );

function operations(store) {
  const cycles = new Map();
  const periods = [];
  const sentFor = (code, except) =>
    add(periods.filter((period) => period !== except).map(({ carried }) => carried[code] ?? {}));

  async function build(period, codes, held) {
    for (const code of codes.filter((taken) => cycles.get(taken).present)) {
      const owed = Object.entries(add([payrollOf(cycles.get(code)), negated(sentFor(code, period))]));
      period.carried[code] = sum(owed.filter(([key]) => !key.startsWith(`${held}/`)));
      cycles.get(code).processed = owed.length === Object.keys(period.carried[code]).length;
    }
    expect(await seal(store.db, await store.build(period.id, { holdBack: held ? [idOf(held)] : [] }))).toBe(
      true,
    );
  }

  const act = {
    /** A first load or a correction. */
    async load({ code, rows }) {
      cycles.set(code, { processed: false, ...cycles.get(code), rows, present: true });
      const deductions = rows.map(({ employee, gtn, cents, source }) => [
        employee,
        gtn,
        plainAmount(cents),
        '70',
        source,
      ]);
      await store.load(cycle(code, END_DATE, END_DATE, deductions), { allowEmpty: true });
    },
    async purge({ code }) {
      if (cycles.has(code)) cycles.get(code).present = false;
      await store.db.query(
        `delete from pps.ppppir where pay_cycle_code = '${code}'; delete from pps.pppdrc where pay_cycle_code = '${code}'`,
      );
    },
    async adjust({ code, bySql }) {
      const known = cycles.get(code);
      if (bySql)
        await store.db.query(`update pps.pppshp set shp_file_indicator = 'N' where shp_cycle_code = $1`, [
          code,
        ]);
      else
        expect((await adjustCycle(store.db, { ...WHO, cycle: { code, endDate: END_DATE } })).accepted).toBe(
          known?.present ?? false,
        );
      if (known && (bySql || known.present)) known.processed = false;
    },
    async run({ held }) {
      const month = String(1 + (periods.length >> 1)).padStart(2, '0');
      periods.push({ id: `2009-${month}-S${1 + (periods.length % 2)}`, revision: 1, carried: {} });
      await build(
        periods.at(-1),
        CODES.filter((code) => cycles.get(code)?.processed === false),
        held,
      );
    },
    async rerun({ pick }) {
      if (periods.length > 0) expect(await store.build(periods[pick % periods.length].id)).toBeUndefined();
    },
    async replace({ pick, held }) {
      const period = periods[pick % periods.length];
      if (!period) return;
      const request = { ...WHO, period: period.id, revision: period.revision++ };
      expect((await requestReplacement(store.db, request)).accepted).toBe(true);
      const codes = Object.keys(period.carried);
      // Holding someone back from a purged cycle is a stop, which another test covers.
      await build(period, codes, codes.every((code) => cycles.get(code).present) ? held : undefined);
      expect((await requestReplacement(store.db, request)).accepted).toBe(false);
    },
  };
  return { act, cycles, periods };
}

async function amountsIn(store, file) {
  const terms = [];
  for await (const { ssn, activity = {} } of (
    await readVendorFile(inPieces(await store.contentOf(file), 50_000))
  ).records) {
    for (const [plan, cents] of Object.entries(activity))
      terms.push([`${ssn.at(-1)}/${VENDORS[file.program].gtn[plan]}`, cents]);
  }
  return sum(terms);
}

const row = fc.record({
  employee: fc.constantFrom(...EMPLOYEES),
  gtn: fc.constantFrom(...GTNS),
  cents: fc.integer({ min: -300, max: 900 }),
  source: fc.constantFrom('', '', 'D', 'S'),
});
const load = { code: fc.constantFrom(...CODES), rows: fc.array(row, { maxLength: 6, size: 'max' }) };
const step = fc.record({
  ...load,
  name: fc.constantFrom(
    'load',
    'load',
    'load',
    'purge',
    'adjust',
    'adjust',
    'run',
    'run',
    'rerun',
    'replace',
  ),
  held: fc.option(fc.constantFrom(...EMPLOYEES), { freq: 2 }),
  bySql: fc.boolean(),
  pick: fc.nat(9),
});

test.concurrent.for([1, 2])(
  "after 100 random sequences from seed %i, the live files carry payroll's amounts",
  async (seed, { store }) => {
    await store.load(people(EMPLOYEES));
    const tables =
      'fsa.correction_amount fsa.correction_part fsa.correction fsa.entry fsa.booking fsa.file fsa.chunk fsa.blob fsa.snapshot fsa.replacement fsa.cycle pps.pppshp pps.ppppir pps.pppdrc'.split(
        ' ',
      );

    const sequence = fc.asyncProperty(
      fc.record(load),
      fc.array(step, { minLength: 3, maxLength: 9 }),
      async (first, steps) => {
        await store.tamper(tables.map((table) => `delete from ${table};`).join(''));
        const { act, cycles, periods } = operations(store);
        await act.load(first);
        for (const next of [{ ...steps[0], name: 'run' }, ...steps.slice(1)]) await act[next.name](next);

        // Whatever is still owed goes out in one more run.
        for (const [code, { rows, present }] of cycles) if (!present) await act.load({ code, rows });
        for (const code of cycles.keys()) await act.adjust({ code, bySql: true });
        await act.run({});

        const files = await liveFiles(store.db);
        const read = await Promise.all(files.map((file) => amountsIn(store, file)));
        for (const { id, carried } of periods)
          expect(add(read.filter((_, at) => files[at].period === id)), id).toEqual(
            add(Object.values(carried)),
          );
        expect(add(read)).toEqual(add([...cycles.values()].map(payrollOf)));
      },
    );
    await fc.assert(sequence, { seed, numRuns: 100 });
  },
);
