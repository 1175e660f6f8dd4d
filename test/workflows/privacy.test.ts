import { expect } from 'vitest';
import { doctor } from '../../client/commands/doctor.js';
import { explain } from '../../client/commands/explain.js';
import { reconcile } from '../../client/commands/reconcile.js';
import { report } from '../../client/commands/report.js';
import { status } from '../../client/commands/status.js';
import { eventually } from '../support/campus.js';
import { refusal } from '../support/drop.js';
import { CONEXIS } from '../support/files.js';
import { test } from '../support/fixtures.js';
import { historiesOf } from '../support/histories.js';
import { cycle, people } from '../support/payroll.js';
import { startWebhook } from '../support/webhook.js';

/** Every string in a history, with payloads decoded. */
const textOf = (value) =>
  value instanceof Uint8Array
    ? Buffer.from(value).toString()
    : typeof value === 'object' && value
      ? Object.values(value).map(textOf).join(' ')
      : String(value);

test('planted personal data and secrets reach no history, log, metric, alert or report, whatever fails', async ({
  idle,
  defer,
}) => {
  const webhook = await startWebhook(defer, 'HookSecret');
  await idle.load({
    ...people([1, 2]),
    pppper: [
      '1,Zebulonia,Quillon,Vexmoor-Featherstonehaugh,1957-07-23,,F,999',
      '2,Ozymand,,Thrupwick,1957-07-23,,F,100',
    ],
    ppppay: [
      '1,987654321,4417 Wombat Crescent,,Glimmerton,CA,94704,',
      '2,98765432X,4417 Wombat Crescent,,Glimmerton,CA,94704,',
    ],
    ...cycle('MO', '2009-01-10', '2009-01-10', [
      [1, '226', '1.00'],
      [2, '338', '1.00'],
    ]),
  });
  const worker = await idle.spawnWorker({ FSA_ALERT_WEBHOOK_URL: webhook.url, FSA_LOG_LEVEL: 'debug' });
  const said = [];

  // PostgreSQL quotes the value that it cannot cast.
  await idle.db.query(
    `alter view pps.pppvzpay_pay rename to kept; create view pps.pppvzpay_pay as select * from pps.kept where address_line1::int > 0`,
  );
  said.push(await idle.run());
  await idle.db.query('drop view pps.pppvzpay_pay; alter view pps.kept rename to pppvzpay_pay');
  said.push(await idle.retry());
  expect(said.map(({ json }) => json.stops[0].code)).toEqual(['46-601', 'FSA-101']);

  // A passing error that quotes a row, a drop that fails, and a webhook that fails.
  await idle.db.query(`
    create sequence failures;
    create function fail() returns trigger language plpgsql as $$ begin
      if nextval('failures') = 1 then raise io_error using message = (select ssn from pps.ppppay limit 1); end if; return new;
    end $$;
    create trigger fail before insert on fsa.file for each row execute function fail()`);
  idle.drop.once('write', () => refusal('EIO'), CONEXIS);
  webhook.status = 500;
  said.push(await idle.retry({ holdBack: ['2'] }));
  expect(idle.drop.read(CONEXIS).toString()).toMatch(/Vexmoor.*987654321.*07\/23\/1957.*Wombat/);

  const { env } = idle;
  said.push(
    await status(env, {}),
    await reconcile(env),
    await explain(env, '1'),
    await report(env, '2009-01-S1', { allEmployees: true }),
    await report(env, '2009-01-S1', { html: true }),
  );
  said.push(
    await doctor({
      ...env,
      FSA_SFTP_PASSWORD: 'WrongSecret',
      DATABASE_URL: env.DATABASE_URL.replace(/:\w+@/, ':WrongSecret@'),
      FSA_ALERT_WEBHOOK_URL: 'WrongSecret',
    }),
  );
  const histories = await eventually(async () => {
    const found = await historiesOf(idle);
    expect(found.filter(({ type }) => type === 'ppp467').length).toBeGreaterThan(1);
    return found;
  });

  const places = {
    histories: [textOf(histories), /000000002.*PostgreSQL error 58030|PostgreSQL error 58030.*000000002/s],
    logs: [worker.stdout + worker.stderr, /refused to write/],
    metrics: [await (await fetch(`http://127.0.0.1:${worker.httpPort}/metrics`)).text(), /outcome="failed"/],
    alerts: [textOf(webhook.bodies), /FSA-101/],
    reports: [textOf(said), /FSA-202/],
    'stored messages': [
      textOf(await idle.db.query('select * from fsa.file f, fsa.run r, fsa.snapshot s')),
      /FSA-202/,
    ],
  };
  const planted = [
    'Zebulonia',
    'Quillon',
    'Vexmoor',
    'Ozymand',
    'Thrupwick',
    'Wombat',
    'Glimmerton',
    '98765432',
    '1957-07-23',
    '19570723',
    '07/23/1957',
  ];
  const secrets = ['HookSecret', 'WrongSecret', env.FSA_SFTP_PASSWORD, new URL(env.DATABASE_URL).password];
  for (const [place, [text, proofOfReading]] of Object.entries(places)) {
    expect(text, place).toMatch(proofOfReading);
    expect(
      [...planted, ...secrets].filter((value) => text.includes(value)),
      place,
    ).toEqual([]);
  }
});
