import { test as base } from 'vitest';
import { createCampus } from './campus.js';
import { createDatabase } from './database.js';
import { scratchFolder } from './files.js';

/** Each fixture is made for one test and removed after it, so tests can run at the same time. */
export const test = base.extend({
  // oxlint-disable-next-line no-empty-pattern -- vitest reads a fixture's needs from this pattern
  defer: async ({}, use) => {
    const cleanups = [];
    await use((cleanup) => cleanups.push(cleanup));
    for (const cleanup of cleanups.toReversed()) await cleanup();
  },
  folder: ({ defer }, use) => use(scratchFolder(defer)),
  /** A migrated, empty database. */
  store: async ({ defer }, use) => use(await createDatabase(defer)),
  /** A database, a drop and a task queue, with no worker yet. */
  idle: async ({ defer }, use) => use(await createCampus(defer)),
  /** The same with the example's first load, and a worker. */
  campus: async ({ idle }, use) => {
    await idle.loadExample('first-load');
    await idle.startWorker();
    await use(idle);
  },
});
