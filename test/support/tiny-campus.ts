// A campus of a few people on a real database, with review on. Its money is judged by the vendors' accounts.
import path from 'node:path';
import { expect } from 'vitest';
import { reconcileStatement } from '../../client/commands/reconcile-statement.js';

import { atOneInstant } from '../../database/transactions.js';
import { dryRun } from '../../ledger/requests/carry-out.js';
import { listOpenItems } from '../../ledger/requests/table.js';
import { addDays } from '../../payroll/dates.js';
import { parsePeriod } from '../../payroll/periods.js';
import { withStanding } from '../../reports/concerns/list.js';
import { healthAccount, smallCampus } from './books.js';
import { folderWith } from './files.js';
import { cycle, idOf, people, RULES } from './payroll.js';
import { request } from './requests.js';
import { livingCampus } from './simulation/living-campus.js';

export const SETTINGS = {
  rules: RULES,
  review: { policy: 'unusual', autoHoldBack: 0 },
  calendar: { runHour: 6, decemberRunDay: 28 },
  send: { watch: { kinds: [], holidays: [] } },
};

export async function tinyCampus(store, staff = [1, 2, 3]) {
  const living = livingCampus(store, 1, 0);
  const { vendors } = living;
  await store.load(people(staff));
  const campus = {
    ...store,
    vendors,
    living,
    /** Loads an irregular cycle that ends and is paid on `day`. `amounts` are CONEXIS health, by employee. */
    async pay(day, amounts, { gtns = ['226'], balances } = {}) {
      const rows = Object.entries(amounts).flatMap(([n, dollars]) => gtns.map((gtn) => [n, gtn, dollars]));
      const pppdbl = balances && [
        ...people(staff).pppdbl,
        ...Object.entries(balances).map(([n, dollars]) => `${idOf(n)},226,Y,${dollars}`),
      ];
      return store.load({ ...cycle('XX', day, day, rows), ...(pppdbl && { pppdbl }) }, { allowEmpty: true });
    },
    /** `codes` are those of the findings that hold it. */
    run: (id, options) => living.run({ id, runDate: addDays(parsePeriod(id).to, 1) }, options),
    async approve(id, held, options) {
      await campus.ask('approve', { period: id, ticket: held.ticket });
      expect((await campus.run(id, options)).codes).toEqual([]);
    },
    plan: async (name, ask) => (await dryRun({ db: store.db, rules: RULES }, { name, ask })).plan,
    /** With no ticket, unless `ask` has one. It must be accepted. */
    async ask(name, ask) {
      const answer = await request(store.db, name, ask);
      expect(answer, answer.outcome).toMatchObject({ accepted: true });
      return answer;
    },
    /** A dry run, and then its command. */
    paste: async (name, ask) => campus.ask(name, { ...ask, ticket: (await campus.plan(name, ask)).ticket }),
    items: () => atOneInstant(store.db, 'read', (tx) => listOpenItems(tx, 'except-65')),
    concerns: (now = new Date('2009-01-20T20:00Z')) =>
      withStanding(store.db, SETTINGS, { deployment: {}, depth: 'now', now }, ({ concerns }) => concerns),
    /** Compares a statement of all that CONEXIS holds. */
    async compare(folder, through) {
      const statement = path.join(
        folderWith(folder, { statement: vendors.statement('conexis') }),
        'statement',
      );
      return (await reconcileStatement(smallCampus(campus).env, { statement, vendor: 'conexis', through }))
        .json;
    },
    async settle(wanted) {
      const { id, cents } = (await campus.items()).find(({ kind }) => kind === wanted);
      await campus.paste('settle', { item: id, cents });
    },
    discard(suffix) {
      for (const prefix of ['SHPS466', 'FSA467']) vendors.discard(`${prefix}.${suffix}`);
    },
    /** `dollars` is by employee, or by `employee/year`. */
    expectHeld: (dollars) =>
      expect(vendors.accounts()).toEqual(
        Object.fromEntries(
          Object.entries(dollars).map(([key, amount]) => [
            healthAccount(...key.split('/').map(Number)),
            amount * 100,
          ]),
        ),
      ),
  };
  return campus;
}

export const ofCycle = (day) => ({ cycleCode: 'XX', cycleEndDate: day });

export const recordsOf = (period, ...employees) => ({
  period,
  revision: 1,
  only: 'conexis',
  employees: employees.map(idOf),
});
