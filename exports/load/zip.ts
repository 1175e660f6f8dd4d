// Zip archives, read in place. Nothing is unpacked to disk, so a member's name is never a path.
import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { errorCode } from '../../payroll/errors.js';
import { UnreadableFile } from '../tables/problems.js';
import type { Part } from '../tables/workbook/workbook.js';
import { refuseBomb } from '../../payroll/files/gzip.js';

const MOST_MEMBERS = 1000;
/** The record that ends an archive: its mark, and its length without the comment that may follow. */
const [END_MARK, END_LENGTH] = ['PK\x05\x06', 22];
const SEARCHED_BYTES = 1 << 18;

export const isZip = (head: Buffer): boolean => /^504b(?:0304|0506)/.test(head.toString('hex', 0, 4));

/** Opens the file anew for each read, so that nothing has to be closed afterwards. */
class FileRanges extends yauzl.RandomAccessReader {
  constructor(private readonly path: string) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return createReadStream(this.path, { start, end: end - 1 });
  }
}

const damaged = (): UnreadableFile =>
  new UnreadableFile(
    'it starts as a workbook or a zip archive does, but is damaged or cut short; get it again',
  );

function asDamage(error: unknown): never {
  throw error instanceof UnreadableFile || errorCode(error) === 'EACCES' ? error : damaged();
}

async function* memberBytes(
  zip: yauzl.ZipFile,
  entry: yauzl.Entry,
  onBytes?: (count: number) => void,
): AsyncGenerator<Buffer> {
  if (!entry.canDecodeFileData())
    throw new UnreadableFile(
      'it has a password, or a kind of compression other than Deflate; unpack it first',
    );
  let checksum = 0;
  try {
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      onBytes?.(chunk.length);
      yield chunk;
    }
  } catch (error) {
    asDamage(error);
  }
  if (checksum !== entry.crc32) throw damaged();
}

/** How many bytes follow the archive's end. bsdtar and transfers in fixed blocks fill the last block. */
function paddingOf(tail: Buffer): number {
  const record = tail.lastIndexOf(END_MARK);
  if (record < 0 || record + END_LENGTH > tail.length) return 0;
  return Math.max(0, tail.length - record - END_LENGTH - tail.readUInt16LE(record + END_LENGTH - 2));
}

async function openArchive(archive: { path: string; size: number } | Buffer): Promise<yauzl.ZipFile> {
  // If yauzl decoded the names, it would refuse one that starts with `../` or `/`.
  const options = { autoClose: false, decodeStrings: false };
  if (Buffer.isBuffer(archive))
    return yauzl.fromBufferPromise(archive.subarray(0, archive.length - paddingOf(archive)), options);
  const { path, size } = archive;
  const tail = await buffer(createReadStream(path, { start: Math.max(0, size - SEARCHED_BYTES) }));
  return yauzl.fromRandomAccessReaderPromise(new FileRanges(path), size - paddingOf(tail), options);
}

/** The files in an archive that is on disk, or in memory. */
export async function membersOf(archive: { path: string; size: number } | Buffer): Promise<Part[]> {
  const zip = await openArchive(archive).catch(asDamage);
  if (zip.entryCount > MOST_MEMBERS)
    throw new UnreadableFile(
      `it holds more than ${MOST_MEMBERS} files; make an archive of the exports alone`,
    );

  const members: Part[] = [];
  try {
    for await (const entry of zip.eachEntry()) {
      const name = yauzl
        .getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false)
        .replace(/^(?:\.?\/)+/, '');
      if (name === '' || name.endsWith('/')) continue;
      const bytes: Part['bytes'] = (onBytes) => memberBytes(zip, entry, onBytes);
      members.push({ name, size: entry.uncompressedSize, bytes });
    }
  } catch (error) {
    asDamage(error);
  }
  // yauzl stops a member that outgrows the size that it declares.
  refuseBomb(
    zip.fileSize,
    members.reduce((sum, { size }) => sum + size, 0),
  );
  return members;
}
