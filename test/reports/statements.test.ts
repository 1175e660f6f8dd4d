import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { explain } from '../../client/commands/explain.js';
import { migrate } from '../../database/migrate.js';
import { purgeCommand } from '../../client/commands/purge.js';
import { reconcileStatement } from '../../client/commands/reconcile-statement.js';
import { status } from '../../client/commands/status.js';
import { yearReport } from '../../client/commands/year-report.js';
import { isRoutine, yearNotes } from '../../client/format/year-text.js';
import { dryRun } from '../../ledger/requests/carry-out.js';
import { reviewDraft } from '../../ledger/sealing/approvals.js';
import { auditRun } from '../../ledger/sealing/runs.js';
import { parsePeriod } from '../../payroll/periods.js';
import { fileName } from '../../payroll/plans.js';
import { check } from '../../payroll/requests/fields.js';
import { deskInput } from '../../payroll/requests/forms.js';
import { compareStatement } from '../../reports/statement.js';
import { healthAccount, smallCampus } from '../support/books.js';
import { fsa } from '../support/cli.js';
import { asAdmin } from '../support/database.js';
import { folderWith } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { cycle, idOf, people, RULES, ssnOf } from '../support/payroll.js';
import { request } from '../support/requests.js';
import { livingCampus } from '../support/simulation/living-campus.js';
import { universityTraits } from '../support/simulation/payroll-office.js';
import { scheduledPeriods } from '../support/simulation/university-calendar.js';
import { actOnStatement, followOffers } from '../support/statements.js';

const STAFF = Array.from({ length: 12 }, (_, at) => at + 1);

const noticeOf = (period, ...numbers) => ({
  period,
  revision: 1,
  only: 'conexis',
  employees: numbers.map(idOf),
});
const refusedFor = (words) => ({ accepted: false, outcome: expect.stringMatching(words) });
const fileWith = (folder, content) => path.join(folderWith(folder, { statement: content }), 'statement');

/** Twelve people pay 10.00 for health in every period. The first three also pay 5.00 for dependent care. */
function payroll(store, folder, start = 0) {
  const books = smallCampus(store);
  const periods = scheduledPeriods(2009, 2010).slice(start);
  const self = {
    ...books,
    async live(rejected = [], { who = STAFF, balance, dollars = '10.00' } = {}) {
      const { id, from } = periods.shift();
      const rows = who.flatMap((n) => [[n, '226', dollars], ...(n <= 3 ? [[n, '227', '5.00']] : [])]);
      const tables = people([...STAFF, 13]);
      if (balance) tables.pppdbl.push(...who.map((n) => `${idOf(n)},226,Y,${balance}.00`));
      await store.load({ ...tables, ...cycle('XX', from, from, rows) });
      await books.run(id);
      books.vendors.reject(fileName('ppp467', parsePeriod(id)), rejected.map(ssnOf));
      self.last = id;
    },
    statement: () => books.vendors.statement('conexis'),
    act: (...given) => actOnStatement(store, () => self.compare(...given)),
    plan: async (name, ask) => (await dryRun({ db: store.db, rules: RULES }, { name, ask })).plan,
    /** The findings that hold the run. */
    review: async (id) => (await reviewDraft(store.db, await store.build(id), 'unusual'))?.findings ?? [],
    statementItems: async () => (await books.items()).filter(({ kind }) => kind === 'statement'),
    result: (content = self.statement(), flags = {}) =>
      reconcileStatement(books.env, {
        statement: fileWith(folder, content),
        vendor: 'Conexis',
        through: self.last,
        ...flags,
      }),
    compare: async (content, flags) => (await self.result(content, flags)).json,
    /** Each differing employee's doubt, by their number. */
    doubts: async (content, flags) =>
      Object.fromEntries(
        (await self.compare(content, flags)).differences.map(({ employeeId, doubt }) => [
          Number(employeeId),
          doubt,
        ]),
      ),
    expectEveryoneHolds: (cents) =>
      expect(STAFF.map((n) => books.vendors.accounts()[healthAccount(n)])).toEqual(STAFF.map(() => cents)),
  };
  return self;
}

