// The SSH algorithms that we offer, and what to say when the drop offers none of them.
import type { Algorithms, CipherAlgorithm, KexAlgorithm, ServerHostKeyAlgorithm } from 'ssh2';
import { DropFault } from './faults.js';

export type AlgorithmSet = 'modern' | 'legacy';

const KEY_EXCHANGES: KexAlgorithm[] = [
  'curve25519-sha256@libssh.org',
  'curve25519-sha256',
  'ecdh-sha2-nistp256',
  'ecdh-sha2-nistp384',
  'ecdh-sha2-nistp521',
  'diffie-hellman-group14-sha256',
  'diffie-hellman-group15-sha512',
  'diffie-hellman-group16-sha512',
  'diffie-hellman-group17-sha512',
  'diffie-hellman-group18-sha512',
  // Last, because it costs far more than a fixed group.
  'diffie-hellman-group-exchange-sha256',
];

/** Each row is one key, under the names that it can be asked for. */
const HOST_KEYS: ServerHostKeyAlgorithm[][] = [
  ['ssh-ed25519'],
  ['ecdsa-sha2-nistp256', 'ecdsa-sha2-nistp384', 'ecdsa-sha2-nistp521'],
  ['rsa-sha2-512', 'rsa-sha2-256', 'ssh-rsa'],
];

const LEGACY: { kex: KexAlgorithm[]; hostKey: ServerHostKeyAlgorithm[]; cipher: CipherAlgorithm[] } = {
  kex: ['diffie-hellman-group14-sha1', 'diffie-hellman-group-exchange-sha1', 'diffie-hellman-group1-sha1'],
  hostKey: ['ssh-dss'],
  cipher: ['aes256-cbc', 'aes192-cbc', 'aes128-cbc', '3des-cbc'],
};

export const hostKeyTypes = (set: AlgorithmSet): ServerHostKeyAlgorithm[] => [
  ...HOST_KEYS.flat(),
  ...(set === 'legacy' ? LEGACY.hostKey : []),
];

/** The types that would bring the same key as this one. */
export function typesOfHostKey(key: Buffer): string[] {
  const type = key.toString('latin1', 4, 4 + key.readUInt32BE(0));
  return HOST_KEYS.find((types) => types.some((known) => known === type)) ?? [type];
}

export function algorithmsToOffer(set: AlgorithmSet, serverHostKey: ServerHostKeyAlgorithm[]): Algorithms {
  if (set === 'modern') return { serverHostKey, kex: KEY_EXCHANGES };
  return {
    serverHostKey,
    kex: [...KEY_EXCHANGES, ...LEGACY.kex],
    cipher: { append: LEGACY.cipher, prepend: [], remove: [] },
  };
}

/** `place` counts the lists in a server's first packet (RFC 4253, section 7.1). */
const KINDS = [
  { inError: 'key exchange', name: 'key exchange', place: 0, legacy: LEGACY.kex },
  { inError: 'host key', name: 'type of host key', place: 1, legacy: LEGACY.hostKey },
  { inError: 'C->S cipher', name: 'cipher', place: 2, legacy: LEGACY.cipher },
  { inError: 'S->C cipher', name: 'cipher', place: 3, legacy: LEGACY.cipher },
  { inError: 'C->S MAC', name: 'MAC', place: 4, legacy: [] },
  { inError: 'S->C MAC', name: 'MAC', place: 5, legacy: [] },
  { inError: 'compression', name: 'compression', place: 6, legacy: [] },
];

/** The packet's length, padding length, type and cookie. */
const BYTES_BEFORE_LISTS = 4 + 1 + 1 + 16;

/** The library does not pass on what the server offered, but the server's opening is not encrypted. */
function offeredIn(opening: Buffer, place: number): string[] {
  let at = opening.indexOf('\n', opening.indexOf('SSH-')) + 1 + BYTES_BEFORE_LISTS;
  for (let skipped = 0; skipped < place && at + 4 <= opening.length; skipped++)
    at += 4 + opening.readUInt32BE(at);
  if (at + 4 > opening.length) return [];
  const names = opening.toString('latin1', at + 4, at + 4 + opening.readUInt32BE(at)).split(',');
  return names.filter((name) => /^[\w@.+-]{1,64}$/.test(name) && !/^(ext-info|kex-strict)-/.test(name));
}

/** Undefined if `error` is about something else. `opening` is what the server has sent. */
export function noCommonAlgorithm(error: Error, opening: Buffer): DropFault | undefined {
  const kind = KINDS.find(({ inError }) => new RegExp(`no matching .*${inError}`).test(error.message));
  if (!kind) return undefined;
  const offered = offeredIn(opening, kind.place);
  const fix = kind.legacy.some((name) => offered.includes(name))
    ? 'Ask UCOP to offer a newer one, or set FSA_SFTP_ALGORITHMS=legacy and restart the worker.'
    : 'No setting adds any of those. Ask UCOP to offer another.';
  return new DropFault(
    'setup',
    `The drop and this worker have no SSH algorithm in common. For the ${kind.name} it offers ${offered.join(', ')}. ${fix}`,
  );
}
