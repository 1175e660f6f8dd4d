import fc from 'fast-check';
import { expect, test } from 'vitest';
import { restoreElections } from '../../payroll/carried-elections.js';
import { RegisterCursor } from '../../payroll/register-cursor.js';
import { NO_ACCOUNT, participant } from '../support/payroll.js';

const idOf = (n) => String(n).padStart(9, '0');
const upTo = (count) => Array.from({ length: count }, (_, n) => n);
const cleared = (n) => ({
  ...participant({ health: { ...NO_ACCOUNT }, dependentCare: { ...NO_ACCOUNT } }),
  employeeId: idOf(n),
});
const elected = (annual) => `${annual},2008-12-01,`;

/** A register of `[employee, health cell]`, which counts the lines that are read from it. */
function register(lines, pageLines = 700) {
  const made = { read: 0 };
  async function* pages() {
    for (let at = 0; at < lines.length; at += pageLines) {
      const page = lines.slice(at, at + pageLines);
      made.read += page.length;
      yield Buffer.from(page.map(([n, cell]) => `${idOf(n)}\t${cell}\t\n`).join(''));
    }
  }
  return Object.assign(made, { cursor: new RegisterCursor(pages()) });
}

async function annualAmounts(numbers, registers) {
  const people = numbers.map(cleared);
  await restoreElections(
    'ppp467',
    2009,
    people,
    registers.map(({ cursor }) => cursor),
  );
  return people.map(({ accounts }) => accounts.health.annual);
}

test('each election comes from the latest register that knew, however the pages fall', () => {
  const cell = fc.oneof(fc.constantFrom(undefined, '', '?'), fc.integer({ min: 1, max: 9999 }).map(elected));
  const pattern = fc.array(cell, { minLength: 1, maxLength: 7 });
  const size = fc.integer({ min: 50, max: 3000 });
  return fc.assert(
    fc.asyncProperty(fc.array(pattern, { maxLength: 4 }), size, size, async (patterns, pageLines, asked) => {
      const everyone = upTo(2500);
      const cellsOf = (n) => patterns.map((cells) => cells[n % cells.length]);
      const registers = patterns.map((_, at) =>
        register(
          everyone.map((n) => [n, cellsOf(n)[at]]).filter(([, text]) => text !== undefined),
          pageLines,
        ),
      );
      const found = [];
      for (let at = 0; at < everyone.length; at += asked)
        found.push(...(await annualAmounts(everyone.slice(at, at + asked), registers)));
      const latestKnown = (n) => cellsOf(n).find((text) => text !== undefined && text !== '?') ?? '';
      expect(found).toEqual(everyone.map((n) => Number(latestKnown(n).split(',')[0])));
    }),
    { numRuns: 25 },
  );
});

test('a register is read only as far as needed, and not at all if a later one knew', async () => {
  const lines = upTo(20_000).map((n) => [n, elected(100)]);
  const [later, earlier] = [register(lines), register(lines)];
  expect(await annualAmounts([1, 5000], [later, earlier])).toEqual([100, 100]);
  expect([later.read, earlier.read]).toEqual([6300, 0]);
});

test('lines that a recovery put out of place hide no others', async () => {
  const everyone = upTo(5000);
  const order = everyone.filter((n) => ![4000, 4001, 2100].includes(n));
  order.splice(698, 0, 4000, 4001);
  order.splice(2500, 0, 2100);
  const lines = order.map((n) => [n, elected(n + 1)]);
  expect(await annualAmounts(everyone, [register(lines)])).toEqual(everyone.map((n) => n + 1));
});