test.concurrent(
  'where several files could explain a difference they are listed, and any of them pays everyone once',
  async ({ store, folder }) => {
    const books = payroll(store, folder);
    await books.live([1, 5]);
    await books.live([5]);
    await books.live();
    const [statement, through] = [books.statement(), books.last];
    const { json, text, exitCode } = await books.result();
    expect([exitCode, json.accounts, json.differing, json.grossCents]).toEqual([1, 16, 3, 3500]);
    expect(json.differences[0]).toEqual({
      employeeId: idOf(1),
      plan: 'health',
      planYear: 2009,
      sentCents: 3000,
      statementCents: 2000,
      differenceCents: -1000,
      files: ['FSA467.S1JAN09', 'FSA467.S2JAN09', 'FSA467.S1FEB09'],
      doubt: 'several-files',
    });
    expect([json.remedies, json.endWith]).toEqual([[], []]);
    expect(text).toMatch(/Ask the vendor which/);
    const mentions = async () => [
      (await status(books.env, {})).json.concerns.find(({ kind }) => kind === 'statement')?.cents,
      ...[await books.reconcile(), await explain(books.env, '5'), await explain(books.env, '6')].map(
        (shown) => /CONEXIS: its statement for 2009/.test(shown.text),
      ),
    ];
    expect(await mentions()).toEqual([3500, true, true, false]);

    for (const notice of [noticeOf('2009-02-S1', 1, 5), noticeOf('2009-01-S1', 5)])
      expect(await request(store.db, 'void', notice)).toMatchObject({ accepted: true });
    // Nobody has compared it again.
    expect(await mentions()).toEqual([undefined, false, false, false]);
    expect((await books.result(statement)).exitCode).toBe(0);
    await books.live();
    expect((await books.result(statement, { through })).exitCode).toBe(0);
    expect(await books.compare(statement)).toMatchObject({ seemsThrough: { period: through }, remedies: [] });
    expect((await books.result()).exitCode).toBe(0);
    books.expectEveryoneHolds(4000);
    const { stdout } = await fsa(['report', '2009'], books.env);
    expect(stdout.replaceAll(/\s+/g, ' ')).toMatch(
      /Compared on \S+ The CONEXIS statement for 2009, through 2009-02-S2, agrees/,
    );
  },
);

test.concurrent(
  'an older statement does not offer a record for which an equal, later one was taken back',
  async ({ store, folder }) => {
    const books = payroll(store, folder);
    await books.live();
    await books.live([5]);
    const older = [books.statement(), { through: books.last }];
    await books.live();
    expect(await books.doubts(...older)).toEqual({ 5: 'several-files' });
    await books.act();
    expect(await books.doubts(...older)).toEqual({ 5: 'changed-since' });
    await books.live();
    expect(await books.doubts(...older)).toEqual({ 5: 'changed-since' });
    books.expectEveryoneHolds(4000);
  },
);

test.concurrent(
  'money that was taken back and then settled is not offered again',
  async ({ store, folder }) => {
    const books = payroll(store, folder, 22);
    await books.live();
    await books.live([], { who: [] });
    await books.live([5]);
    const [statement, through] = [books.statement(), books.last];
    await books.act();
    books.vendors.adjust(healthAccount(5), 1000);
    await books.settle((await books.items())[0]);
    expect(await books.doubts(statement, { through })).toEqual({});
    expect((await books.result()).exitCode).toBe(0);
  },
);

test.concurrent('a statement of another period never leads to a void', async ({ store, folder }) => {
  const books = payroll(store, folder);
  await books.live();
  await books.live([4]);
  const second = books.statement();
  await books.live([], { who: [4] });
  // The last file has one person, who is short in any case. No period agrees better.
  expect(await books.compare(second)).toMatchObject({ filesInDoubt: ['FSA467.S1FEB09'], remedies: [] });
  await books.live();
  const { json, text } = await books.result(second);
  expect([json.seemsThrough, json.remedies]).toEqual([{ period: '2009-02-S1' }, []]);
  expect(text).toContain('It seems to run through 2009-02-S1.');
  expect(await books.compare(undefined, { through: '2009-01-S1' })).toMatchObject({
    seemsThrough: { period: '2009-02-S2' },
    remedies: [],
  });
  await expect(books.result(second, { through: '2009-03-S1' })).rejects.toThrow('has not run here');
});

test.concurrent(
  'a file that agrees for nobody, or is undelivered, is not taken back by the person',
  async ({ store, folder }) => {
    const books = payroll(store, folder);
    await books.live([], { who: [4, 5, 6, 7] });
    await books.live([4, 5, 6, 7], { who: [4, 5, 6, 7] });
    await books.live([], { who: [8, 9, 10, 11, 12] });
    await books.live([8], { who: [8, 9, 10, 11, 12] });
    expect(await books.doubts()).toMatchObject({ 4: 'file-in-doubt', 8: 'several-files' });
    await store.db.query(`update fsa.file set state = 'unconfirmed' where name = 'FSA467.S2FEB09'`);
    expect(await books.doubts()).toMatchObject({ 8: 'file-in-doubt' });
  },
);

