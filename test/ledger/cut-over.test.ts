// Each of these paid a cycle twice, or never, on 1.1.0.
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { initCycles } from '../../client/commands/init-cycles.js';
import { reconcileStatement } from '../../client/commands/reconcile-statement.js';
import { reconcile } from '../../client/commands/reconcile.js';
import { auditTrail } from '../../database/audit.js';
import { listPeriods } from '../../reports/overview.js';
import { folderWith } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { adjustCycle } from '../support/requests.js';
import { livingCampus, WHO } from '../support/simulation/living-campus.js';
import { createMainframe } from '../support/simulation/mainframe.js';
import { universityTraits } from '../support/simulation/payroll-office.js';

/** A campus of 2025 whose mainframe has run this many periods. */
function handingOver(store, folder, periods, size = 12) {
  const campus = livingCampus(store, 1, size, universityTraits(1, { firstYear: 2025 }));
  const mainframe = createMainframe(campus);
  const env = { DATABASE_URL: store.url };
  const from = (content, name = 'pppshp.csv') => path.join(folderWith(folder, { [name]: content }), name);
  return Object.assign(campus, {
    mainframe,
    env,
    from,
    earlier: Array.from({ length: periods }, mainframe.run).flat(),
    byDate: (before) => initCycles(env, { before, update: true }),
    byTable: (flags, unsent) =>
      initCycles(env, { from: from(mainframe.export(unsent)), update: true, ...flags }),
    async runNext() {
      const { period, cycles } = campus.next();
      await campus.load(cycles);
      return { period, ...(await campus.run(period)) };
    },
    /** Does what FSA-416 and FSA-417 say, and expects that to be enough. */
    async followAdvice({ period, findings }) {
      expect(findings[0].text).toContain('fsa init-cycles --from');
      await campus.byTable();
      expect((await campus.run(period)).codes).toEqual([]);
      campus.expectAccountsEqualPayroll();
      expect((await reconcile(env, { strict: true })).exitCode).toBe(0);
    },
  });
}

test.concurrent(
  'a cycle that the mainframe sent before its payday is named, and held',
  async ({ store, folder }) => {
    const campus = handingOver(store, folder, 8);
    await campus.load(campus.earlier);
    const { json, text } = await campus.byDate('2025-05-01');
    expect(json.unsure.map(({ checkDate }) => checkDate)).toEqual(['2025-05-07', '2025-05-01']);
    expect(text).toMatch(/may have sent these too[^]*MO 2025-04-30/);
    const held = await campus.runNext();
    expect(held.codes).toEqual(['FSA-417']);
    await campus.followAdvice(held);
  },
);

test.concurrent(
  'the year to date, loaded after a go-live with no cut-over, is held',
  async ({ store, folder }) => {
    const campus = handingOver(store, folder, 8);
    expect((await campus.runNext()).codes).toEqual([]);
    await campus.load(campus.earlier);
    const held = await campus.runNext();
    expect(held.codes).toContain('FSA-416');
    await campus.followAdvice({ ...held, findings: held.findings.filter(({ code }) => code === 'FSA-416') });
  },
);

test.concurrent(
  'after a cut-over by table with nothing loaded, older cycles are never taken',
  async ({ store, folder }) => {
    const campus = handingOver(store, folder, 8);
    expect((await campus.byTable()).json.sentNotLoaded).toHaveLength(campus.earlier.length);
    expect((await campus.runNext()).codes).toEqual([]);
    expect((await campus.load(campus.earlier)).messages[0].code).toBe('FSA-210');
    expect((await campus.runNext()).codes).toEqual([]);
    campus.expectAccountsEqualPayroll();
    const [item] = (await reconcile(campus.env)).json.openItems;
    expect(item.endWith[0].command).toBe('fsa init-cycles --from FILE --last-period PERIOD --update');
    await campus.byTable();
    expect((await reconcile(campus.env, { strict: true })).exitCode).toBe(0);
  },
);

test.concurrent('a period that the mainframe runs after the cut-over is held', async ({ store, folder }) => {
  const campus = handingOver(store, folder, 4);
  await campus.load(campus.earlier);
  await campus.byTable();
  await campus.load(campus.mainframe.run());
  const held = await campus.runNext();
  expect(held.codes).toEqual(['FSA-416']);
  await campus.followAdvice(held);
});

