// Moves bytes with many requests in flight, which is what survives network latency. Every reply is checked.
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { inBackground } from '../../database/in-background.js';
import type { Progress } from '../../database/outbox/blobs.js';
import { DropFault, isForbidden, refusedAs } from './faults.js';
import type { Session } from './session.js';

/** No attributes are sent, since some drops forbid them. */
export async function create(session: Session, path: string, flags: 'w' | 'wx'): Promise<Buffer> {
  try {
    return await session.request<Buffer>(`create ${path}`, (sftp, reply) => sftp.open(path, flags, reply));
  } catch (error) {
    const folder = posix.dirname(path);
    const fix = 'Correct FSA_SFTP_DIR or FSA_SFTP_SHPS_DIR and restart the worker, or ask UCOP to';
    if (refusedAs(error, 'no such file'))
      throw new DropFault('setup', `The drop has no folder ${folder}. ${fix} create it.`);
    if (isForbidden(error))
      throw new DropFault('setup', `The drop does not let us create ${path}. ${fix} allow it.`);
    throw error;
  }
}

/** Writes `source` to an open file and closes it. */
export async function send(
  session: Session,
  handle: Buffer,
  source: AsyncIterable<Buffer>,
  progress: Progress,
): Promise<void> {
  const writes: Promise<void>[] = [];
  let position = 0;
  for await (const bytes of source) {
    for (let offset = 0; offset < bytes.length; offset += session.requestBytes) {
      if (writes.length >= session.settings.requestsInFlight) await writes.shift();
      const [at, length] = [position + offset, Math.min(session.requestBytes, bytes.length - offset)];
      writes.push(
        inBackground(
          session.request('write', (sftp, reply) =>
            sftp.write(handle, bytes, offset, length, at, (error) => reply(error)),
          ),
        ),
      );
    }
    progress((position += bytes.length));
  }
  await Promise.all(writes);
  // A server may report a full disk only now.
  await session.request('close the file', (sftp, reply) => sftp.close(handle, reply));
}

/** The SHA-256 of a file on the drop that should hold `size` bytes. */
export async function remoteSha256(
  session: Session,
  path: string,
  size: number,
  progress: Progress,
): Promise<string> {
  const handle = await session.request<Buffer>(`read ${path}`, (sftp, reply) => sftp.open(path, 'r', reply));

  /** A server may return less than was asked for, short of the end. */
  async function read(buffer: Buffer, position: number): Promise<{ buffer: Buffer; filled: number }> {
    const wanted = Math.min(buffer.length, size + 1 - position);
    let filled = 0;
    while (filled < wanted) {
      const count = await session.request<number>(`read ${path}`, (sftp, reply) =>
        sftp.read(handle, buffer, filled, wanted - filled, position + filled, reply),
      );
      if (count === 0) break;
      filled += count;
    }
    return { buffer, filled };
  }

  const hash = createHash('sha256');
  const reads: ReturnType<typeof read>[] = [];
  let hashed = 0;
  async function takeOldest(): Promise<Buffer> {
    const { buffer, filled } = await reads.shift()!;
    hash.update(buffer.subarray(0, filled));
    progress((hashed += filled));
    return buffer;
  }
  // One byte past the end is asked for too, so that a longer file has another hash.
  for (let position = 0; position <= size; position += session.requestBytes) {
    const buffer =
      reads.length >= session.settings.requestsInFlight
        ? await takeOldest()
        : Buffer.allocUnsafe(session.requestBytes);
    reads.push(inBackground(read(buffer, position)));
  }
  while (reads.length > 0) await takeOldest();
  await session.request('close the file', (sftp, reply) => sftp.close(handle, reply));
  return hash.digest('hex');
}
