import { readdirSync, readFileSync } from 'node:fs';
import { Worker } from '@temporalio/worker';
import { expect, test } from 'vitest';
import { packageFile } from '../../database/package-files.js';
import { WORKFLOW_BUNDLE } from '../../runtime/temporal.js';
import '../support/campus.js'; // silences the SDK's log

test('the recorded histories of every workflow, from every release, replay', async () => {
  const folder = packageFile('test/histories');
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.json'));
  const histories = names
    .map((name) => JSON.parse(readFileSync(`${folder}/${name}`, 'utf8')))
    .map((history) => ({
      workflowId: history.events[0].workflowExecutionStartedEventAttributes.workflowId,
      history,
    }));
  const types = histories.map(
    ({ history }) => history.events[0].workflowExecutionStartedEventAttributes.workflowType.name,
  );
  expect(new Set(types)).toEqual(
    new Set(['opsDesk', 'periodRun', 'ppp466', 'ppp467', 'semiMonthly', 'sendFile', 'witness']),
  );

  const outcomes = [];
  for await (const { error } of Worker.runReplayHistories(
    { workflowBundle: { codePath: WORKFLOW_BUNDLE } },
    histories,
  ))
    outcomes.push(error?.message ?? 'replayed');
  expect(outcomes).toEqual(names.map(() => 'replayed'));
});
