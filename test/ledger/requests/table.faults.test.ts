// Every entry of the request table is held to the same promises, so that a new one cannot miss them.
import { expect } from 'vitest';
import { settingOf } from '../../../activities/requests.js';
import { auditTrail } from '../../../database/audit.js';
import { carryOut, finishAbandoned } from '../../../ledger/requests/carry-out.js';
import { listUnfinished } from '../../../database/unfinished.js';
import { check } from '../../../payroll/requests/fields.js';
import { deskInput, FORMS, REQUEST_NAMES } from '../../../payroll/requests/forms.js';
import { ALL_SETTINGS, readSettings } from '../../../runtime/settings.js';
import { campusOf } from '../../../worker/open-campus.js';
import * as inputs from '../../../workflows/inputs.js';
import { test } from '../../support/fixtures.js';
import { RULES } from '../../support/payroll.js';
import { atRest, SCENES, stateOf } from '../../support/request-scenes.js';
import { NO_OUTSIDE } from '../../support/requests.js';
import { paid } from '../../support/restoring.js';

test('no example can be pasted and act', () => {
  // These two start a run, which is no request. Review holds one of the wrong period.
  const { scheduleInput: _schedule, runInput: _run, ...ofRuns } = inputs;
  const all = [...Object.values(ofRuns), ...REQUEST_NAMES.map(deskInput)];
  expect(all.filter((input) => check(input, JSON.parse(input.example)).problem === undefined)).toEqual([]);
});

// One that brings a file moves no employee's money, and no input can make it. servers/signatures.test.ts has it.
test.concurrent.for(REQUEST_NAMES.filter((name) => !FORMS[name].bringsFile))(
  '%s does exactly what was shown, or nothing',
  async (name, { idle: campus }) => {
    const { ask, change } = await SCENES[name](campus);
    const desk = (input) => campus.handle('ops').executeUpdate(FORMS[name].signal, { args: [input] });
    const look = () => desk({ ...ask, dryRun: true });
    const paste = ({ input }) => desk({ ...input, reason: 'checked' });
    async function expectNoChange(act) {
      await atRest(campus);
      const before = await stateOf(campus);
      const answer = await act();
      expect(await stateOf(campus)).toEqual(before);
      return answer;
    }

    const audited = await auditTrail(campus.db, null);
    const first = await expectNoChange(look);
    expect(first).toMatchObject({
      dryRun: true,
      plan: { employeeIds: expect.arrayContaining(['000000001']) },
    });
    expect(first.plan.grossCents).toBeGreaterThan(0);
    expect(await auditTrail(campus.db, null)).toEqual(audited);
    await expect(desk({ ...ask, reason: 'x', misspelled: 1 })).rejects.toMatchObject({
      cause: { message: expect.stringContaining('Bad input') },
    });

    await change();
    expect(await expectNoChange(() => paste(first))).toMatchObject({
      accepted: false,
      outcome: expect.stringContaining('out of date'),
    });

    const second = await look();
    await campus.load(paid('MO', '2010-01-31', { 3: '7.00' }));
    expect((await look()).ticket).toBe(second.ticket);

    // Whoever decides dies before doing anything outside the database.
    const die = () => Promise.reject(new Error('died'));
    const dying = {
      db: campus.db,
      rules: RULES,
      outside: { ...NO_OUTSIDE, wake: die, endRuns: die, clearDrop: die },
    };
    const died = await carryOut(
      dying,
      { name, ask, ticket: second.ticket },
      { requestedBy: 'test', reason: 'checked' },
    ).then(
      ({ accepted }) => !accepted && expect.unreachable(),
      () => true,
    );
    expect(await listUnfinished(campus.db)).toHaveLength(died ? 1 : 0);
    const worker = campusOf(readSettings(campus.env, ALL_SETTINGS), campus.db, campus);
    const step = { ...worker, workflowId: '', signal: new AbortController().signal, progress() {} };
    await finishAbandoned(settingOf(step), new Date(Date.now() + 120_000));
    expect(await listUnfinished(campus.db)).toEqual([]);
    expect(
      (await auditTrail(campus.db, null)).filter(({ plan }) => plan?.ticket === second.ticket),
    ).toMatchObject([
      {
        accepted: true,
        plan: { ...second.plan, summary: expect.any(String) },
        outcome: expect.stringContaining('Employees: 00000000'),
      },
    ]);

    if (['approve', 'confirm', 'resend', 'replace'].includes(name))
      expect((await campus.handle().result()).files).toMatchObject([
        { state: 'delivered' },
        { state: 'delivered' },
      ]);
    await expectNoChange(() => paste(second));
  },
);
