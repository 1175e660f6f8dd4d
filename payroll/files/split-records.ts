import type { Program } from '../../interface/types.js';
import { InputError } from '../errors.js';
import { conexisRecord } from '../records/conexis.js';
import { decode, ENCODINGS } from '../records/framing.js';
import type { Framing } from '../records/framing.js';
import { shpsEmployee } from '../records/shps.js';

export interface FileFormat extends Framing {
  program: Program;
}

export const RECORD_LENGTH: Record<Program, number> = {
  ppp466: shpsEmployee.length,
  ppp467: conexisRecord.length,
};

const SNIFF_BYTES = 4096;
const LONGEST_LINE = 65_536;

/** Each vendor's records open with a constant, which gives away both the vendor and the encoding. */
function recognise(head: Buffer): FileFormat {
  // With no header and no employees, a CONEXIS file has no bytes at all.
  if (head.length === 0) return { program: 'ppp467', encoding: 'ascii', lineEnding: 'lf' };
  for (const encoding of ENCODINGS) {
    const text = decode(head.subarray(0, SNIFF_BYTES), encoding);
    const program = /^.{9}0097001/s.test(text)
      ? 'ppp466'
      : text.startsWith('94-3067788')
        ? 'ppp467'
        : undefined;
    if (!program) continue;
    const newline = text.indexOf('\n');
    return {
      program,
      encoding,
      lineEnding: newline < 0 ? 'none' : text[newline - 1] === '\r' ? 'crlf' : 'lf',
    };
  }
  throw new InputError(
    'not a SHPS or CONEXIS file: it starts with neither control number 97001 nor employer number 94-3067788, ' +
      'in ASCII or EBCDIC. If an editor has saved it, get the original again.',
  );
}

/** Recognises a vendor file and cuts it into records, without their terminators. */
export async function splitRecords(
  source: AsyncIterable<Buffer>,
): Promise<{ format: FileFormat; records: AsyncGenerator<string[]> }> {
  const chunks = source[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  for (let next; head.length < SNIFF_BYTES && !(next = await chunks.next()).done;)
    head = Buffer.concat([head, next.value]);

  let format: FileFormat;
  try {
    format = recognise(head);
  } catch (error) {
    await chunks.return?.();
    throw error;
  }

  const length = RECORD_LENGTH[format.program];
  function cut(text: string): { whole: string[]; rest: string } {
    if (format.lineEnding === 'none') {
      const whole = Array.from({ length: Math.floor(text.length / length) }, (_, i) =>
        text.slice(i * length, (i + 1) * length),
      );
      return { whole, rest: text.slice(whole.length * length) };
    }
    const whole = text.split(format.lineEnding === 'crlf' ? '\r\n' : '\n');
    const rest = whole.pop() ?? '';
    // A line that never ends is reported as a bad record rather than gathered in memory.
    return rest.length > LONGEST_LINE ? { whole: [...whole, rest], rest: '' } : { whole, rest };
  }

  async function* records(): AsyncGenerator<string[]> {
    try {
      let pending = '';
      for (let next: IteratorResult<Buffer> = { value: head }; !next.done; next = await chunks.next()) {
        const { whole, rest } = cut(pending + decode(next.value, format.encoding));
        pending = rest;
        yield whole;
      }
      if (pending !== '') yield [pending];
    } finally {
      await chunks.return?.();
    }
  }
  return { format, records: records() };
}
