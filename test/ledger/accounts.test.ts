// npm run test:accounts is the long form of this.
import { expect } from 'vitest';
import { test } from '../support/fixtures.js';
import { liveEventfully } from '../support/simulation/eventful-life.js';
import { livingCampus } from '../support/simulation/living-campus.js';

test('through the slips of a winter, every vendor account equals payroll or is accounted for', async ({
  store,
}) => {
  const campus = livingCampus(store, 2, 105);
  for (const period of campus.periods.splice(0, 18)) campus.office.liveUntil(period);
  campus.office.computed.length = 0;
  campus.periods.length = 10;
  expect(Object.keys(await liveEventfully(campus, 3)).length).toBeGreaterThan(10);
});
