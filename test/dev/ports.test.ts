import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, test } from 'vitest';
import { reservePort } from '../../dev/ports.js';

/** Listens and closes again, and returns the port that it was given. */
async function bind(port) {
  const server = createServer().listen(port, '127.0.0.1');
  await once(server, 'listening');
  const given = server.address().port;
  await once(server.close(), 'close');
  return given;
}

test.runIf(process.platform === 'linux')(
  'a reserved port goes to nobody else, before its server starts or between its starts',
  async () => {
    const reserved = await Promise.all(Array.from({ length: 40 }, () => reservePort()));
    for (const port of reserved.slice(20)) expect(await bind(port)).toBe(port);
    // Were they only free, about a dozen of them would be among these.
    const given = new Set();
    for (let i = 0; i < 3000; i++) given.add(await bind(0));
    expect(reserved.filter((port) => given.has(port))).toEqual([]);
  },
);

test('nothing answers on a reserved port', async () => {
  await expect(once(connect(await reservePort(), '127.0.0.1'), 'connect')).rejects.toThrow('ECONNREFUSED');
});

test('the wanted port is given only if nothing listens on it', async () => {
  const other = createServer().listen(await reservePort(), '127.0.0.1');
  await once(other, 'listening');
  const wanted = other.address().port;
  expect(await reservePort(wanted)).not.toBe(wanted);
  await once(other.close(), 'close');
  expect(await reservePort(wanted)).toBe(wanted);
});

test('of two who want a port before either has started its server, only one is given it', async () => {
  const wanted = await reservePort();
  const given = [await reservePort(wanted), await reservePort(wanted)];
  expect(given.map((port) => port === wanted)).toEqual([true, false]);
});
