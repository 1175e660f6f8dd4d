import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { UnreadableFile } from './problems.js';

/** Reads an export from its start, each time that it is called. */
export type ByteSource = () => AsyncIterable<Buffer>;

export const isKnownEncoding = (name: string): boolean => iconv.encodingExists(name);

/** What the first bytes say for certain. */
function markedEncoding(head: Buffer): string | undefined {
  const mark = head.toString('hex', 0, 4);
  if (mark === 'fffe0000') return 'utf-32le';
  if (mark === '0000feff') return 'utf-32be';
  if (mark.startsWith('efbbbf')) return 'utf-8';
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(mark)) return 'utf-16le';
  if (/^(feff|00(?!00)..00(?!00)..)/.test(mark)) return 'utf-16be';
  if (mark === '504b0304' || mark === 'd0cf11e0' || mark.startsWith('1f8b')) {
    throw new UnreadableFile('it is a workbook or an archive, not text; save it as CSV');
  }
  return undefined;
}

/** Without a mark, the whole file decides: UTF-8 if all of it is, otherwise Windows-1252. */
export async function detectEncoding(open: ByteSource, stated?: string): Promise<string> {
  let [first, hasUtf8, hasOther, otherScript] = [true, false, false, false];
  const examine = (bytes: Buffer): void => {
    if (isUtf8(bytes)) hasUtf8 ||= bytes.toString().length < bytes.length;
    else {
      hasOther = true;
      // Western text never has four such bytes in a row, and other scripts always do.
      otherScript ||= /[\x80-\x9f\xa1-\xff]{4}/.test(bytes.toString('latin1'));
      // Read as Windows-1252, these would be Ã or â and a symbol: far likelier a UTF-8 letter or quote.
      hasUtf8 ||= /\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]/.test(bytes.toString('latin1'));
    }
  };

  let tail: Buffer = Buffer.alloc(0);
  for await (const chunk of open()) {
    const certain = first ? (markedEncoding(chunk) ?? stated) : undefined;
    if (certain) return certain;
    first = false;
    const bytes = tail.length > 0 ? Buffer.concat([tail, chunk]) : chunk;
    // Stop before the last character, which the chunk may have cut in two.
    let end = bytes.length - 1;
    while (end > 0 && bytes.length - end < 4 && (bytes[end]! & 0xc0) === 0x80) end--;
    if (bytes[end]! < 0x80) end++;
    examine(bytes.subarray(0, end));
    tail = bytes.subarray(end);
  }
  examine(tail);
  if (otherScript)
    throw new UnreadableFile(
      'it is neither UTF-8 nor Windows-1252 throughout; export it as UTF-8, or give --encoding',
    );
  if (hasUtf8 && hasOther)
    throw new UnreadableFile('it mixes UTF-8 with another encoding; export it again in one');
  return hasOther ? 'windows-1252' : 'utf-8';
}

/** The file's text in pieces, with every line ending as LF and a final one added. */
export async function* readText(
  open: ByteSource,
  encoding: string,
  onBytes?: (count: number) => void,
): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding as Parameters<typeof iconv.getDecoder>[0]);
  // Old DOS and DB2 tools end a file with Ctrl-Z.
  const normalise = (text: string): string => text.replace(/\r\n?/g, '\n').replaceAll('\x1a', '');
  let held = '';
  for await (const chunk of open()) {
    onBytes?.(chunk.length);
    const text = held + decoder.write(chunk);
    held = text.endsWith('\r') ? '\r' : '';
    yield normalise(held ? text.slice(0, -1) : text);
  }
  yield `${normalise(held + (decoder.end() ?? ''))}\n`;
}
