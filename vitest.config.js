import { defineConfig } from 'vitest/config';

/** Tests lie beside their subject. One named `name.SUITE.test.ts` runs in that suite, and any other with `npm test`. */
const SEPARATE = [
  'faults',
  'openssh',
  'browser',
  'screens',
  'install',
  'upgrade',
  'accounts',
  'simulation',
  'stories',
  'stories-long',
  'servers',
  'temporal',
  'soak',
  'record',
];

const AS_IN_PRODUCTION = ['faults', 'temporal'];

const project = (name, test) => ({
  test: {
    name,
    globalSetup: 'test/support/servers.ts',
    setupFiles: 'test/support/quiet.ts',
    isolate: false,
    // With it, workers in the tests' process start four times as fast, but have no workflow thread and no time limit.
    env: AS_IN_PRODUCTION.includes(name) ? {} : { TEMPORAL_DEBUG: 'true' },
    // Limits on a hang, not on speed.
    testTimeout: 600_000,
    hookTimeout: 120_000,
    ...test,
  },
});

export default defineConfig({
  test: {
    // Many tests spend their time waiting out a timeout, so there are more workers than cores.
    maxWorkers: 3,
    projects: [
      project('main', {
        include: ['test/**/*.test.ts'],
        exclude: SEPARATE.map((name) => `**/*.${name}.test.ts`),
        maxConcurrency: 6,
      }),
      ...SEPARATE.map((name) => project(name, { include: [`test/**/*.${name}.test.ts`] })),
    ],
  },
});
