// Opens whatever wraps an export: gzip, a zip archive, a workbook. Content decides, not the extension.
import { buffer } from 'node:stream/consumers';
import type { ByteSource } from '../../payroll/exports/decode.js';
import { isCompanion, isHidden, tablesNamedIn } from '../../payroll/exports/names.js';
import { UnreadableFile } from '../../payroll/exports/problems.js';
import type { Table } from '../../payroll/exports/tables.js';
import type { SheetSource } from '../../payroll/exports/workbook/sheet.js';
import { isWorkbook, sheetsOf } from '../../payroll/exports/workbook/workbook.js';
import type { Part } from '../../payroll/exports/workbook/workbook.js';
import { gunzip, isGzip } from '../../payroll/files/gzip.js';
import { bytesOf } from './disk-files.js';
import type { DiskFile } from './disk-files.js';
import { isZip, membersOf } from './zip.js';

/** A file, a member of an archive or a sheet: something that may hold one table. */
export interface Source {
  /** `pppdbl.csv`, `exports.zip/pppdbl.csv` or `payroll.xlsx[pppdbl]` */
  name: string;
  /** The tables that its own name mentions. */
  namedFor: Table[];
  /** The tables that the name of its workbook or archive mentions. */
  wrappedFor: Table[];
  size: number;
  content: { bytes: ByteSource } | { sheet: SheetSource };
}

const MOST_WRAPPINGS = 3;
const LARGEST_IN_MEMORY = 200e6;
const WRAPPED = /\.(?:xlsx|xlsm|zip|gz)$/i;
const UNFINISHED = /\.(?:part|partial|filepart|crdownload|download|tmp)$/i;
const OTHER_FORMAT = /\.(?:xls[xmb]|ods|numbers|ixf|parquet|json|xml|html?|7z|rar|bz2|xz|zst|t?gz|tar|zip)$/i;
/** An .xls file, or any workbook with a password. */
const OLD_OFFICE = 'd0cf11e0';

const baseName = (name: string): string => name.slice(name.lastIndexOf('/') + 1);

async function firstChunk(bytes: ByteSource): Promise<Buffer> {
  for await (const chunk of bytes()) return chunk;
  return Buffer.alloc(0);
}

/** An archive is read from its end, so one that is inside another wrapping has to be held in memory. */
function inMemory(bytes: ByteSource): Promise<Buffer> {
  async function* limited(): AsyncGenerator<Buffer> {
    let size = 0;
    for await (const chunk of bytes()) {
      size += chunk.length;
      if (size > LARGEST_IN_MEMORY)
        throw new UnreadableFile(
          `it holds an archive of more than ${LARGEST_IN_MEMORY / 1e6} MB; unpack it first`,
        );
      yield chunk;
    }
  }
  return buffer(limited());
}

interface Wrapped extends Part {
  /** The name that says what it holds: without its archive's, or a final `.gz`. */
  ownName: string;
  wrappedFor: Table[];
  /** Set if the bytes lie on disk as they are. */
  path?: string;
  depth: number;
}

async function unwrap(file: Wrapped): Promise<Source[]> {
  const { name, ownName, wrappedFor, size, bytes, path, depth } = file;
  const namedFor = tablesNamedIn(ownName);
  const plain = { name, namedFor, wrappedFor, size, content: { bytes } };
  if (isCompanion(ownName)) return [{ ...plain, namedFor: [], wrappedFor: [] }];
  if (namedFor.length === 0 && !WRAPPED.test(ownName)) return [plain];
  if (UNFINISHED.test(ownName))
    throw new UnreadableFile('its name says that it is still being copied; wait for that, or remove it');
  if (depth > MOST_WRAPPINGS)
    throw new UnreadableFile('it has too many archives inside each other; unpack it first');

  const head = await firstChunk(bytes);
  if (isGzip(head))
    return unwrap({
      ...file,
      ownName: ownName.replace(/\.gz$/i, ''),
      bytes: (onBytes) => gunzip(bytes(onBytes)),
      path: undefined,
      depth: depth + 1,
    });
  if (!isZip(head) || /\.(?:xlsb|ods|numbers)$/i.test(ownName)) {
    if (head.toString('hex', 0, 4) !== OLD_OFFICE && !OTHER_FORMAT.test(ownName)) return [plain];
    throw new UnreadableFile(
      `it is neither text nor an .xlsx workbook without a password; save it as ${namedFor[0] ? `${namedFor[0].name}.csv` : 'one of those'}`,
    );
  }

  const members = await membersOf(path === undefined ? await inMemory(bytes) : { path, size });
  const outerName = namedFor.length > 0 ? namedFor : wrappedFor;
  if (isWorkbook(members))
    return (await sheetsOf(members)).map((sheet) => ({
      name: `${name}[${sheet.name}]`,
      namedFor: tablesNamedIn(sheet.name),
      wrappedFor: outerName,
      size: sheet.size,
      content: { sheet: sheet.sheet },
    }));
  const sources: Source[] = [];
  for (const member of members.filter((part) => !isHidden(part.name))) {
    const inner = { name: `${name}/${member.name}`, ownName: baseName(member.name), wrappedFor: outerName };
    sources.push(...(await unwrap({ ...member, ...inner, depth: depth + 1 })));
  }
  return sources;
}

export function sourcesIn({ name, path, size }: DiskFile): Promise<Source[]> {
  return unwrap({ name, ownName: name, wrappedFor: [], size, bytes: bytesOf(path), path, depth: 0 });
}
