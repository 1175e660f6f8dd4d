// OpenSSH and ProFTPD, serving the folder of a campus's test drop, so that its collector judges what they received.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { userInfo } from 'node:os';
import path from 'node:path';
import { greets, startOpenSsh } from '../../dev/openssh.js';
import { reservePort } from '../../dev/ports.js';
import { startServer } from '../../dev/processes.js';
import { scratchFolder } from './files.js';

const output = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' }).trim();

/** Returns the settings that reach it. */
export async function openSsh(defer, { drop }, options) {
  const server = await startOpenSsh(options);
  defer(() => server.stop());
  return { ...server.env, FSA_SFTP_PASSWORD: '', FSA_SFTP_DIR: drop.folder };
}

/** Returns the settings that reach it with a password, and an RSA key that it also knows. */
export async function proFtpd(defer, { drop }, config = []) {
  const folder = scratchFolder(defer);
  const inside = (name) => path.join(folder, name);
  const write = (name, lines) => writeFileSync(inside(name), `${lines.join('\n')}\n`, { mode: 0o600 });
  const { uid, gid, username } = userInfo();
  const password = 'invented password';

  output('ssh-keygen', '-q', '-t', 'ecdsa', '-m', 'PEM', '-N', '', '-f', inside('host'));
  output('ssh-keygen', '-q', '-t', 'rsa', '-b', '2048', '-N', '', '-f', inside('client'));
  write('keys', [output('ssh-keygen', '-e', '-f', inside('client.pub')).replace(/^Comment.*\n/m, '')]);
  write('users', [
    `campus:${output('openssl', 'passwd', '-6', password)}:${uid}:${gid}::${drop.root}:/bin/sh`,
  ]);
  const port = await reservePort();
  write('proftpd.conf', [
    'ModulePath /usr/lib/proftpd',
    'LoadModule mod_sftp.c',
    'LoadModule mod_exec.c',
    'DefaultAddress 127.0.0.1',
    'SocketBindTight on',
    'UseIPv6 off',
    'UseReverseDNS off',
    `Port ${port}`,
    `User ${username}`,
    `Group ${output('id', '-gn')}`,
    `PidFile ${inside('pid')}`,
    `ScoreboardFile ${inside('scoreboard')}`,
    'ControlsEngine off',
    'DelayEngine off',
    'DelayTable none',
    'WtmpLog off',
    'TransferLog none',
    'AuthOrder mod_auth_file.c',
    `AuthUserFile ${inside('users')}`,
    'RootLogin on',
    'UseFtpUsers off',
    'AllowOverwrite on',
    'SFTPEngine on',
    `SFTPHostKey ${inside('host')}`,
    `SFTPAuthorizedUserKeys file:${inside('keys')}`,
    ...config,
  ]);
  defer(
    await startServer({
      name: 'ProFTPD (from proftpd-core and proftpd-mod-crypto)',
      command: ['/usr/sbin/proftpd', '--nodaemon', '--config', inside('proftpd.conf')],
      stopSignal: 'TERM',
      probe: () => greets(port),
    }),
  );
  const env = {
    FSA_SFTP_PORT: String(port),
    FSA_SFTP_USER: 'campus',
    FSA_SFTP_PASSWORD: password,
    FSA_SFTP_HOST_KEY: output('ssh-keygen', '-l', '-f', inside('host.pub')),
    FSA_SFTP_DIR: drop.folder,
  };
  return { env, keyFile: inside('client') };
}

/** Stands before a server and counts its connections. */
export async function countConnections(defer, env) {
  const counter = { connections: 0, ended: 0, cut: () => sockets.forEach((socket) => socket.destroy()) };
  const sockets = [];
  const server = createServer((client) => {
    counter.connections++;
    const upstream = connect(Number(env.FSA_SFTP_PORT), '127.0.0.1');
    sockets.push(client, upstream);
    upstream.on('close', () => counter.ended++);
    client
      .on('error', () => {})
      .pipe(upstream.on('error', () => {}))
      .pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(() => (counter.cut(), server.close()));
  return Object.assign(counter, { env: { ...env, FSA_SFTP_PORT: String(server.address().port) } });
}