test.concurrent('a period that the mainframe ran is held, and the next is not', async ({ store, folder }) => {
  const campus = handingOver(store, folder, 3);
  const theirs = campus.periods[0];
  await campus.load([...campus.earlier, ...campus.mainframe.run()]);
  await campus.byTable();
  expect((await campus.run(theirs)).codes).toEqual(['FSA-403']);
  expect((await campus.runNext()).codes).toEqual([]);
  campus.expectAccountsEqualPayroll();
});

test.concurrent(
  'a period that nobody ran is held until an approval, which no table can give',
  async ({ store, folder }) => {
    const campus = handingOver(store, folder, 4);
    await campus.load(campus.earlier);
    await campus.byTable();
    await campus.load(campus.next().cycles);
    const { period } = await campus.runNext();
    await campus.byTable();
    const held = await campus.run(period);
    expect(held.findings).toMatchObject([
      { code: 'FSA-416', text: expect.stringContaining('If nobody did, approve') },
    ]);
    await campus.approveAndRun(period, held);
    campus.expectAccountsEqualPayroll();
  },
);

test.concurrent.for(['date', 'table'])(
  'a repeated cut-over by %s leaves a cycle that is to be sent in full',
  async (way, { store, folder }) => {
    const campus = handingOver(store, folder, 2);
    const [lost, ...others] = campus.earlier;
    const cutOver = () => (way === 'date' ? campus.byDate('2025-02-01') : campus.byTable());
    await campus.load(others);
    await cutOver();
    await campus.load([lost]);
    await adjustCycle(store.db, { ...WHO, cycle: lost, sendInFull: true });
    expect((await cutOver()).json).toMatchObject({
      markedProcessed: 0,
      askedFor: [{ endDate: lost.endDate }],
    });
    const { report } = await campus.run(campus.next().period, { policy: 'never' });
    expect(report.cyclesTaken[0]).toMatchObject({ endDate: lost.endDate, indicator: 'Y' });
  },
);

test.concurrent(
  'a period that the mainframe covers after go-live is booked by table, and is not late',
  async ({ store, folder }) => {
    const campus = handingOver(store, folder, 2);
    await campus.load(campus.earlier);
    await campus.byTable();
    await campus.runNext();
    await campus.load(campus.mainframe.run());
    await expect(campus.byDate('2025-03-01')).rejects.toThrow('init-cycles --from');
    await campus.byTable();
    expect((await campus.runNext()).codes).toEqual([]);
    campus.expectAccountsEqualPayroll();
    const periods = await listPeriods(store.db, new Date('2025-03-20'), 28);
    expect(periods.map(({ period, state }) => `${period} ${state}`)).toEqual([
      '2025-02-S1 delivered',
      '2025-03-S1 delivered',
    ]);
  },
);

test.concurrent(
  "in late December, S2 is held until the old year's elections are loaded",
  async ({ store, folder }) => {
    const campus = handingOver(store, folder, 22, 60);
    const { pppdbl, pppbrs } = campus.office.exportOf();
    await campus.load([...campus.earlier, ...campus.mainframe.run()]);
    await campus.byTable();
    expect((await campus.runNext()).codes).toEqual([]);
    const { period, cycles } = campus.next();
    await campus.load(cycles);
    // The third check of December 2025 deducts under this campus's rule.
    expect((await campus.run(period)).codes).toEqual(['FSA-415']);
    await store.load({ pppdbl, pppbrs });
    expect((await campus.run(period)).codes).toEqual([]);
    expect(Object.keys(campus.vendors.contentOf('FSA467.S2DEC25').elections)[0]).toContain('/2025/');
  },
);

test.concurrent.for(['date', 'table'])(
  'periods that fall due after a cut-over by %s are late with no worker',
  async (way, { store, folder }) => {
    const campus = handingOver(store, folder, 4);
    await campus.load(campus.earlier);
    await (way === 'date' ? campus.byDate('2025-03-01') : campus.byTable());
    const periods = await listPeriods(store.db, new Date('2025-04-10'), 28);
    expect(periods.filter(({ late }) => late).map(({ period }) => period)).toEqual([
      '2025-03-S1',
      '2025-03-S2',
    ]);
    expect((await reconcile(campus.env)).text).toMatch(/^Late, with no files yet: 2025-03-S1, 2025-03-S2,/);
    expect((await reconcile(campus.env, { year: '2024' })).json.latePeriods).toEqual([]);
  },
);

