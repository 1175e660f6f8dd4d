// Opens whatever wraps an export: gzip, a zip archive, a workbook. Content decides, not the extension.
import { buffer } from 'node:stream/consumers';
import type { ByteSource } from '../tables/decode.js';
import { firstChunk } from '../tables/glance.js';
import { tablesNamedIn, whyNoExport, type Table } from '../tables/tables.js';
import { UnreadableFile } from '../tables/problems.js';
import type { SheetSource } from '../tables/workbook/sheet.js';
import { sheetsOf, type Part } from '../tables/workbook/workbook.js';
import { gunzip, isGzip } from '../../payroll/files/gzip.js';
import { bytesOf, type DiskFile } from './disk-files.js';
import { refuseOtherFormat, refuseOtherPackage } from './other-formats.js';
import { isZip, membersOf } from './zip.js';

/** A file, a member of an archive or a sheet: something that may hold one table. */
export interface Source {
  /** `pppdbl.csv`, `exports.zip/pppdbl.csv` or `payroll.xlsx[pppdbl]` */
  name: string;
  /** The tables that its own name mentions. */
  namedFor: Table[];
  /** The tables that the name of its workbook or archive mentions. */
  wrappedFor: Table[];
  /** Why it is never an export, if its name says so. */
  passedOver?: string;
  /** A sheet that the workbook does not show. */
  hidden?: boolean;
  size: number;
  content: { bytes: ByteSource } | { sheet: SheetSource };
}

const MOST_WRAPPINGS = 3;
const LARGEST_IN_MEMORY = 200e6;
const UNFINISHED = /\.(?:part|partial|filepart|crdownload|download|tmp)$/i;

const baseName = (name: string): string => name.slice(name.lastIndexOf('/') + 1);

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
  /** The name that says what it holds: its path in its archive, without a final `.gz`. */
  ownName: string;
  wrappedFor: Table[];
  /** Set if the bytes lie on disk as they are. */
  path?: string;
  depth: number;
}

async function unwrap(file: Wrapped): Promise<Source[]> {
  const { name, ownName, wrappedFor, size, bytes, path, depth } = file;
  const namedFor = tablesNamedIn(baseName(ownName));
  const plain = { name, namedFor, wrappedFor, size, content: { bytes } };
  const passedOver = whyNoExport(ownName);
  if (passedOver) return [{ ...plain, namedFor: [], wrappedFor: [], passedOver }];

  const head = await firstChunk(bytes);
  if (UNFINISHED.test(ownName) && (namedFor.length > 0 || isGzip(head) || isZip(head)))
    throw new UnreadableFile('its name says that it is still being copied; wait for that, or remove it');
  if (depth > MOST_WRAPPINGS)
    throw new UnreadableFile('it has too many archives inside each other; unpack it first');
  if (isGzip(head))
    return unwrap({
      ...file,
      ownName: ownName.replace(/\.gz$/i, ''),
      bytes: (onBytes) => gunzip(bytes(onBytes)),
      path: undefined,
      depth: depth + 1,
    });
  if (!isZip(head)) {
    refuseOtherFormat(ownName, head, namedFor[0]);
    return [plain];
  }

  const members = await membersOf(path === undefined ? await inMemory(bytes) : { path, size });
  const outerName = namedFor.length > 0 ? namedFor : wrappedFor;
  const sources: Source[] = (await sheetsOf(members)).map((sheet) => ({
    name: `${name}[${sheet.name}]`,
    namedFor: tablesNamedIn(sheet.name),
    wrappedFor: outerName,
    hidden: sheet.hidden,
    size: sheet.size,
    content: { sheet: sheet.sheet },
  }));
  if (sources.length > 0) return sources;
  refuseOtherPackage(ownName, members, namedFor[0]);
  for (const member of members) {
    const inner = { name: `${name}/${member.name}`, ownName: member.name, wrappedFor: outerName };
    const held = await unwrap({ ...member, ...inner, depth: depth + 1 }).catch((error: unknown) => {
      throw error instanceof UnreadableFile
        ? new UnreadableFile(`${member.name}: ${error.message}`, undefined, error.kind)
        : error;
    });
    sources.push(...held);
  }
  return sources.length > 0 ? sources : [{ ...plain, namedFor: [], passedOver: 'is empty' }];
}

export function sourcesIn({ name, path, size }: DiskFile): Promise<Source[]> {
  return unwrap({ name, ownName: name, wrappedFor: [], size, bytes: bytesOf(path), path, depth: 0 });
}
