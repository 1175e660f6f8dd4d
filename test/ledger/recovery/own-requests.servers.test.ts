import { expect } from 'vitest';
import { initCycles } from '../../../client/commands/init-cycles.js';
import { purgeCommand } from '../../../client/commands/purge.js';
import { askWitness } from '../../../runtime/ask-witness.js';
import { eventually } from '../../support/campus.js';
import { createDatabase } from '../../support/database.js';
import { test } from '../../support/fixtures.js';

test('init-cycles and purge ask the witness and tell it, if the settings name the campus', async ({
  campus,
  defer,
}) => {
  const copy = await createDatabase(defer);
  await copy.loadExample('first-load');
  const cutOver = { before: '2009-01-01', update: true };
  const mistake = { cycle: ['MO', '2008-12-31'], reason: 'mistake', yes: true };
  const onCopy = { ...campus.env, DATABASE_URL: copy.url };
  await expect(initCycles(onCopy, cutOver)).rejects.toThrow('not the database that serves');
  await expect(purgeCommand(onCopy, mistake)).rejects.toThrow('not the database that serves');
  expect((await initCycles({ DATABASE_URL: copy.url }, cutOver)).json.updated).toBe(true);

  await purgeCommand(campus.env, mistake);
  await eventually(async () =>
    expect((await askWitness(campus, campus.db)).record.entries).toMatchObject([
      { event: { kind: 'purge' } },
    ]),
  );
});
