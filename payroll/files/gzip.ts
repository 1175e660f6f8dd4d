import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { errorCode, InputError } from '../errors.js';

/** The wrapping around a file's content is damaged, so the rest of it cannot be reached. */
export class DamagedWrapping extends InputError {}

const ALWAYS_UNPACKED = 64e6;
const LARGEST_RATIO = 500;
const LARGEST_UNPACKED = 8e9;

export const isGzip = (head: Buffer): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** Real files shrink to a hundredth at best. One that is built to exhaust its reader shrinks far more. */
export function refuseBomb(packedBytes: number, unpackedBytes: number): void {
  if (unpackedBytes > Math.min(LARGEST_UNPACKED, Math.max(ALWAYS_UNPACKED, LARGEST_RATIO * packedBytes)))
    throw new DamagedWrapping(
      `it unpacks to more than ${LARGEST_RATIO} times its size, or to more than ${LARGEST_UNPACKED / 1e9} GB, which is the limit; get the file uncompressed`,
    );
}

export async function* gunzip(packed: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const unpacker = createGunzip({ chunkSize: 64 * 1024 });
  // A failure on either side reaches the loop below.
  pipeline(packed, unpacker, () => {});
  let unpackedBytes = 0;
  try {
    for await (const chunk of unpacker as AsyncIterable<Buffer>) {
      unpackedBytes += chunk.length;
      refuseBomb(unpacker.bytesWritten, unpackedBytes);
      yield chunk;
    }
  } catch (error) {
    if (!errorCode(error)?.startsWith('Z_')) throw error;
    throw new DamagedWrapping('its gzip data is damaged or cut short; get the file again');
  }
}
