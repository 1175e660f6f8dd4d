// Takes off what a transfer or an editor puts around a vendor file's records.
import type { Framing } from '../records/framing.js';
import { DamagedWrapping, gunzip, isGzip } from './gzip.js';

/** Ways in which a file differs from what the programs write, while its records are the same. */
export type Form =
  | 'gzip'
  | 'byte-order mark'
  | 'record descriptor words'
  | 'block descriptor words'
  | 'NEL line ends'
  | 'trailing blanks trimmed'
  | 'final Ctrl-Z'
  | 'final blank line';

export interface Peeked {
  /** At least `HEAD_BYTES`, unless the file is shorter. */
  head: Buffer;
  /** The whole file, head and all. */
  bytes: AsyncIterable<Buffer>;
  close(): Promise<unknown>;
}

export const HEAD_BYTES = 4096;
const WORD = 4;
const BYTE_ORDER_MARK = Buffer.from('\ufeff');
const LINE_FEED: Record<Framing['encoding'], Buffer> = { ascii: Buffer.of(0x0a), ebcdic: Buffer.of(0x25) };

async function peek(source: AsyncIterable<Buffer>): Promise<Peeked> {
  const chunks = source[Symbol.asyncIterator]();
  const close = async (): Promise<unknown> => chunks.return?.();
  let head = Buffer.alloc(0);
  while (head.length < HEAD_BYTES) {
    const next = await chunks.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* bytes(): AsyncGenerator<Buffer> {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => chunks };
    } finally {
      await close();
    }
  }
  return { head, bytes: bytes(), close };
}

async function* withoutFirst(count: number, bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let skip = count;
  for await (const chunk of bytes) {
    yield chunk.subarray(skip);
    skip = 0;
  }
}

/** z/OS puts four bytes before a record of variable length, or a block of them: the length, then two zeros. */
const isDescriptor = (bytes: Buffer, at: number): boolean =>
  bytes.length >= at + WORD && bytes.readUInt16BE(at) >= WORD && bytes.readUInt16BE(at + 2) === 0;

/** What each descriptor word announces, followed by `terminator`. */
async function* described(bytes: AsyncIterable<Buffer>, terminator: Buffer): AsyncGenerator<Buffer> {
  let pending: Buffer = Buffer.alloc(0);
  for await (const chunk of bytes) {
    pending = Buffer.concat([pending, chunk]);
    const pieces: Buffer[] = [];
    while (isDescriptor(pending, 0) && pending.readUInt16BE(0) <= pending.length) {
      const length = pending.readUInt16BE(0);
      pieces.push(pending.subarray(WORD, length), terminator);
      pending = pending.subarray(length);
    }
    yield Buffer.concat(pieces);
    if (pending.length >= WORD && !isDescriptor(pending, 0))
      throw new DamagedWrapping('a descriptor word is damaged; transfer the file again');
  }
  if (pending.length > 0)
    throw new DamagedWrapping('it ends before its last descriptor word says: the file is cut short');
}

/** The file as plain records. Adds what it took off to `forms`. */
export async function unwrap(source: AsyncIterable<Buffer>, forms: Form[]): Promise<Peeked> {
  let file = await peek(source);
  async function takeOff(form: Form, inner: AsyncIterable<Buffer>): Promise<void> {
    forms.push(form);
    const outer = file;
    const peeked = await peek(inner);
    file = { ...peeked, close: () => peeked.close().then(() => outer.close()) };
  }

  if (isGzip(file.head)) await takeOff('gzip', gunzip(file.bytes));
  if (file.head.subarray(0, BYTE_ORDER_MARK.length).equals(BYTE_ORDER_MARK))
    await takeOff('byte-order mark', withoutFirst(BYTE_ORDER_MARK.length, file.bytes));
  if (isDescriptor(file.head, 0) && isDescriptor(file.head, WORD))
    await takeOff('block descriptor words', described(file.bytes, Buffer.alloc(0)));
  if (isDescriptor(file.head, 0)) {
    // Every record starts with a digit, and EBCDIC's are above ASCII's range.
    const encoding = (file.head[WORD] ?? 0) > 0x7f ? 'ebcdic' : 'ascii';
    await takeOff('record descriptor words', described(file.bytes, LINE_FEED[encoding]));
  }
  return file;
}
