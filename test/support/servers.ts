// One PostgreSQL and one Temporal server for the whole suite. If either cannot start, the suite fails.
import { openDatabase } from '../../database/connection.js';
import { migrate } from '../../database/migrate.js';
import { startPostgres } from '../../dev/postgres.js';
import { findTemporalCli } from '../../dev/temporal-cli.js';
import { startTemporalServer } from '../../dev/temporal-server.js';

// Each test has a task queue of its own, and four partitions apiece would keep the server busy.
const ONE_PARTITION = ['Read', 'Write'].map(
  (use) => `--dynamic-config-value=matching.numTaskqueue${use}Partitions=1`,
);

export default async function setup({ provide }) {
  const cli = await findTemporalCli(process.env, console.error);
  const [postgres, temporal] = await Promise.all([
    startPostgres({ fsync: 'off', autovacuum: 'off', jit: 'off', max_connections: '400' }),
    startTemporalServer(cli, { flags: ONE_PARTITION }),
  ]);

  const admin = openDatabase(postgres.url);
  await admin.query('create database migrated');
  await admin.query('create sequence campus_number start 360');
  const template = openDatabase(postgres.url.replace(/\w+$/, 'migrated'));
  await migrate(template);
  await Promise.all([template.close(), admin.close()]);

  provide('servers', {
    postgresUrl: postgres.url,
    temporalAddress: temporal.address,
    uiUrl: temporal.uiUrl,
    cli,
  });
  return () => Promise.all([postgres.stop(), temporal.stop()]);
}
