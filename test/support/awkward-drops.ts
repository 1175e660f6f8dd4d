// Ways to make a drop awkward, shared by the tests of delivery and of its rehearsal.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { refusal } from './drop.js';
import { scratchFolder } from './files.js';
import { proFtpd } from './real-drops.js';

/** ProFTPD, handing every upload to UCOP as it closes. `taken()` lists each copy. */
export async function takesEveryUpload(defer, campus) {
  const folder = scratchFolder(defer);
  const script = path.join(scratchFolder(defer), 'take');
  writeFileSync(script, `/bin/mv "$1" "$(/bin/mktemp -d -p ${folder})"\n`);
  const { env } = await proFtpd(defer, campus, ['ExecEngine on', `ExecOnCommand STOR /bin/sh ${script} %f`]);
  const taken = () =>
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ name, parentPath }) => ({ name, bytes: readFileSync(path.join(parentPath, name)) }));
  return { env, taken };
}

export const forbidsDotFiles = async (defer, campus) =>
  (await proFtpd(defer, campus, ['PathDenyFilter "(^|/)[.][^/]+$"'])).env;

/** Returns the way to stop. */
export const convertsText = ({ drop }) =>
  drop.always('write', (perform, file, position, bytes) =>
    perform(file, position, Buffer.from(bytes.map((byte) => (byte === 0x0a ? 0x15 : byte)))),
  );

export function failsPlainlyIfMissing({ drop }) {
  for (const request of ['stat', 'open', 'rename', 'remove'])
    drop.always(request, (perform) => perform().catch(() => refusal('EIO')));
}
