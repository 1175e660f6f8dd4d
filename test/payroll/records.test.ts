import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readVendorFile } from '../../payroll/files/read-file.js';
import { signedEdited, spaces, zoned } from '../../payroll/records/kinds.js';
import { defineLayout } from '../../payroll/records/layout.js';
import { inPieces } from '../support/files.js';
import { participant, write } from '../support/payroll.js';

const SEEDED = { seed: 1845, numRuns: 300 };
const cents = fc.integer({ min: -99_999_999, max: 99_999_999 });

test('a layout refuses a gap, an overlap and a wrong length', () => {
  const layout = (second, length) => () =>
    defineLayout('test', length, [
      ['A', 1, 2, spaces],
      ['B', second, 2, spaces],
    ]);
  expect(layout(4, 5)).toThrow('leaves a gap');
  expect(layout(2, 3)).toThrow('overlaps');
  expect(layout(3, 5)).toThrow('4 of 5');
});

test('a zoned amount is its digits, with the sign punched over the last', () => {
  fc.assert(
    fc.property(cents, (amount) => {
      const digits = String(Math.abs(amount)).padStart(8, '0');
      const spelled = zoned.format(amount, 8);
      expect(spelled).toBe(digits.slice(0, 7) + (amount < 0 ? '}JKLMNOPQR' : '{ABCDEFGHI')[digits[7]]);
      expect(zoned.parse(spelled)).toBe(amount);
    }),
    SEEDED,
  );
});

test('an edited amount is a sign and ZZZZZZ.99', () => {
  fc.assert(
    fc.property(fc.oneof(cents, fc.integer({ min: -200, max: 200 })), (amount) => {
      const spelled = signedEdited.format(amount, 10);
      expect(spelled).toBe(
        (amount < 0 ? '-' : ' ') + (Math.abs(amount) / 100).toFixed(2).replace(/^0/, '').padStart(9),
      );
      expect(signedEdited.parse(spelled)).toBe(amount);
    }),
    SEEDED,
  );
});

test('EBCDIC is code page 037, line ends included', async () => {
  const { bytes } = await write('ppp467', [participant({ lastName: 'aZ[]^!|~{' })], {
    framing: { encoding: 'ebcdic', lineEnding: 'crlf' },
  });
  expect([bytes.toString('hex', 0, 4), bytes.toString('hex', 22, 32), bytes.toString('hex', 1472)]).toEqual([
    'f9f460f3',
    '81e9babbb05a4fa1c040',
    '0d25',
  ]);
});

test('whatever the text, records have their length and read back with the amounts written', async () => {
  const text = fc.string({ unit: 'binary', maxLength: 60 });
  const date = fc.constantFrom('', '2008-12-31', '2009-02-28', '2009-12-31');
  const account = fc.record({
    elected: fc.boolean(),
    annual: cents,
    effectiveDate: date,
    terminationDate: date,
    active: fc.constant(true),
    amount: cents,
  });
  const texts = [
    'firstName',
    'middleName',
    'lastName',
    'sex',
    'addressLine1',
    'addressLine2',
    'city',
    'state',
    'zip',
    'country',
    'foreignPostalCode',
    'medicalPlan',
    'bargainingUnit',
  ];
  const person = fc.record({
    ...Object.fromEntries(texts.map((name) => [name, text])),
    livesAbroad: fc.boolean(),
    health: account,
    dependentCare: account,
  });
  const framing = fc.record({
    lineEnding: fc.constantFrom('lf', 'crlf', 'none'),
    encoding: fc.constantFrom('ascii', 'ebcdic'),
  });

  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom('ppp466', 'ppp467'),
      fc.array(person, { minLength: 1, maxLength: 4 }),
      framing,
      async (program, people, chosen) => {
        const written = await write(
          program,
          people.map((changes, n) => participant({ ...changes, employeeId: `E${n}` })),
          { framing: chosen },
        );
        expect(written.bytes).toHaveLength(
          written.records *
            ({ ppp466: 800, ppp467: 1472 }[program] + { lf: 1, crlf: 2, none: 0 }[chosen.lineEnding]),
        );

        const { findings, records } = await readVendorFile(inPieces(written.bytes));
        const amounts = [];
        for await (const { activity } of records)
          if (activity?.health || activity?.dependentCare) amounts.push(activity);
        expect(findings).toMatchObject({
          format: { program, ...chosen },
          problems: [],
          employees: people.length,
          totals: written.totals,
        });
        expect(amounts).toEqual(
          people
            .map(({ health, dependentCare }) => ({
              health: health.amount,
              dependentCare: dependentCare.amount,
            }))
            .filter((sent) => sent.health || sent.dependentCare),
        );
      },
    ),
    SEEDED,
  );
});
