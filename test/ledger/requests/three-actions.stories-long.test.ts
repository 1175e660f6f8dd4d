import { createHash } from 'node:crypto';
import { expect } from 'vitest';
import { test } from '../../support/fixtures.js';
import { searchFromEveryStart } from '../../support/stories/search.js';

/** Of the stories of two actions, one in this many is continued with every third action. */
const ONE_IN = Number(process.env.FSA_STORIES_ONE_IN ?? 1);
const isChosen = (story) => createHash('sha256').update(story.join()).digest().readUInt32BE() % ONE_IN === 0;

test(
  'every story of three actions ends with every account right',
  { timeout: 24 * 3_600_000 },
  async ({ defer }) => {
    const { failures, stories } = await searchFromEveryStart(
      defer,
      3,
      (story) => story.length !== 2 || isChosen(story),
    );
    expect(failures).toEqual([]);
    expect(stories[3]).toBeGreaterThan(0);
  },
);