test.concurrent(
  'only a difference that is a whole record, and is nowhere else, is taken back',
  async ({ store, folder }) => {
    const books = payroll(store, folder);
    await books.live();
    await books.live([6, 13], { who: [...STAFF, 13] });
    books.vendors.adjust(healthAccount(1), -1000);
    books.vendors.adjust(healthAccount(4), 123);
    books.vendors.adjust(healthAccount(6, 2010), 1000);
    const statement = books.statement().replace(new RegExp(`${ssnOf(7)}.*\n`), '');
    expect(await books.doubts(statement)).toEqual({
      1: 'no-file',
      4: 'no-file',
      6: 'no-file',
      7: 'not-listed',
      13: null,
    });
    expect(
      (await books.compare(statement)).differences.filter(({ employeeId }) => employeeId === idOf(6)),
    ).toMatchObject([
      { planYear: 2009, doubt: 'held-elsewhere' },
      { planYear: 2010, sentCents: 0 },
    ]);
    expect((await books.compare(statement)).remedies).toMatchObject([{ employeeIds: [idOf(13)] }]);
    await store.db.query('delete from pps.pppdrc; delete from pps.ppppir');
    expect(await books.doubts(statement)).toMatchObject({ 13: 'cannot-resend' });
  },
);

test.concurrent(
  'a record that was rejected for its SSN goes to the corrected one, unless the vendor moved it',
  async ({ store, folder }) => {
    const books = payroll(store, folder);
    await books.live([4]);
    await books.setSsn(4, ssnOf(104));
    await books.setSsn(5, ssnOf(105));
    books.vendors.adjust(healthAccount(5), -1000);
    books.vendors.adjust(healthAccount(105), 1000);
    const found = await books.compare();
    expect(found.remedies).toMatchObject([{ employeeIds: [idOf(4)] }]);
    await followOffers(store, found);
    await books.run('2009-01-S2');
    expect([4, 5, 104, 105].map((n) => books.vendors.accounts()[healthAccount(n)])).toEqual([
      undefined,
      undefined,
      1000,
      1000,
    ]);
  },
);

test.concurrent(
  "what the mainframe sent before the loaded cycles counts, by payroll's balances",
  async ({ store, folder }) => {
    const books = payroll(store, folder, 2);
    const who = STAFF.slice(3);
    for (const n of who) books.vendors.adjust(healthAccount(n), n === 4 ? 0 : 2000);
    await books.live([4], { who, balance: 30 });
    books.vendors.adjust(healthAccount(4), 1000);
    await books.live([5], { who, balance: 40 });
    expect(await books.doubts()).toEqual({ 4: 'accepted-gap', 5: 'several-files' });
  },
);

test.concurrent(
  "it reads the vendor's own headings and forms, counts other campuses, and shows no SSN",
  async ({ store, folder }) => {
    const books = payroll(store, folder);
    await books.live([4]);
    const plain = books.statement();
    const { sha256: _sha256, notes: _notes, ...expected } = await books.compare();
    const theirs = plain
      .replace(/^.*/, 'Quarterly report\n\nMember No;Benefit;Year;YTD Deposits')
      .replace(/^(\d{3})(\d\d)(\d{4}),(.*),(.*),(\d+)\.(\d\d)/gm, '$1-$2-$3;$4 FSA;$5;$6,$7');
    const column = ['ssn=Member No', 'plan=benefit', 'Plan Year=Year', 'contributions=YTD Deposits'];
    expect(await books.compare(gzipSync(theirs), { column })).toMatchObject(expected);
    expect(await books.compare(plain.replace('ssn', 'Employee ID').replace(/^9000/gm, ''))).toMatchObject(
      expected,
    );
    expect(
      await books.compare(plain.replace(/.*\n/, '').replaceAll('.', ''), {
        header: false,
        impliedDecimals: true,
      }),
    ).toMatchObject(expected);
    expect(
      await books.compare(`${plain}${ssnOf(77)},health,2009,1.00\n${ssnOf(1)},health,2008,9.00\n`),
    ).toMatchObject({
      ...expected,
      otherAccounts: 1,
      notes: [expect.stringContaining('2008')],
    });

    for (const [content, flags, cause] of [
      [`${plain}${ssnOf(5)},health,2009,10.00\n`, {}, 'line 17: it repeats the account of line 8'],
      [`${plain}XXX-XX-0005,health,2009,10.00\n`, {}, 'line 17, column ssn: expected all nine digits'],
      [`${plain}${ssnOf(5)},${ssnOf(5)},2009,10.00\n`, {}, 'column plan: expected health or dependent care'],
      [theirs, {}, '--column OURS=THEIRS'],
      [plain, { column: ['amount=x'] }, '--column takes'],
      [plain, { vendor: 'shps' }, 'none of our accounts'],
      [plain, { vendor: 'other' }, '--vendor shps or conexis'],
      [plain.replace('ssn', 'employee_id'), {}, 'none of our accounts'],
      [`${plain.split('\n')[0]}\n${ssnOf(1)},health,2009,10.00\n`, {}, 'only 1 of our 12 accounts'],
    ]) {
      const refusal = await books.result(content, flags).catch(String);
      expect(refusal).toContain(cause);
      expect(refusal).not.toMatch(/9000000/);
    }
  },
);

