import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/**
 * A loopback port for a server that starts later, or starts again. The wanted port is taken if it is free.
 *
 * Linux hands out ports at random, so a port that is merely free can go to anyone before the server binds it:
 * even to Temporal itself, which then panics. It hands out none that has a connection, yet lets a server bind
 * such a port by number. So one connection stays open for as long as this process lives. macOS hands out ports
 * in turn, and needs none.
 *
 * That does not keep out another process that wants the same number. So whoever holds it for UDP has it for TCP too.
 */
export async function reservePort(wanted = 0): Promise<number> {
  const server = createServer();
  const listen = (on: number): Promise<unknown> => once(server.listen(on, '127.0.0.1'), 'listening');
  async function claimWanted(): Promise<void> {
    const claim = createSocket('udp4').unref();
    await once(claim.bind(wanted, '127.0.0.1'), 'listening')
      .then(() => listen(wanted))
      .catch(() => (claim.close(), listen(0)));
  }
  await (wanted === 0 ? listen(0) : claimWanted());
  const { port } = server.address() as AddressInfo;
  if (process.platform === 'linux') {
    const keep = (socket: Socket): Socket => socket.unref().on('error', () => {});
    server.on('connection', keep);
    const client = connect(port, '127.0.0.1');
    await Promise.all([once(server, 'connection'), once(client, 'connect')]);
    keep(client);
  }
  server.close();
  return port;
}
