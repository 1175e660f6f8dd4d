export const LINE_ENDINGS = { lf: '\n', crlf: '\r\n', none: '' } as const;
export const ENCODINGS = ['ascii', 'ebcdic'] as const;

/** How records become bytes. */
export interface Framing {
  lineEnding: keyof typeof LINE_ENDINGS;
  encoding: (typeof ENCODINGS)[number];
}

/** Code page 037 for ASCII 32 to 126. Neither Node nor iconv-lite has EBCDIC. */
const CP037 =
  '405a7f7b5b6c507d4d5d5c4e6b604b61f0f1f2f3f4f5f6f7f8f97a5e4c7e6e6f' +
  '7cc1c2c3c4c5c6c7c8c9d1d2d3d4d5d6d7d8d9e2e3e4e5e6e7e8e9bae0bbb06d' +
  '79818283848586878889919293949596979899a2a3a4a5a6a7a8a9c04fd0a1';

/** z/OS ends lines with it. */
export const EBCDIC_NEL = 0x15;

const TO_EBCDIC = new Uint8Array(256);
TO_EBCDIC.set(Buffer.from(CP037, 'hex'), 32);
TO_EBCDIC[0x0a] = 0x25;
TO_EBCDIC[0x0d] = 0x0d;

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
