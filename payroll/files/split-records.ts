import type { Program } from '../../interface/types.js';
import { InputError } from '../errors.js';
import { conexisRecord } from '../records/conexis.js';
import { EBCDIC_NEL } from '../records/ebcdic.js';
import { decode, ENCODINGS, type Framing } from '../records/framing.js';
import { shpsEmployee, shpsTrailer } from '../records/shps.js';
import { HEAD_BYTES, unwrap, type Form } from './unwrap.js';

export interface FileFormat extends Framing {
  program: Program;
}

export const RECORD_LENGTH: Record<Program, number> = {
  ppp466: shpsEmployee.length,
  ppp467: conexisRecord.length,
};

/** A last record without a line end may have lost more than blanks, unless it reaches its last field. */
const LAST_FIELD_REACHED: Record<Program, number> = {
  ppp466: shpsTrailer.fields.at(-1)!.offset,
  ppp467: conexisRecord.byName.get('PAY_SCHEDULE')!.offset + 1,
};

const LONGEST_LINE = 65_536;
const CTRL_Z = '\x1a';
/** The last two are NEL, in UTF-8 and in Latin-1. */
const LINE_END = /\r?\n|\xc2?\x85/;
// oxlint-disable-next-line no-control-regex -- Ctrl-Z ends a file that came through DOS
const NO_RECORD = /^[ \r\n\x1a]*$/;

interface Recognised {
  format: FileFormat;
  /** Empty if the records just follow one another. */
  terminator: string;
  /** z/OS FTP drops the blanks that end a record, unless it is told to keep them. */
  trimmed: boolean;
}

function programOf(text: string): Program | undefined {
  if (/^.{9}0097001/s.test(text)) return 'ppp466';
  return text.startsWith('94-3067788') ? 'ppp467' : undefined;
}

/** Each vendor's records open with a constant, which gives away both the vendor and the encoding. */
function recognise(head: Buffer): Recognised {
  // With no header and no employees, a CONEXIS file has no bytes at all.
  if (head.length < HEAD_BYTES && NO_RECORD.test(head.toString('latin1')))
    return {
      format: { program: 'ppp467', encoding: 'ascii', lineEnding: 'lf' },
      terminator: '\n',
      trimmed: false,
    };
  for (const encoding of ENCODINGS) {
    const text = decode(head.subarray(0, HEAD_BYTES), encoding);
    const program = programOf(text);
    if (!program) continue;
    const length = RECORD_LENGTH[program];
    const lineEnd = /\r?\n/.exec(text) ?? LINE_END.exec(text);
    // A line end after several records is the end of a file that has none between them.
    if (!lineEnd || (lineEnd.index > length && lineEnd.index % length === 0))
      return { format: { program, encoding, lineEnding: 'none' }, terminator: '', trimmed: false };
    return {
      format: { program, encoding, lineEnding: lineEnd[0] === '\r\n' ? 'crlf' : 'lf' },
      terminator: lineEnd[0],
      trimmed: lineEnd.index < length && text[lineEnd.index - 1] !== ' ',
    };
  }
  throw new InputError(
    'not a SHPS or CONEXIS file: it starts with neither control number 97001 nor employer number 94-3067788, ' +
      'in ASCII or EBCDIC. If an editor has saved it, get the original again.',
  );
}

function cut(text: string, terminator: string, length: number): { whole: string[]; rest: string } {
  if (terminator === '') {
    const whole = Array.from({ length: Math.floor(text.length / length) }, (_, i) =>
      text.slice(i * length, (i + 1) * length),
    );
    return { whole, rest: text.slice(whole.length * length) };
  }
  const whole = text.split(terminator);
  let rest = whole.pop() ?? '';
  // Blank lines wait, since they are a fault only if a record follows them.
  while (rest.length <= LONGEST_LINE && whole.length > 0 && NO_RECORD.test(whole.at(-1)!))
    rest = `${whole.pop()}${terminator}${rest}`;
  // A line that never ends is reported as a bad record rather than gathered in memory.
  return rest.length > LONGEST_LINE ? { whole: [...whole, rest], rest: '' } : { whole, rest };
}

/**
 * Recognises a vendor file and cuts it into records, without their terminators and at their full length.
 * `forms` is complete once `records` is exhausted.
 */
export async function splitRecords(
  source: AsyncIterable<Buffer>,
): Promise<{ format: FileFormat; forms: Form[]; records: AsyncGenerator<string[]> }> {
  const forms: Form[] = [];
  const file = await unwrap(source, forms);
  let recognised: Recognised;
  try {
    recognised = recognise(file.head);
  } catch (error) {
    await file.close();
    throw error;
  }

  const { format, terminator, trimmed } = recognised;
  const length = RECORD_LENGTH[format.program];
  if (terminator.endsWith('\x85') || (format.encoding === 'ebcdic' && file.head.includes(EBCDIC_NEL)))
    forms.push('NEL line ends');
  if (trimmed) forms.push('trailing blanks trimmed');
  const restored = (record: string): string =>
    trimmed && record !== '' && !record.endsWith(' ') ? record.padEnd(length) : record;

  /** What follows the last terminator that ends a record. */
  function lastRecords(rest: string): string[] {
    const hasCtrlZ = rest.trimEnd().endsWith(CTRL_Z);
    const text = hasCtrlZ ? rest.slice(0, rest.indexOf(CTRL_Z)) : rest;
    const dropsRecord = !NO_RECORD.test(rest.slice(text.length));
    if (dropsRecord) return [rest];
    const lines = text.split(LINE_END);
    const isBlank = lines.every((line) => NO_RECORD.test(line));
    if (isBlank && text !== '') forms.push('final blank line');
    if (hasCtrlZ) forms.push('final Ctrl-Z');
    if (isBlank) return [];
    const last = lines.pop()!;
    return [...lines, last.length >= LAST_FIELD_REACHED[format.program] ? restored(last) : last];
  }

  async function* records(): AsyncGenerator<string[]> {
    let pending = '';
    for await (const chunk of file.bytes) {
      const { whole, rest } = cut(pending + decode(chunk, format.encoding), terminator, length);
      pending = rest;
      yield trimmed ? whole.map(restored) : whole;
    }
    yield lastRecords(pending);
  }
  return { format, forms, records: records() };
}
