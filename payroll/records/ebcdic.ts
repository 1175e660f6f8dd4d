// The mainframe's code pages. Neither Node nor iconv-lite has them.

/** The Latin-1 byte for each byte of code page 037. */
export const CP037 = Buffer.from(
  '000102039c09867f978d8e0b0c0d0e0f101112139d8508871819928f1c1d1e1f' +
    '80818283840a171b88898a8b8c050607909116939495960498999a9b14159e1a' +
    '20a0e2e4e0e1e3e5e7f1a22e3c282b7c26e9eaebe8edeeefecdf21242a293bac' +
    '2d2fc2c4c0c1c3c5c7d1a62c255f3e3ff8c9cacbc8cdcecfcc603a2340273d22' +
    'd8616263646566676869abbbf0fdfeb1b06a6b6c6d6e6f707172aabae6b8c6a4' +
    'b57e737475767778797aa1bfd0dddeae5ea3a5b7a9a7b6bcbdbe5b5dafa8b4d7' +
    '7b414243444546474849adf4f6f2f3f57d4a4b4c4d4e4f505152b9fbfcf9faff' +
    '5cf7535455565758595ab2d4d6d2d3d530313233343536373839b3dbdcd9da9f',
  'hex',
);

/** Where each code page differs from 037. */
const DIFFERENCES: Record<string, Record<number, string>> = {
  37: {},
  500: { 0x4a: '[', 0x4f: '!', 0x5a: ']', 0x5f: '^', 0xb0: '¢', 0xba: '¬', 0xbb: '|' },
  1047: { 0x5f: '^', 0xad: '[', 0xb0: '¬', 0xba: 'Ý', 0xbb: '¨', 0xbd: ']' },
};

/** z/OS ends lines with it. */
export const EBCDIC_NEL = 0x15;

const codePageOf = (name: string): string | undefined =>
  /^(?:cp|ibm|ccsid)?[-_ ]?0*(37|500|1047)$/i.exec(name)?.[1];

export const isEbcdic = (name: string): boolean => codePageOf(name) !== undefined;

export function ebcdicDecoder(name: string): (bytes: Buffer) => string {
  const table = Buffer.from(CP037);
  for (const [byte, character] of Object.entries(DIFFERENCES[codePageOf(name) ?? 37] ?? {}))
    table.write(character, Number(byte), 'latin1');
  table.write('\n', EBCDIC_NEL, 'latin1');
  return (bytes) => {
    const latin1 = Buffer.allocUnsafe(bytes.length);
    for (let at = 0; at < bytes.length; at++) latin1[at] = table[bytes[at]!]!;
    return latin1.toString('latin1');
  };
}

/** Every export has digits, and in EBCDIC they are F0 to F9. ASCII's digits and line feed are unused there. */
export function looksEbcdic(head: Buffer): boolean {
  const ebcdicMarks = head.filter(
    (byte) => (byte >= 0xf0 && byte <= 0xf9) || byte === EBCDIC_NEL || byte === 0x25,
  );
  const asciiMarks = head.filter((byte) => (byte >= 0x30 && byte <= 0x39) || byte === 0x0a);
  const high = head.filter((byte) => byte >= 0x80 || byte === 0x40);
  return ebcdicMarks.length > 20 * asciiMarks.length && high.length > head.length / 4;
}
