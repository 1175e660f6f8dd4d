import { expect } from 'vitest';
import { REQUEST_NAMES } from '../../../payroll/requests/forms.js';
import { test } from '../../support/fixtures.js';
import { searchFromEveryStart } from '../../support/stories/search.js';

test(
  'every story of two actions ends with every account right',
  { timeout: 2 * 3_600_000 },
  async ({ defer }) => {
    const { failures, requests } = await searchFromEveryStart(defer, 2);
    expect(failures).toEqual([]);
    // The other interface files carry none of this money.
    expect(requests).toEqual(new Set(REQUEST_NAMES.filter((name) => name !== 'send')));
  },
);