test.concurrent(
  'a role that can only read and audit compares a statement, and no SSN is in its SQL',
  async ({ store, folder }) => {
    const books = payroll(store, folder);
    await books.live([4]);
    const role = `reader_${store.id}`;
    await store.db.query(`
    create role ${role} login password 'secret';
    grant usage on schema pps, fsa to ${role};
    grant select on all tables in schema pps, fsa to ${role};
    grant insert on fsa.audit to ${role}`);
    const url = Object.assign(new URL(store.url), { username: role, password: 'secret' });
    const args = [
      'reconcile',
      '--statement',
      fileWith(folder, books.statement()),
      '--vendor',
      'CONEXIS',
      '--through',
      books.last,
    ];
    const { code, stdout, stderr } = await fsa(args, { DATABASE_URL: url.href, FSA_OPERATOR: 'ana' });
    expect([code, stderr]).toEqual([1, '']);
    const audit = await store.db.query(
      `select requested_by, subject, period, outcome from fsa.audit where action = 'statement'`,
    );
    expect(audit).toEqual([
      {
        requested_by: 'ana',
        subject: 'CONEXIS',
        period: books.last,
        outcome: expect.stringContaining('1 of 16 accounts, by 10.00'),
      },
    ]);

    const asked = [];
    const watched = {
      transaction: (work, mode) =>
        store.db.transaction(
          (tx) => work({ ...tx, query: (...query) => (asked.push(query), tx.query(...query)) }),
          mode,
        ),
    };
    const request = {
      file: { path: args[2], headings: {} },
      program: 'ppp467',
      through: parsePeriod(books.last),
      requestedBy: 'ana',
    };
    const found = await compareStatement(watched, request, 'except-65');
    expect(found.remedies).toHaveLength(1);
    expect(JSON.stringify([asked, found, stdout, audit])).not.toMatch(/9000000\d\d/);
  },
);

test.concurrent(
  'an operator who sees only late statements puts right every record that the vendors rejected',
  async ({ store, folder }) => {
    const campus = livingCampus(store, 2, 40, universityTraits(2));
    const { vendors, office } = campus;
    let issued = [];
    let offered = 0;
    for (let at = 0; at < 10; at++) {
      const { period, cycles } = campus.next();
      await campus.load(cycles);
      await campus.run(period, { policy: 'never' });
      for (const name of at < 6 ? ['ppp466', 'ppp467'].map((program) => fileName(program, period)) : [])
        vendors.reject(
          name,
          vendors.paidBy(name).filter(() => office.random.chance(0.08)),
        );
      // Each arrives a period late, and is compared again with every later one.
      for (const flags of at % 3 === 0 ? issued.toReversed() : [])
        offered += await actOnStatement(
          store,
          async () => (await reconcileStatement({ DATABASE_URL: store.url }, flags)).json,
        );
      if (at === 2 || at === 5)
        issued = [
          ...issued,
          ...['shps', 'conexis'].map((vendor) => ({
            vendor,
            through: period.id,
            statement: fileWith(folder, vendors.statement(vendor)),
          })),
        ];
    }
    expect(offered).toBeGreaterThan(3);
    campus.expectAccountsEqualPayroll();
  },
);

