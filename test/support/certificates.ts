import { execFileSync } from 'node:child_process';
import { isIP } from 'node:net';
import path from 'node:path';

/** Writes a certificate and its key. The one named `ca` signs itself, and the others in its folder. */
export function certificate(folder, name) {
  const [cert, key] = [path.join(folder, `${name}.crt`), path.join(folder, `${name}.key`)];
  const subject = ['-subj', `/CN=${name}`, '-addext', `subjectAltName=${isIP(name) ? 'IP' : 'DNS'}:${name}`];
  const signer =
    name === 'ca'
      ? []
      : [
          '-CA',
          path.join(folder, 'ca.crt'),
          '-CAkey',
          path.join(folder, 'ca.key'),
          '-addext',
          'basicConstraints=CA:FALSE',
        ];
  execFileSync(
    'openssl',
    [
      'req',
      '-x509',
      '-newkey',
      'ec',
      '-pkeyopt',
      'ec_paramgen_curve:P-256',
      '-nodes',
      '-days',
      '1',
      '-out',
      cert,
      '-keyout',
      key,
      ...subject,
      ...signer,
    ],
    { stdio: 'pipe' },
  );
  return { cert, key };
}
