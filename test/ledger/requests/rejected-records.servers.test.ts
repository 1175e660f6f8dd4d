// A vendor rejects some people's records, and posts the rest.
import path from 'node:path';
import { expect } from 'vitest';
import { explain } from '../../../client/commands/explain.js';
import { reconcile } from '../../../client/commands/reconcile.js';
import { recoverCommand } from '../../../client/commands/recover.js';
import { voidCommand } from '../../../client/commands/void.js';
import { readYearBooks } from '../../../reports/year-books.js';
import { backUp, ucopsCopies } from '../../support/backups.js';
import { PERIOD } from '../../support/campus.js';
import { CONEXIS, folderWith } from '../../support/files.js';
import { test } from '../../support/fixtures.js';
import { historiesOf } from '../../support/histories.js';
import { idOf, RULES, ssnOf } from '../../support/payroll.js';
import { deployed, paid, sure } from '../../support/restoring.js';

const only = { ...sure, only: 'conexis' };

test.concurrent(
  'they are taken back once, by a list of SSNs that stays out of Temporal',
  async ({ defer, folder }) => {
    const { campus, vendors, expectBooks } = await deployed(defer);
    const restore = await backUp(campus, folder);
    vendors.reject(CONEXIS, [ssnOf(1)]);
    const list = (text) => path.join(folderWith(folder, { list: text }), 'list');
    await expect(voidCommand(campus.env, PERIOD, { ...only, employee: ['1', '3'] })).rejects.toThrow(
      'carried no money for number 2',
    );
    await expect(voidCommand(campus.env, PERIOD, { ...only, from: list(`${ssnOf(3)}\n`) })).rejects.toThrow(
      'has no money of the person on line 1',
    );

    const from = list(`SSN\r\n${ssnOf(1).replace(/(...)(..)/, '$1-$2-')}\r\n`);
    const { json } = await voidCommand(campus.env, PERIOD, { ...only, from });
    expect(json.plan).toMatchObject({ employeeIds: [idOf(1)], money: [{ vendor: 'conexis', cents: 1000 }] });
    await expect(voidCommand(campus.env, PERIOD, { ...only, from })).rejects.toThrow('taken back already');
    expect(campus.drop.published).toHaveLength(2);
    expect((await reconcile(campus.env)).exitCode).toBe(0);

    expect((await campus.load(paid('XX', '2009-01-10', { 1: '10.00', 2: '20.00' }))).messages).toEqual([]);
    await campus.run('2009-01-S2');
    await expectBooks({ 1: 1000, 2: 2000 });
    expect((await explain(campus.env, '1')).text).toMatch(/taken back from FSA467.S1JAN09: 10.00 health/);
    const { files, totals } = await readYearBooks(campus.db, 2009, RULES);
    const posted = files.map((file) =>
      file.vendor === 'CONEXIS' ? file.centsByPlan.health - file.takenBackByPlan.health : 0,
    );
    expect(posted.reduce((sum, cents) => sum + cents)).toBe(
      totals.find(({ gtn }) => gtn === '226').sentByUsCents,
    );
    const textOf = (value) =>
      value instanceof Uint8Array
        ? Buffer.from(value).toString()
        : Object(value) === value
          ? Object.values(value).map(textOf).join()
          : value;
    const events = textOf(await historiesOf(campus));
    expect([events.includes(idOf(1)), /900-?00-?0001/.test(events)]).toEqual([true, false]);

    await restore();
    await recoverCommand(campus.env, { ...sure, from: ucopsCopies(campus.drop, folder) });
    await campus.run('2009-02-S1');
    await expectBooks({ 1: 1000, 2: 2000 });
  },
);

test.concurrent("after the year's last run, their money is an open item", async ({ defer }) => {
  const { campus, vendors, expectBooks } = await deployed(defer, {});
  await campus.load(paid('XX', '2009-12-20', { 1: '5.00' }));
  const held = await campus.run('2009-12-S2', { runDate: '2010-01-01' });
  if (held.json.reviewTicket)
    await campus.fsa('approve', '2009-12-S2', '--reason', 'nobody else ran the year');
  vendors.reject('FSA467.S2DEC09', [ssnOf(1)]);
  expect((await voidCommand(campus.env, '2009-12-S2', { ...only, employee: ['1'] })).text).toContain(
    'is an item',
  );
  const [item] = (await reconcile(campus.env)).json.openItems;
  expect(item).toMatchObject({ kind: 'earlier-year', cents: 500, employeeIds: [idOf(1)] });
  await campus.fsa(...item.endWith[0].command.split(' ').slice(1));
  await expectBooks({ 1: 1500, 2: 2000 });
});
