// npm run test:simulation
import { test } from '../support/fixtures.js';
import { livingCampus } from '../support/simulation/living-campus.js';

test.concurrent.for(Array.from({ length: 20 }, (_, at) => at + 1))(
  'campus %i lives two years with no period held',
  async (seed, { store }) => {
    const campus = livingCampus(store, seed, 110 + 5 * seed);
    await campus.liveUntil();
    campus.expectAccountsEqualPayroll();
  },
);
