import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A loopback TCP proxy that can cut or stall its connections, and can stop at a chosen SQL statement. */
export async function startProxy(defer, targetPort) {
  const sockets = new Set();
  const traps = new Set();
  const stalled = new WeakSet();

  const server = createServer({ noDelay: true }, (client) => {
    if (proxy.refusing) return client.destroy();
    const upstream = connect({ port: targetPort, host: '127.0.0.1', noDelay: true });
    let [awaitingCommit, awaitingReply, flow] = [undefined, undefined, Promise.resolve()];
    const forward = (to, bytes, trap) => {
      const sprung = trap && traps.delete(trap);
      flow = flow
        .then(() => sprung && trap.action())
        .then(() => to.destroyed || stalled.has(to) || to.write(bytes));
    };

    client.on('data', (bytes) => {
      const matched = [...traps].find(({ sql }) => bytes.includes(sql));
      if (matched?.commit) awaitingCommit = matched;
      const reached =
        matched && !matched.commit
          ? matched
          : awaitingCommit && bytes.includes('commit\0')
            ? awaitingCommit
            : undefined;
      if (reached?.when === 'after') awaitingReply = reached;
      forward(upstream, bytes, reached?.when === 'before' && reached);
    });
    upstream.on('data', (bytes) => {
      forward(client, bytes, awaitingReply);
      awaitingReply = undefined;
    });
    for (const [socket, other] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(socket);
      socket
        .on('error', () => {})
        .on('close', () => !stalled.has(socket) && sockets.delete(socket) && other.destroy());
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const proxy = {
    port: server.address().port,
    refusing: false,
    cut: () => sockets.forEach((socket) => socket.destroy()),
    /** The open connections stay open and pass nothing more, not even a close. New ones work. */
    stall: () => sockets.forEach((socket) => stalled.add(socket)),
    /**
     * Runs `action` once: `before` the server gets the statement, or `after` it has answered and before the
     * client hears. With `commit`, the statement is the commit that follows `sql`.
     */
    trap: (trap, action) => void traps.add({ ...trap, action }),
    disarm: () => traps.clear(),
  };
  defer(() => (proxy.cut(), server.close()));
  return proxy;
}