test.concurrent(
  'a table gives back what a late date swallowed, and neither a date nor an old table undoes a table',
  async ({ store, folder }) => {
    const campus = handingOver(store, folder, 3);
    const old = campus.mainframe.export(
      campus.earlier.slice(-1).map((cycle) => ({ ...cycle, code: 'MO', endDate: '2025-02-28' })),
    );
    await campus.load([...campus.earlier, ...campus.mainframe.run()]);
    await campus.byTable();
    expect((await campus.byDate('2025-02-01')).json.givenBack).toEqual([]);
    expect(
      (await initCycles(campus.env, { from: campus.from(old), update: true, yes: true })).json.givenBack,
    ).toEqual([]);

    const { period, cycles } = campus.next();
    await campus.load(cycles);
    await campus.byDate('2025-04-01');
    expect((await campus.byTable({ yes: true }, cycles)).json.givenBack).toHaveLength(cycles.length);
    expect((await campus.run(period)).codes).toEqual([]);
    campus.expectAccountsEqualPayroll();
  },
);

test.concurrent(
  'a cycle that a wrong table booked is named by the right one, whose advice gives it back',
  async ({ store, folder }) => {
    const campus = handingOver(store, folder, 4);
    const { period, cycles } = campus.next();
    await campus.load([...campus.earlier, ...cycles]);
    const wrong = campus.mainframe.export(cycles).replaceAll(',N\n', ',Y\n');
    await initCycles(campus.env, { from: campus.from(wrong), update: true });

    const { json, text } = await campus.byTable({ yes: true }, cycles);
    expect([json.givenBack, json.contradicted.length]).toEqual([[], cycles.length]);
    const [, before] = /--before (\S+):/.exec(text);
    expect((await campus.byTable({ before, yes: true }, cycles)).json.contradicted).toEqual([]);
    expect((await reconcile(campus.env)).json.latePeriods[0]).toBe(period.id);
    expect((await campus.run(period)).codes).toEqual([]);
    campus.expectAccountsEqualPayroll();
  },
);

test.concurrent('the table is read in any form, and a bad one changes nothing', async ({ store, folder }) => {
  const campus = handingOver(store, folder, 2);
  await campus.load(campus.earlier);
  const table = campus.mainframe.export();
  const read = (content, name) => initCycles(campus.env, { from: campus.from(content, name) });
  const forms = [
    [gzipSync(table), 'shp.gz'],
    [`\ufeff${table.replaceAll(',', ';').replaceAll('\n', '\r\n')}`],
  ];
  for (const form of forms) expect((await read(...form)).json.markedProcessed).toBe(campus.earlier.length);
  await expect(read(table.replace(',Y\n', ',X\n'))).rejects.toThrow('expected Y or N');
  await expect(read(table.replaceAll(',Y\n', ',N\n'))).rejects.toThrow('No cycle in that file');
  await expect(read(`${table}${table.split('\n')[1]}\n`)).rejects.toThrow('stands twice');
  await expect(read('a,b\n1,2\n')).rejects.toThrow('shp_cycle_end_date');
  await expect(initCycles(campus.env, { from: folder })).rejects.toThrow('is not a file');
  await expect(initCycles(campus.env, {})).rejects.toThrow('Give --from');
  expect(new Set(Object.values(await store.indicators()))).toEqual(new Set(['N']));
});

test.concurrent.for([false, true])(
  'the same table again does not lift the hold after one more run of the mainframe (last period given: %s)',
  async (isGiven, { store, folder }) => {
    const campus = handingOver(store, folder, 4);
    await campus.load(campus.earlier);
    const from = campus.from(campus.mainframe.export());
    await campus.byTable();
    await campus.load(campus.mainframe.run());
    const { period } = await campus.runNext();
    await initCycles(campus.env, {
      from,
      update: true,
      ...(isGiven && { lastPeriod: campus.mainframe.lastPeriod() }),
    });
    const held = await campus.run(period);
    expect(held.codes).toEqual([isGiven ? 'FSA-420' : 'FSA-416']);
    await campus.followAdvice({ ...held, period });
  },
);

