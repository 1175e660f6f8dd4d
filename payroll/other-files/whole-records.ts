// Checks that a file whose layout we do not know is whole records of one length.
import { createHash } from 'node:crypto';
import type { FileControls } from '../../interface/types.js';
import { counted } from '../wording/counted.js';
import { InputError } from '../errors.js';
import type { FileKind } from './interface-files.js';

const LF = 0x0a;
/** None, LF, CRLF, and EBCDIC's NL and LF. */
const LINE_ENDS = [[], [LF], [0x0d, LF], [0x15], [0x25]];

export async function countRecords(
  source: AsyncIterable<Buffer>,
  { kind, recordBytes, binary }: FileKind,
): Promise<FileControls> {
  const hash = createHash('sha256');
  let possible = LINE_ENDS;
  let bytes = 0;
  let lineFeeds = 0;
  for await (const chunk of source) {
    possible = possible.filter((lineEnd) =>
      lineEnd.every((byte, offset) => {
        const stride = recordBytes + lineEnd.length;
        for (
          let at = (recordBytes + offset + stride - (bytes % stride)) % stride;
          at < chunk.length;
          at += stride
        )
          if (chunk[at] !== byte) return false;
        return true;
      }),
    );
    for (let at = chunk.indexOf(LF); at >= 0; at = chunk.indexOf(LF, at + 1)) lineFeeds++;
    hash.update(chunk);
    bytes += chunk.length;
  }
  if (bytes === 0) throw new InputError('it is empty. Have payroll make it again.');

  for (const lineEnd of possible) {
    const stride = recordBytes + lineEnd.length;
    // The last record may lack its line end.
    if (bytes % stride !== 0 && bytes % stride !== recordBytes) continue;
    // In text, a line feed anywhere else shows lines of another length that happen to add up.
    if (!binary && lineFeeds !== (lineEnd.includes(LF) ? Math.floor(bytes / stride) : 0)) continue;
    return { records: Math.ceil(bytes / stride), bytes, sha256: hash.digest('hex') };
  }
  throw new InputError(
    `its ${counted(bytes, 'byte')} are not whole ${kind} records of ${recordBytes} bytes, with or without line ends. ` +
      'It may be cut short, of another kind, or have lost its trailing blanks in a transfer. If UCOP has changed the length, set FSA_RECORD_LENGTHS.',
  );
}
