// An Excel workbook (.xlsx) is a zip archive of XML parts. Its sheets are read as streams.
import { posix } from 'node:path';
import type { ByteSource } from '../decode.js';
import { readFormats } from './numbers.js';
import { readSharedStrings } from './shared-strings.js';
import { readSheet, type CellContext, type SheetSource } from './sheet.js';
import { damagedWorkbook, parseWhole, unescaped, withoutPrefix, type Attributes } from './xml.js';

/** A member of an archive. */
export interface Part {
  name: string;
  size: number;
  bytes: ByteSource;
}

export interface Sheet {
  name: string;
  size: number;
  hidden: boolean;
  sheet: SheetSource;
}

const USUAL_MAIN_PART = 'xl/workbook.xml';

const isTrue = (flag?: string): boolean => flag === '1' || flag === 'true';

const partNamed = (parts: Part[], path: string): Part | undefined =>
  parts.find(({ name }) => name.toLowerCase() === path.toLowerCase());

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

/** The parts that the part at `path` links to. With an empty path, those that the archive itself links to. */
async function linksFrom(
  parts: Part[],
  path: string,
): Promise<{ id?: string; kind: string; path: string }[]> {
  const { dir, base } = posix.parse(path);
  const list = partNamed(parts, posix.join(dir, '_rels', `${base}.rels`));
  return (list ? await elementsOf(list, 'Relationship') : []).map(({ Id, Type = '', Target = '' }) => ({
    id: Id,
    kind: posix.basename(Type),
    path: posix.resolve('/', dir, Target).slice(1),
  }));
}

/** None if the archive is not an .xlsx workbook. A chart's sheet is left out, since it has no cells. */
export async function sheetsOf(parts: Part[]): Promise<Sheet[]> {
  function partAt(path: string): Part {
    const part = partNamed(parts, path);
    if (!part) throw damagedWorkbook();
    return part;
  }
  const mainLink = (await linksFrom(parts, '')).find(({ kind }) => kind === 'officeDocument');
  const main = mainLink ? partAt(mainLink.path) : partNamed(parts, USUAL_MAIN_PART);
  if (!main || main.name.endsWith('.bin')) return [];
  const links = await linksFrom(parts, main.name);

  const readContext = async (): Promise<CellContext> => {
    const [settings] = await elementsOf(main, 'workbookPr');
    const [calculation] = await elementsOf(main, 'calcPr');
    const strings = links.find(({ kind }) => kind === 'sharedStrings');
    const styles = links.find(({ kind }) => kind === 'styles');
    const noStrings = (): never => {
      throw damagedWorkbook();
    };
    return {
      sharedString: strings ? await readSharedStrings(partAt(strings.path).bytes()) : noStrings,
      formats: styles ? await readFormats(partAt(styles.path).bytes(), isTrue(settings?.date1904)) : [],
      awaitsCalculation: isTrue(calculation?.fullCalcOnLoad) || !isTrue(calculation?.calcOnSave ?? 'true'),
    };
  };

  let context: Promise<CellContext> | undefined;
  return (await elementsOf(main, 'sheet')).flatMap(({ name = '', id, state = 'visible' }) => {
    const link = links.find((other) => other.id === id);
    if (!link && id) throw damagedWorkbook();
    if (link?.kind !== 'worksheet') return [];
    const part = partAt(link.path);
    const sheet: SheetSource = async function* (onBytes) {
      context ??= readContext();
      const cellContext = await context;
      yield* readSheet(part.bytes(onBytes), cellContext);
    };
    return [{ name, size: part.size, hidden: state !== 'visible', sheet }];
  });
}
