// npm run test:accounts is the long form of this.
import { expect } from 'vitest';
import { test } from '../support/fixtures.js';
import { liveEventfully } from '../support/simulation/eventful-life.js';
import { livingCampus } from '../support/simulation/living-campus.js';
import { universityTraits } from '../support/simulation/payroll-office.js';

test.concurrent.for([1, 2, 3])(
  'campus %i is restored at random, and every cent stays accounted for',
  async (seed, { store }) => {
    const campus = livingCampus(store, seed, 105, universityTraits(seed));
    campus.periods.length = 16;
    const tally = await liveEventfully(campus, 5);
    expect((tally.restore ?? 0) + (tally['restore without the witness'] ?? 0)).toBeGreaterThan(2);
  },
);