test.concurrent(
  "a rejection is not made up for twice, by a statement and by the vendor's notice",
  async ({ store, folder }) => {
    const books = payroll(store, folder);
    await books.live([1, 2]);
    await books.live();
    const statement = books.statement();

    const { ticket } = await books.plan('void', noticeOf('2009-01-S1', 2));
    await books.act(statement);
    const whole = { period: '2009-01-S1', revision: 1 };
    expect((await request(store.db, 'void', { ...noticeOf('2009-01-S1', 2), ticket })).outcome).toContain(
      'out of date',
    );
    for (const [name, ask] of [
      ['void', noticeOf('2009-01-S1', 2)],
      ['void', whole],
      ['replace', { ...whole, replaceRevision: 1, only: 'conexis' }],
    ]) {
      expect((await books.plan(name, ask)).summary).toContain(
        'WARNING: The statement of CONEXIS says that it already has',
      );
      expect(await request(store.db, name, ask)).toMatchObject(refusedFor('paid twice'));
    }
    await books.live();
    books.expectEveryoneHolds(3000);
  },
);

test.concurrent(
  "a rejected record of an earlier year's cycle is not sent to the wrong year",
  async ({ store, folder }) => {
    const books = payroll(store, folder);
    const paid = (amount) =>
      cycle(
        'XX',
        '2009-12-20',
        '2009-12-20',
        STAFF.map((n) => [n, '226', amount]),
      );
    await store.load({ ...people(STAFF), ...paid('10.00') });
    await books.run('2009-12-S2');
    await store.load(paid('20.00'));
    await books.reprocess('XX', '2009-12-20');
    await books.run('2010-01-S1', { includePriorYear: true });
    books.vendors.reject('FSA467.S1JAN10', [ssnOf(5)]);
    const through = '2010-01-S1';
    const { json, text } = await books.result(undefined, { through });
    expect([json.differences[0].doubt, json.endWith]).toEqual(['cannot-resend', []]);
    expect(text).toContain('post the record by hand');

    const ask = { period: through, revision: 1, only: 'conexis', employees: [idOf(5)] };
    const { plan } = await dryRun({ db: store.db, rules: RULES }, { name: 'void', ask });
    expect([plan.money[0].year, plan.summary]).toEqual([2009, expect.stringContaining('plan year 2009')]);

    books.vendors.adjust(healthAccount(5, 2010), 1000);
    expect((await books.result(undefined, { through })).exitCode).toBe(0);
  },
);

test.concurrent(
  'a take-back for a shortfall that a replacement makes good is held, whichever comes first',
  async ({ store, folder }) => {
    const books = payroll(store, folder);
    await books.live();
    await books.live([1, 2], { who: [1, 2] });
    await books.live();
    await books.compare();
    await request(store.db, 'replace', { period: '2009-01-S2', revision: 1, only: 'conexis' });
    const { correction } = await request(store.db, 'void', noticeOf('2009-02-S1', 1));
    expect(await books.review('2009-01-S2')).toMatchObject([{ code: 'FSA-422', employeeIds: [idOf(1)] }]);
    await request(store.db, 'withdraw', { correction });
    expect(await books.review('2009-01-S2')).toEqual([]);
    await books.run('2009-01-S2');
    expect(await books.statementItems()).toEqual([]);
    expect(await request(store.db, 'void', noticeOf('2009-02-S1', 1))).toMatchObject(refusedFor('WARNING'));
  },
);

test.concurrent(
  'a change of ID does not hide that a rejection was made up for',
  async ({ store, folder }) => {
    const books = payroll(store, folder);
    await books.live([5]);
    const [{ signal }] = (await books.compare()).endWith;
    const staff = people([...STAFF.filter((n) => n !== 5), 50]);
    const ppppay = staff.ppppay.map((row) => row.replace(ssnOf(50), ssnOf(5)));
    await store.load({
      ...staff,
      ppppay,
      ...cycle('XX', '2009-01-16', '2009-01-16', [
        [50, '226', '10.00'],
        [6, '226', '10.00'],
      ]),
    });
    await books.run('2009-01-S2');
    await books.act(undefined, { through: '2009-01-S2' });
    expect(await request(store.db, 'void', noticeOf('2009-01-S1', 5))).toMatchObject(refusedFor('WARNING'));
    expect(await request(store.db, 'void', { ...signal.input, reason: 'old screen' })).toMatchObject(
      refusedFor('out of date'),
    );
  },
);

