// What the commands make of a statement or a list, once it is read.
import path from 'node:path';
import { expect } from 'vitest';
import { reconcileStatement } from '../../client/commands/reconcile-statement.js';
import { voidCommand } from '../../client/commands/void.js';
import { smallCampus } from '../support/books.js';
import { PERIOD } from '../support/campus.js';
import { CONEXIS, folderWith } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { cycle, idOf, people, ssnOf } from '../support/payroll.js';

const fileWith = (folder, content) => path.join(folderWith(folder, { file: content }), 'file');
const STAFF = [1, 2, 3, 4, 5, 6];

/** Everyone pays 10.00 for health, and the first three 5.00 for dependent care. Employee 7 has paid nothing yet. */
const PAYROLL = {
  ...people([...STAFF, 7]),
  ...cycle(
    'XX',
    '2009-01-10',
    '2009-01-10',
    STAFF.flatMap((n) => [[n, '226', '10.00'], ...(n <= 3 ? [[n, '227', '5.00']] : [])]),
  ),
};

test.concurrent('a plan of which the statement has no account is not compared', async ({ store, folder }) => {
  const { env, run } = smallCampus(store);
  await store.load(PAYROLL);
  await run(PERIOD);
  const compare = (rows, flags) =>
    reconcileStatement(env, {
      statement: fileWith(folder, `SSN,Plan,Contributions\n${rows.join('\n')}\n`),
      vendor: 'conexis',
      through: PERIOD,
      year: '2009',
      ...flags,
    });
  const health = (...short) => STAFF.map((n) => `${ssnOf(n)},Health FSA,${short.includes(n) ? 0 : 10}.00`);

  const agreeing = await compare(health());
  expect([agreeing.exitCode, agreeing.json.accounts]).toEqual([0, 6]);
  expect(agreeing.text).toContain('Dependent care was not compared for 2009');

  const { exitCode, json } = await compare(health(1, 4));
  expect([exitCode, json.differing, json.grossCents]).toEqual([1, 2, 2000]);
  expect(json.differences).toMatchObject(
    [1, 4].map((n) => ({ employeeId: idOf(n), plan: 'health', differenceCents: -1000 })),
  );

  const withOne = await compare([...health(), `${ssnOf(1)},DCA,5.00`]);
  expect([withOne.json.differing, withOne.json.grossCents, withOne.json.notes]).toEqual([2, 1000, []]);
  await expect(compare([...health(), ...health()])).rejects.toThrow(
    'line 8: it repeats the account of line 2',
  );
});

test.concurrent("a list's people are found in the vendor's file", async ({ idle: campus, folder }) => {
  // Employee 8's SSN ends in employee 5's ID.
  const more = people([...STAFF, 7, 8]);
  await campus.load({
    ...PAYROLL,
    ...more,
    ppppay: more.ppppay.map((row) => row.replace(ssnOf(8), ssnOf(10_005))),
    pppdrc: [...PAYROLL.pppdrc, PAYROLL.pppdrc[0].replace(idOf(1), idOf(8))],
  });
  await campus.startWorker();
  await campus.run();
  const dryRun = (list, only = 'conexis') =>
    voidCommand(campus.env, PERIOD, { only, dryRun: true, from: fileWith(folder, list) });

  const { json, text } = await dryRun(`Ada Plain\n${ssnOf(1)}\n${ssnOf(7)}\n${idOf(7)}\n4\n`);
  expect(json.plan).toMatchObject({
    employeeIds: [idOf(1), idOf(4)],
    money: [{ cents: 2000 }, { cents: 500 }],
  });
  expect(text).toContain('other text: 1 line (1).');
  expect(text).toContain(`${CONEXIS} has no money of the people on lines 3, 4`);
  expect((await dryRun('Employee ID\n0005\n')).json.employees).toEqual([idOf(5)]);

  for (const [list, cause, vendor] of [
    [`${ssnOf(7)}\n`, `Nothing was taken back. ${CONEXIS} has no money of the person on line 1`],
    [`${idOf(1)}\n`, 'SHPS466.S1JAN09 has no money of the person on line 1', 'shps'],
    [`${ssnOf(1)}\n${ssnOf(9)}\n`, `line 2: it is nobody in ${CONEXIS}`],
    ['0005\n', 'line 1: all nine digits'],
    ['4417\n', 'line 1: all nine digits'],
    ['SSN\n', 'the list has nobody'],
  ]) {
    const refusal = await dryRun(list, vendor).catch(String);
    expect(refusal).toContain(cause);
    expect(refusal).not.toMatch(/9000\d{5}|fsa replace/);
  }
});
