// An invented campus, as a folder of clean exports.
import { createWriteStream } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { TABLES } from '../exports/tables/tables.js';
import { plainAmount } from '../payroll/wording/money.js';
import type { Period } from '../payroll/periods.js';

export interface Population {
  participants: number;
  /** Gives everyone a name that is too long for both files. */
  everyoneWarns?: boolean;
}

const FIRST_NAMES =
  'Ada Bo Carmen Dev Elif Farid Grace Hiro Inés Jun Kwame Lena Mateo Noor Olga Priya Quinn'.split(' ');
const SYLLABLES =
  'an ber cor dal en for gar hal is jor kel lin mor nov or per qui ros sten tor ul ver win'.split(' ');
const CITIES = 'Berkeley Davis Irvine Merced Riverside Oakland Fresno'.split(' ');
const CYCLE_CODES = ['B1', 'MO'];
const UNRELATED_GTNS = ['001', '004', '006', '210'];

/** The same scattered number for the same arguments, so that every run sees the same campus. */
function scatter(employee: number, salt: number, below: number): number {
  const mixed = Math.imul(employee + 1, 0x9e3779b1) ^ Math.imul(salt + 1, 0x85ebca6b);
  return (Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> 4) % below;
}

const pick = (words: string[], n: number, salt: number): string => words[scatter(n, salt, words.length)]!;
const word = (n: number, salt: number): string =>
  [0, 1, 2]
    .map((part) => pick(SYLLABLES, n, salt + part))
    .join('')
    .replace(/^./, (first) => first.toUpperCase());
const day = (n: number, salt: number, fromYear: number): string =>
  `${fromYear + scatter(n, salt, 25)}-0${1 + scatter(n, salt + 1, 9)}-${10 + scatter(n, salt + 2, 18)}`;
const idOf = (n: number): string => String(100_000_000 + n);
const gtnsOf = (n: number): string[] => (n % 3 === 0 ? ['338', '226', '335', '227'] : ['338', '226']);
const centsPerCycle = (n: number, gtn: string): number => 500 + scatter(n, Number(gtn), 3500);

async function writeTable(
  folder: string,
  name: string,
  count: number,
  rowsOf: (n: number) => string[],
): Promise<void> {
  function* text(): Generator<string> {
    let pending = `${TABLES.find((table) => table.name === name)!
      .columns.map((column) => column.name)
      .join(',')}\n`;
    for (let n = 0; n < count; n++) {
      for (const row of rowsOf(n)) pending += `${row}\n`;
      if (pending.length < 1 << 16) continue;
      yield pending;
      pending = '';
    }
    yield pending;
  }
  await mkdir(folder, { recursive: true });
  await pipeline(text, createWriteStream(path.join(folder, `${name}.csv`)));
}

/** Everyone is in both health plans, and a third in both dependent care plans. */
export async function writePeople(
  folder: string,
  { participants, everyoneWarns }: Population,
): Promise<void> {
  const each = (name: string, cells: (n: number) => string[]): Promise<void> =>
    writeTable(folder, name, participants, (n) => cells(n).map((rest) => `${idOf(n)},${rest}`));
  await writeTable(folder, 'pppccr', 1, () => ['01']);
  await writeTable(folder, 'ppphme', 500, (n) => [`${100_000 + n},${n % 5 === 0 ? 'M' : ''}`]);
  await each('pppper', (n) => [
    [
      pick(FIRST_NAMES, n, 1),
      pick(FIRST_NAMES, n, 2),
      word(n, 3) + (everyoneWarns ? '-Featherstonehaugh' : ''),
      day(n, 6, 1950),
      day(n, 9, 1983),
      n % 2 ? 'F' : 'M',
      100_000 + scatter(n, 12, 500),
    ].join(','),
  ]);
  await each('ppppay', (n) => [
    [
      900_000_000 + ((n * 7919) % 99_999_989),
      `${1 + scatter(n, 13, 9999)} ${word(n, 14)} Street`,
      n % 4 ? '' : `Apt ${scatter(n, 17, 400)}`,
      pick(CITIES, n, 18),
      'CA',
      90_000 + scatter(n, 19, 6000),
      '',
    ].join(','),
  ]);
  await each('pppben', () => [',,KN,D1,VI,TX,C']);
  await each('ppppcm', (n) => [n % 2 ? 'MO' : 'BW']);
}

export function writeElectionDates(
  folder: string,
  { participants }: Population,
  planYear: number,
): Promise<void> {
  return writeTable(folder, 'pppbrs', participants, (n) =>
    gtnsOf(n).map((gtn) => `${idOf(n)},${gtn},${planYear - 1}-12-01`),
  );
}

/** Each account's annual election, and its year-to-date balance after that many periods' cycles. */
export function writeBalances(
  folder: string,
  { participants }: Population,
  periodsPaid: number,
): Promise<void> {
  return writeTable(folder, 'pppdbl', participants, (n) =>
    gtnsOf(n).flatMap((gtn) => [
      // Elections are small so that a million of them fit the SHPS trailer.
      `${idOf(n)},${gtn},U,${180 + scatter(n, 20, 720)}.00`,
      `${idOf(n)},${gtn},Y,${plainAmount(periodsPaid * CYCLE_CODES.length * centsPerCycle(n, gtn))}`,
    ]),
  );
}

/** Two pay cycles that the period takes. In each, everyone has their FSA deductions and four unrelated ones. */
export async function writeCycles(
  folder: string,
  { participants }: Population,
  period: Period,
): Promise<void> {
  const cycles = CYCLE_CODES.map((code) => `${period.to},${code}`);
  await writeTable(folder, 'ppppir', 2, (n) => [`${cycles[n]},${period.to},${period.from}`]);
  await writeTable(folder, 'pppdrc', 2 * participants, (row) => {
    const n = row % participants;
    const cycle = cycles[row < participants ? 0 : 1];
    return [...UNRELATED_GTNS, ...gtnsOf(n)].map(
      (gtn) => `${cycle},${idOf(n)},70,${gtn},${plainAmount(centsPerCycle(n, gtn))},,`,
    );
  });
}
