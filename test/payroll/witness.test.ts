import fc from 'fast-check';
import { expect, test } from 'vitest';
import { apportion } from '../../payroll/recovery/apportion.js';
import { ENTRIES_KEPT, withNote } from '../../payroll/recovery/witness-record.js';
import { sumByKey } from '../support/simulation/vendors.js';

test("the witness ignores repeats, junk and another database's notes, and says when it has dropped entries", () => {
  const entry = (mark) => ({ mark: String(mark), event: { kind: 'cancel', period: '2009-01-S1' } });
  const record = { database: 'a', entries: [entry(0)], partial: false };
  for (const note of [
    undefined,
    'x',
    { database: 'a', entries: [null, entry(0)] },
    { database: 'b', entries: [entry(1)] },
  ])
    expect(withNote(record, note)).toEqual(record);
  expect(withNote(record, { database: 'b', entries: [], adopt: true }).database).toBe('b');
  const full = withNote(record, {
    database: 'a',
    entries: Array.from({ length: ENTRIES_KEPT }, (_, at) => entry(at + 1)),
  });
  expect([full.entries[0].mark, full.partial]).toEqual(['1', true]);
});

test("however payroll has changed, each employee's shares add up to what the file carried", () => {
  const amounts = fc
    .dictionary(fc.constantFrom('a', 'b', 'c'), fc.integer({ min: -50, max: 50 }))
    .map((all) => new Map(Object.entries(all)));
  fc.assert(
    fc.property(
      amounts,
      fc.array(fc.tuple(amounts, fc.integer({ min: -99, max: 99 })), { minLength: 1, maxLength: 3 }),
      (carried, cycles) => {
        const shares = apportion(
          carried,
          cycles.map(([guess]) => guess),
          cycles.map(([, total]) => total),
        );
        expect(sumByKey(shares.flatMap((share) => [...share]))).toEqual(sumByKey(carried));
      },
    ),
  );
});

test('a change is put in the cycle whose total shows it', () => {
  expect(apportion(new Map([['a', 30]]), [new Map([['a', 10]]), new Map([['a', 25]])], [10, 20])).toEqual([
    new Map([['a', 10]]),
    new Map([['a', 20]]),
  ]);
});

test("changes to several cycles do not take each other's places", () => {
  const byEmployee = (...cents) => new Map(cents.map((amount, at) => ['abcd'[at], amount]));
  const sent = byEmployee(10, 10, 10, 10);
  const today = [byEmployee(10, 11, 10, 19), byEmployee(14, 10, 13, 10)];
  expect(apportion(byEmployee(20, 20, 20, 20), today, [40, 40])).toEqual([sent, sent]);
});
