// npm run test:accounts. FSA_ACCOUNTS_SEED picks the first campus, and FSA_ACCOUNTS_STEPS says how many steps to take.
import { expect } from 'vitest';
import { createDatabase } from '../support/database.js';
import { test } from '../support/fixtures.js';
import { liveEventfully } from '../support/simulation/eventful-life.js';
import { livingCampus } from '../support/simulation/living-campus.js';
import { universityTraits } from '../support/simulation/payroll-office.js';
import { sumByKey } from '../support/simulation/vendors.js';

const SEED = Number(process.env.FSA_ACCOUNTS_SEED ?? 1);
const STEPS = Number(process.env.FSA_ACCOUNTS_STEPS ?? 5000);

test(
  `${STEPS} steps from seed ${SEED}: every cent is accounted for after each`,
  { timeout: 6 * 3_600_000 },
  async ({ defer }) => {
    const steps = [];
    const taken = () => steps.reduce((sum, [, count]) => sum + count, 0);
    let seed = SEED;
    async function liveCampuses() {
      while (taken() < STEPS) {
        const own = seed++;
        const campus = livingCampus(await createDatabase(defer), own, 110, universityTraits(own));
        const tally = await liveEventfully(campus, 7).catch((error) => {
          error.message = `Seed ${own}: ${error.message}`;
          throw error;
        });
        steps.push(...Object.entries(tally));
      }
    }
    await Promise.all([liveCampuses(), liveCampuses()]);
    console.log({ campuses: seed - SEED, steps: taken(), ...sumByKey(steps) });
    // A step that is never possible would test nothing.
    expect(new Set(Object.keys(sumByKey(steps)))).toEqual(new Set(steps.map(([step]) => step)));
  },
);