test.concurrent(
  "giving back a mainframe's cycle shows what a statement has made up for",
  async ({ store, folder }) => {
    const books = payroll(store, folder, 2);
    await store.load({ ...people(STAFF), ...cycle('XX', '2009-01-20', '2009-01-20', [[5, '226', '10.00']]) });
    await request(store.db, 'cutOver', { before: '2009-02-01' });
    await books.live();
    // The mainframe's record could explain it too.
    expect(await books.doubts()).toEqual({ 5: 'several-files' });
    await books.act();
    expect(await request(store.db, 'cutOver', { before: '2009-01-16' })).toMatchObject(
      refusedFor(`WARNING.*already has 10.00 of this, for ${idOf(5)}`),
    );
  },
);

test.concurrent(
  'money that the vendor is known to have moved is not taken back',
  async ({ store, folder }) => {
    const books = payroll(store, folder);
    await books.live([4]);
    await books.setSsn(4, ssnOf(104));
    books.vendors.adjust(healthAccount(104), 1000);
    await books.settle((await books.items())[0]);
    expect(await request(store.db, 'void', noticeOf('2009-01-S1', 4))).toMatchObject(
      refusedFor('has been settled'),
    );
    const whole = { name: 'void', ask: { period: '2009-01-S1', revision: 1 } };
    expect((await dryRun({ db: store.db, rules: RULES }, whole)).plan.summary).toContain(
      `${idOf(4)} has been settled since`,
    );
    expect(await request(store.db, 'void', noticeOf('2009-01-S1', 6))).toMatchObject({ accepted: true });
  },
);

test.concurrent('taking back one of two records under one SSN names the other', async ({ store, folder }) => {
  const books = payroll(store, folder);
  const staff = people([1, 2]);
  const ppppay = staff.ppppay.map((row) => row.replace(ssnOf(2), ssnOf(1)));
  await store.load({
    ...staff,
    ppppay,
    ...cycle('XX', '2009-01-05', '2009-01-05', [
      [1, '226', '-10.00'],
      [2, '226', '20.00'],
    ]),
  });
  await books.run('2009-01-S1');
  expect(await request(store.db, 'void', noticeOf('2009-01-S1', 2))).toMatchObject(
    refusedFor(`WARNING.*${idOf(1)}`),
  );
  expect(await request(store.db, 'void', noticeOf('2009-01-S1', 1, 2))).toMatchObject({ accepted: true });
});

test.concurrent(
  'two rejected records are not blamed on a third that equals their sum',
  async ({ store, folder }) => {
    const books = payroll(store, folder);
    await books.live([], { dollars: '44.00' });
    await books.live([5], { dollars: '22.00' });
    await books.live([5], { dollars: '22.00' });
    expect(await books.compare()).toMatchObject({
      differences: [{ files: ['FSA467.S1JAN09', 'FSA467.S2JAN09', 'FSA467.S1FEB09'] }],
      endWith: [],
    });
    for (const period of ['2009-01-S2', '2009-02-S1']) {
      expect(await books.statementItems()).toHaveLength(1);
      expect(await request(store.db, 'void', noticeOf(period, 5))).toMatchObject({ accepted: true });
    }
    expect(await books.statementItems()).toEqual([]);
    await books.run('2009-02-S2');
    books.expectEveryoneHolds(8800);
  },
);

test.concurrent(
  "a void that is made past its caution holds the run, and the screen's remedy withdraws it",
  async ({ store, folder }) => {
    const books = payroll(store, folder);
    await books.live([5]);
    await books.live();
    await books.compare();
    await request(store.db, 'void', noticeOf('2009-01-S1', 5));
    const again = noticeOf('2009-01-S2', 5);
    await request(store.db, 'void', { ...again, ticket: (await books.plan('void', again)).ticket });
    expect(await books.review('2009-02-S1')).toMatchObject([{ code: 'FSA-422', detail: 'CONEXIS: 10.00' }]);
    const [{ endWith }] = await books.statementItems();
    expect(await request(store.db, 'withdraw', endWith[0].signal.input)).toMatchObject({ accepted: true });
    expect([await books.review('2009-02-S1'), await books.statementItems()]).toEqual([[], []]);
    await books.run('2009-02-S1');
    books.expectEveryoneHolds(2000);
  },
);

