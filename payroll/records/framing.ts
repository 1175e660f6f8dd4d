import { CP037, EBCDIC_NEL } from './ebcdic.js';

export const LINE_ENDINGS = { lf: '\n', crlf: '\r\n', none: '' } as const;
export const ENCODINGS = ['ascii', 'ebcdic'] as const;

/** How records become bytes. */
export interface Framing {
  lineEnding: keyof typeof LINE_ENDINGS;
  encoding: (typeof ENCODINGS)[number];
}

/** Records hold printable ASCII and line ends only. */
const TO_EBCDIC = new Uint8Array(256);
for (const [ebcdic, ascii] of CP037.entries())
  if (/[ -~\r\n]/.test(String.fromCharCode(ascii))) TO_EBCDIC[ascii] = ebcdic;

// Anything else reads as NUL, which no field accepts.
const FROM_EBCDIC = new Uint8Array(256);
for (const [ascii, ebcdic] of TO_EBCDIC.entries()) if (ebcdic !== 0) FROM_EBCDIC[ebcdic] = ascii;
FROM_EBCDIC[EBCDIC_NEL] = 0x0a;
FROM_EBCDIC[0x3f] = 0x1a; // Ctrl-Z

function translate(bytes: Buffer, table: Uint8Array): Buffer {
  for (let i = 0; i < bytes.length; i++) bytes[i] = table[bytes[i]!]!;
  return bytes;
}

/** Converts ASCII bytes in place. */
export function encodeInPlace(ascii: Buffer, encoding: Framing['encoding']): Buffer {
  return encoding === 'ebcdic' ? translate(ascii, TO_EBCDIC) : ascii;
}

/** One character per byte, whatever the bytes are. */
export function decode(bytes: Buffer, encoding: Framing['encoding']): string {
  return (encoding === 'ebcdic' ? translate(Buffer.from(bytes), FROM_EBCDIC) : bytes).toString('latin1');
}