test.concurrent.for([0, 4, -1])(
  'a table that lacks its row %i names that cycle, and holds the run',
  async (row, { store, folder }) => {
    const campus = handingOver(store, folder, 8);
    await campus.load(campus.earlier);
    const lost = campus.earlier.at(row);
    const table = campus.mainframe.export().replace(new RegExp(`${lost.endDate},${lost.code},.*\n`), '');
    const { text } = await initCycles(campus.env, {
      from: campus.from(table),
      lastPeriod: '2025-04-S2',
      update: true,
    });
    expect(text).toContain(`${lost.code} ${lost.endDate}`);
    const held = await campus.runNext();
    expect(held.codes).toContain('FSA-420');
    await campus.followAdvice({ ...held, findings: held.findings.filter(({ code }) => code === 'FSA-420') });
  },
);

test.concurrent(
  "after a go-live in January, none of December's periods is late",
  async ({ store, folder }) => {
    const campus = handingOver(store, folder, 25);
    await campus.load(campus.earlier);
    expect((await campus.byTable()).text).toContain('guess');
    const { text } = await campus.byTable({ lastPeriod: '2025-12-S2' });
    expect(text).not.toContain('guess');
    expect((await auditTrail(store.db, 1))[0].outcome).toContain("2025-12-S2, on the operator's word");
    expect((await campus.runNext()).codes).toEqual([]);
    expect((await listPeriods(store.db, new Date('2026-01-20'), 28)).map(({ period }) => period)).toEqual([
      '2026-01-S1',
    ]);
    campus.expectAccountsEqualPayroll();
  },
);

test.concurrent(
  "a statement through the mainframe's last period is compared with the cut-over",
  async ({ store, folder }) => {
    const campus = handingOver(store, folder, 4);
    await campus.load(campus.earlier);
    await campus.byTable({ lastPeriod: '2025-02-S2' });
    const compare = (through, statement) =>
      reconcileStatement(campus.env, { vendor: 'conexis', through, statement });
    const right = campus.from(campus.vendors.statement('conexis'));
    campus.vendors.adjust(
      Object.keys(campus.vendors.accounts()).find((key) => key.endsWith('226')),
      100,
    );
    const wrong = campus.from(campus.vendors.statement('conexis'));
    await campus.runNext();
    expect((await compare('2025-02-S2', right)).exitCode).toBe(0);
    expect((await compare('2025-02-S2', wrong)).json).toMatchObject({ grossCents: 100, remedies: [] });
    await expect(compare('2025-02-S1', right)).rejects.toThrow("is not the mainframe's last period");
  },
);

test.concurrent('an earlier table does not vouch for a later cut-over by date', async ({ store, folder }) => {
  const campus = handingOver(store, folder, 7);
  await campus.load(campus.earlier);
  await campus.byTable({ lastPeriod: '2025-04-S1' });
  await campus.load(campus.mainframe.run());
  await campus.byDate('2025-05-01');
  const held = await campus.runNext();
  expect(held.codes).toEqual(['FSA-417']);
  await campus.followAdvice(held);
});

test.concurrent.for(['an earlier date', 'the table'])(
  'a pasted date does not book a cycle that %s has left to us',
  async (way, { store, folder }) => {
    const campus = handingOver(store, folder, 2);
    const { cycles } = campus.next();
    await campus.load([...campus.earlier, ...cycles]);
    if (way === 'the table') await campus.byTable({}, cycles);
    else for (const date of ['2025-02-16', '2025-02-01']) await campus.byDate(date);
    const refusal = await campus.byDate('2025-02-16').catch(({ message }) => message);
    expect(refusal).toMatch(/^Nothing was changed.*WARNING.*never be sent/);
    const [ticket] = /\b[\da-f]{12}\b/.exec(refusal);
    const { json } = await initCycles(campus.env, { before: '2025-02-16', update: true, ticket });
    expect(json.markedProcessed).toBeGreaterThan(0);
  },
);