test.concurrent(
  "a difference outlasts another year's statement, an older one and one of the other plan",
  async ({ store, folder }) => {
    const books = payroll(store, folder, 21);
    await books.live();
    const older = [books.statement(), { through: books.last }];
    await books.live([5]);
    await books.compare();
    const [item] = await books.statementItems();
    expect(item).toMatchObject({ cents: 1000, employeeIds: [idOf(5)] });

    expect(await books.compare(...older)).toMatchObject({
      differing: 0,
      notes: [expect.stringContaining('later period')],
    });
    expect((await books.compare(books.statement().replace(/.*,health,.*\n/g, ''))).differing).toBe(0);
    await books.live([], { who: [] });
    await books.live([], { who: [] });
    await books.live();
    expect((await books.compare(books.vendors.statement('conexis', 2010))).differing).toBe(0);
    expect(await books.statementItems()).toMatchObject([{ cents: 1000 }]);
    expect((await explain(books.env, '5')).json.statements).toContainEqual(
      expect.objectContaining({ planYear: 2009, sentCents: 2000, statementCents: 1000 }),
    );
  },
);

test.concurrent('comparing a file again puts a wrong flag right', async ({ store, folder }) => {
  const books = payroll(store, folder);
  await books.live();
  const first = books.statement();
  await books.live([5]);
  await books.compare();
  await books.live();
  await books.compare(first);
  expect(await books.statementItems()).toMatchObject([{ employeeCount: 12 }]);
  await books.compare(first, { through: '2009-01-S1' });
  expect(await books.statementItems()).toMatchObject([{ employeeIds: [idOf(5)] }]);
});

test.concurrent('a difference is an open item like any other', async ({ store, folder }) => {
  const books = payroll(store, folder);
  await books.live();
  books.vendors.adjust(healthAccount(4), 1250);
  await books.compare();
  const purge = () => purgeCommand(books.env, { before: '2010-01-01', reason: 'old', yes: true });
  expect(await books.reconcile({ strict: true })).toMatchObject({
    exitCode: 1,
    text: expect.not.stringContaining('Balanced.'),
  });
  expect((await yearReport(books.env, '2009', {})).json.verdict).toMatch(/^Not balanced/);
  await expect(purge()).rejects.toThrow('its statement for 2009');
  expect((await explain(books.env, '4')).text).toMatch(/Sent[^]*10\.00[^]*22\.50/);

  const ledger = await store.db.query('table fsa.ledger');
  await books.settle((await books.statementItems())[0]);
  await books.live();
  expect([(await books.result()).exitCode, await books.statementItems()]).toEqual([0, []]);
  expect(await store.db.query(`select * from fsa.ledger where period is distinct from '2009-01-S2'`)).toEqual(
    ledger,
  );
  books.vendors.adjust(healthAccount(4), 100);
  await books.compare();
  const [changed] = await books.statementItems();
  expect(changed.cents).toBe(-1350);

  await books.settle(changed);
  expect((await purge()).json.plan.summary).toContain('cannot be undone');
  expect(await store.db.query('select from fsa.stated union all select from fsa.statement')).toEqual([]);
});

test.concurrent("a purge keeps December's S3 with the year that it opens", async ({ store, folder }) => {
  const books = payroll(store, folder);
  await store.load(people(STAFF));
  for (const period of ['2009-12-S3', '2009-12-S2']) await books.run(period);
  const { files } = await books.plan('purge', { before: '2010-01-01' });
  expect(files.map(({ name }) => name).toSorted()).toEqual(['FSA467.S2DEC09', 'SHPS466.S2DEC09']);
});

test.concurrent('with --year, a surplus in the other year still counts', async ({ store, folder }) => {
  const books = payroll(store, folder);
  const paid = (day) =>
    cycle(
      'XX',
      day,
      day,
      STAFF.map((n) => [n, '226', '10.00']),
    );
  await store.load({ ...people(STAFF), ...paid('2009-12-10') });
  await books.run('2009-12-S1');
  await store.load(paid('2010-01-02'));
  await books.run('2009-12-S3');
  books.vendors.adjust(healthAccount(5, 2010), -1000);
  books.vendors.adjust(healthAccount(5, 2009), 1000);
  expect(await books.compare(undefined, { through: '2009-12-S3', year: '2010' })).toMatchObject({
    planYears: [2010],
    differences: [{ doubt: 'held-elsewhere' }],
    endWith: [],
  });
  expect(await request(store.db, 'void', noticeOf('2009-12-S3', 5))).toMatchObject(refusedFor('WARNING'));
});

