import { UnreadableFile } from '../problems.js';
import { damagedWorkbook, parseWhole } from './xml.js';

const MOST_BYTES = 256e6;
const PAGE_STRINGS = 4096;

/** Excel writes a control character as `_x000D_`. */
export const withControlCharacters = (text: string): string =>
  text.includes('_x')
    ? text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    : text;

/**
 * A workbook keeps the text of all its cells in one list, which a million rows make too long to hold as
 * separate strings. They are joined into pages, each with the places where its strings end.
 */
export async function readSharedStrings(bytes: AsyncIterable<Buffer>): Promise<(index: number) => string> {
  const pages: { text: string; ends: Uint32Array }[] = [];
  let strings: string[] = [];
  let size = 0;
  function closePage(): void {
    let end = 0;
    const ends = Uint32Array.from(strings, ({ length }) => (end += length));
    // The copy lets go of the XML that the strings were cut from.
    pages.push({ text: Buffer.from(strings.join('')).toString(), ends });
    strings = [];
  }

  let current = '';
  let inText = false;
  let inPronunciation = false;
  await parseWhole(bytes, {
    open(name) {
      if (name === 'rPh') inPronunciation = true;
      inText = name === 't' && !inPronunciation;
    },
    text(text) {
      if (!inText) return;
      current += text;
      size += text.length;
    },
    close(name) {
      inText = false;
      if (name === 'rPh') inPronunciation = false;
      if (size > MOST_BYTES)
        throw new UnreadableFile(
          `the workbook holds more than ${MOST_BYTES / 1e6} MB of text; save it as CSV`,
        );
      if (name !== 'si') return;
      strings.push(withControlCharacters(current));
      current = '';
      size += Uint32Array.BYTES_PER_ELEMENT;
      if (strings.length === PAGE_STRINGS) closePage();
    },
  });
  closePage();

  return (index) => {
    const page = pages[Math.floor(index / PAGE_STRINGS)];
    const at = index % PAGE_STRINGS;
    if (page?.ends[at] === undefined) throw damagedWorkbook();
    return page.text.slice(at === 0 ? 0 : page.ends[at - 1], page.ends[at]);
  };
}
