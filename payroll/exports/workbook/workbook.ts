// An Excel workbook (.xlsx) is a zip archive of XML parts. Its sheets are read as streams.
import type { ByteSource } from '../decode.js';
import { readDateStyles } from './numbers.js';
import { readSharedStrings } from './shared-strings.js';
import { readSheet } from './sheet.js';
import type { CellContext, SheetSource } from './sheet.js';
import { damagedWorkbook, parseWhole, unescaped, withoutPrefix } from './xml.js';
import type { Attributes } from './xml.js';

/** A member of an archive. */
export interface Part {
  name: string;
  size: number;
  bytes: ByteSource;
}

export interface Sheet {
  name: string;
  size: number;
  sheet: SheetSource;
}

const MAIN_PART = 'xl/workbook.xml';

export const isWorkbook = (parts: Part[]): boolean => parts.some(({ name }) => name === MAIN_PART);

async function elementsOf(part: Part, wanted: string): Promise<Attributes[]> {
  const found: Attributes[] = [];
  await parseWhole(part.bytes(), {
    open(name, attributes) {
      if (name !== wanted) return;
      const entries = Object.entries(attributes());
      found.push(
        Object.fromEntries(entries.map(([key, text = '']) => [withoutPrefix(key), unescaped(text)])),
      );
    },
  });
  return found;
}

export async function sheetsOf(parts: Part[]): Promise<Sheet[]> {
  function partAt(target = ''): Part {
    const path = target.startsWith('/') ? target.slice(1) : `xl/${target}`;
    const part = parts.find(({ name }) => name.toLowerCase() === path.toLowerCase());
    if (!part) throw damagedWorkbook();
    return part;
  }
  const main = partAt(`/${MAIN_PART}`);
  const links = await elementsOf(partAt('_rels/workbook.xml.rels'), 'Relationship');
  const linksTo = (kind: string): Attributes[] => links.filter(({ Type }) => Type?.endsWith(`/${kind}`));

  async function readContext(): Promise<CellContext> {
    const [settings] = await elementsOf(main, 'workbookPr');
    const [strings] = linksTo('sharedStrings');
    const [styles] = linksTo('styles');
    const noStrings = (): never => {
      throw damagedWorkbook();
    };
    return {
      sharedString: strings ? await readSharedStrings(partAt(strings.Target).bytes()) : noStrings,
      dateStyles: styles ? await readDateStyles(partAt(styles.Target).bytes()) : [],
      countsFrom1904: settings?.date1904 === '1' || settings?.date1904 === 'true',
    };
  }

  let context: Promise<CellContext> | undefined;
  return (await elementsOf(main, 'sheet')).flatMap(({ name = '', id }) => {
    const link = linksTo('worksheet').find(({ Id }) => Id === id);
    if (!link) return []; // a chart
    const part = partAt(link.Target);
    const sheet: SheetSource = async function* (onBytes) {
      context ??= readContext();
      const cellContext = await context;
      yield* readSheet(part.bytes(onBytes), cellContext);
    };
    return [{ name, size: part.size, sheet }];
  });
}
