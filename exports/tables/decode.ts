import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { ebcdicDecoder, isEbcdic, looksEbcdic } from '../../payroll/records/ebcdic.js';
import { UnreadableFile } from './problems.js';

/** Reads an export from its start, each time that it is called. `onBytes` follows the progress. */
export type ByteSource = (onBytes?: (count: number) => void) => AsyncIterable<Buffer>;

export const isKnownEncoding = (name: string): boolean => isEbcdic(name) || iconv.encodingExists(name);

/** What the first bytes say for certain. */
function markedEncoding(head: Buffer): string | undefined {
  const mark = head.toString('hex', 0, 4);
  if (mark === 'fffe0000') return 'utf-32le';
  if (mark === '0000feff') return 'utf-32be';
  if (mark.startsWith('efbbbf')) return 'utf-8';
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(mark)) return 'utf-16le';
  if (/^(feff|00(?!00)..00(?!00)..)/.test(mark)) return 'utf-16be';
  return undefined;
}

/** One folder may hold files from the mainframe and from a PC, so an EBCDIC code page is for the former only. */
function certainEncoding(head: Buffer, stated?: string): string | undefined {
  const marked = markedEncoding(head);
  if (marked) return marked;
  const statedEbcdic = stated !== undefined && isEbcdic(stated);
  if (looksEbcdic(head.subarray(0, 4096))) {
    if (statedEbcdic) return stated;
    throw new UnreadableFile(
      'it is in EBCDIC; give its code page with --encoding cp037, or else cp500 or cp1047',
      undefined,
      'encoding',
    );
  }
  if (stated !== undefined && !statedEbcdic) return stated;
  // Byte 85 is a NEL line end in Latin-1, but an ellipsis in Windows-1252.
  const text = head.toString('latin1');
  return !/[\r\n]/.test(text) && /[ -~]\x85/.test(text) ? 'latin1' : undefined;
}

/** Without a mark, the whole file decides: UTF-8 if all of it is, otherwise Windows-1252. */
export async function detectEncoding(open: ByteSource, stated?: string): Promise<string> {
  const seen = { utf8: false, other: false, otherScript: false };
  const examine = (bytes: Buffer): void => {
    if (isAscii(bytes)) return;
    if (isUtf8(bytes)) {
      seen.utf8 = true;
      return;
    }
    const text = bytes.toString('latin1');
    seen.other = true;
    // Western text never has four such bytes in a row, and other scripts always do.
    seen.otherScript ||= /[\x80-\x9f\xa1-\xff]{4}/.test(text);
    // Read as Windows-1252, these would be Ã or â and a symbol: far likelier a UTF-8 letter or quote.
    seen.utf8 ||= /\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]/.test(text);
  };

  let atStart = true;
  let tail: Buffer = Buffer.alloc(0);
  for await (const chunk of open()) {
    const certain = atStart ? certainEncoding(chunk, stated) : undefined;
    if (certain) return certain;
    atStart = false;
    const bytes = tail.length > 0 ? Buffer.concat([tail, chunk]) : chunk;
    // Stop before the last character, which the chunk may have cut in two.
    let end = bytes.length - 1;
    while (end > 0 && bytes.length - end < 4 && (bytes[end]! & 0xc0) === 0x80) end--;
    if (bytes[end]! < 0x80) end++;
    examine(bytes.subarray(0, end));
    tail = bytes.subarray(end);
  }
  examine(tail);
  if (seen.otherScript)
    throw new UnreadableFile(
      'it is neither UTF-8 nor Windows-1252 throughout; export it as UTF-8, or give --encoding',
      undefined,
      'encoding',
    );
  if (seen.utf8 && seen.other)
    throw new UnreadableFile('it mixes UTF-8 with another encoding; export it again in one');
  return seen.other ? 'windows-1252' : 'utf-8';
}

function decoderOf(encoding: string): { write(bytes: Buffer): string; end(): string | undefined } {
  if (isEbcdic(encoding)) return { write: ebcdicDecoder(encoding), end: () => '' };
  return iconv.getDecoder(encoding as Parameters<typeof iconv.getDecoder>[0]);
}

/** The file's text in pieces, with every line ending as LF. */
export async function* readText(bytes: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<string> {
  const decoder = decoderOf(encoding);
  // NEL ends lines only in a file that has no other line ends. Elsewhere it is a stray character.
  let lineEnd: RegExp | undefined;
  const normalise = (text: string): string => {
    if (/[\r\n\x85]/.test(text)) lineEnd ??= /[\r\n]/.test(text) ? /\r\n?/g : /\r\n?|\x85/g;
    // Old DOS and DB2 tools end a file with Ctrl-Z, and query tools start a page with a form feed.
    const hasOtherEnds = text.includes('\r') || text.includes('\x85');
    return (lineEnd && hasOtherEnds ? text.replace(lineEnd, '\n') : text)
      .replaceAll('\x1a', '')
      .replaceAll('\f', '');
  };
  let held = '';
  for await (const chunk of bytes) {
    const text = held + decoder.write(chunk);
    held = text.endsWith('\r') ? '\r' : '';
    yield normalise(held ? text.slice(0, -1) : text);
  }
  yield normalise(held + (decoder.end() ?? ''));
}

/** Undoes one reading of UTF-8 as Windows-1252 or Latin-1, which turns `José` into `JosÃ©`. */
export function repairDoubleEncoding(text: string): string {
  if (!/[Â-ÆÈÌÐÑáâã-í][\x80-\xbf\u0152-\u2122]/.test(text)) return text;
  const latin1 = text.replace(/[\u0100-\uffff]/g, (character) =>
    iconv.encode(character, 'windows-1252').toString('latin1'),
  );
  const bytes = Buffer.from(latin1, 'latin1');
  return isUtf8(bytes) && !latin1.includes('?') ? bytes.toString() : text;
}