test.concurrent('1,100 rejected records are offered as commands that all work', async ({ store, folder }) => {
  const books = payroll(store, folder);
  const staff = Array.from({ length: 1400 }, (_, at) => at + 1);
  await store.load({
    ...people(staff),
    ...cycle(
      'XX',
      '2009-01-05',
      '2009-01-05',
      staff.map((n) => [n, '226', '10.00']),
    ),
  });
  await books.run('2009-01-S1');
  books.vendors.reject('FSA467.S1JAN09', staff.slice(0, 1100).map(ssnOf));
  const found = await books.compare(undefined, { through: '2009-01-S1' });
  expect(Math.max(...found.endWith.map(({ command }) => command.length))).toBeLessThan(4000);
  for (const { signal } of found.endWith)
    expect(check(deskInput('void'), signal.input).problem).toBeUndefined();
  await followOffers(store, found);
  await books.run('2009-01-S2');
  expect(Object.values(books.vendors.accounts())).toEqual(staff.map(() => 1000));
});

test.concurrent(
  "an analyst's login keeps a statement, and one that can only read is told that it has not",
  async ({ store, folder }) => {
    const books = payroll(store, folder);
    await books.live([4]);
    const [analyst, reader] = [`analyst_${store.id}`, `viewer_${store.id}`];
    await store.db.query(
      `create role ${analyst} login password 'secret'; create role ${reader} login password 'secret' in role pg_read_all_data`,
    );
    await migrate(store.db, 'except-65', { analysts: analyst });
    const as = (username) => ({
      DATABASE_URL: Object.assign(new URL(store.url), { username, password: 'secret' }).href,
    });
    const flags = { statement: fileWith(folder, books.statement()), vendor: 'conexis', through: books.last };
    expect((await reconcileStatement(as(reader), flags)).text).toContain('Nothing was kept');
    expect(await books.statementItems()).toEqual([]);
    expect((await reconcileStatement(as(analyst), flags)).json).toMatchObject({ isKept: true, differing: 1 });
    expect(await books.statementItems()).toHaveLength(1);
    for (const sql of ['delete from fsa.stated', 'insert into fsa.entry select * from fsa.entry'])
      await expect(asAdmin(sql, as(analyst).DATABASE_URL)).rejects.toThrow();
  },
);

test.concurrent(
  'what 1.3.0 found stays until that vendor and year are compared again',
  async ({ store, folder }) => {
    const books = payroll(store, folder);
    await books.live([5]);
    await books.live();
    const recorded = (words) =>
      store.db.query(
        `insert into fsa.audit (requested_by, action, subject, reason, accepted, outcome, facts) values ('x', 'statement', 'CONEXIS', '', true, $1, null)`,
        [`The CONEXIS statement for ${words} SHA-256 ab. Employees: ${idOf(5)}.`],
      );
    await recorded(
      '2009, through 2009-01-S2, differs from what was sent in 1 of 16 accounts, by 10.00 in all.',
    );
    await recorded('2010, through 2010-01-S1, agrees with what was sent, for 16 accounts.');
    const concerns = async () =>
      (await status(books.env, {})).json.concerns.filter(({ kind }) => kind === 'statement');
    expect(await concerns()).toMatchObject([{ id: 'statement/CONEXIS', cents: 1000 }]);
    // It guessed the later record, and the vendor's notice names the earlier.
    await request(store.db, 'void', noticeOf('2009-01-S2', 5));
    await store.db.query('update fsa.rejected set correction_id = null');
    expect(await request(store.db, 'void', noticeOf('2009-01-S1', 5))).toMatchObject(
      refusedFor('WARNING: An earlier release'),
    );
    await books.compare();
    expect(await concerns()).toEqual([]);
  },
);

test.concurrent('no entry of this release is read as prose', async ({ store, folder }) => {
  const books = payroll(store, folder);
  await books.live([5]);
  await auditRun(store.db, { period: '2009-01-S2', year: 2008 }, { requestedBy: 'test' });
  await books.act();
  await request(store.db, 'cutOver', { before: '2009-01-01' });
  const read = async () => {
    const { json } = await yearReport(books.env, '2009', {});
    return [yearNotes(json).slice(1), json.audit.map((entry) => [entry.action, isRoutine(entry)])];
  };
  const before = await read();
  await store.tamper(`update fsa.audit set outcome = 'XX 2008-01-01, "year": 1999 SHA-256 x'`);
  expect(await read()).toEqual(before);
  expect(before[0].join()).toContain('agrees with what was sent');
});
