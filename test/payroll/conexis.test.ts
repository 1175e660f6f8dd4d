// Positions are written out from Attachment A of the Release 1845 design, not taken from our layout table.
import { expect, test } from 'vitest';
import { columns } from '../support/files.js';
import { ELECTED, NO_ACCOUNT, participant, write } from '../support/payroll.js';

const records = async (changes) => (await write('ppp467', [participant(changes)])).lines;
const actions = async (changes) => (await records(changes)).map((record) => columns(record, 21, 22));
/** Name, code, start, end and signed rate. */
const plan = (record, number) =>
  [
    [688, 737],
    [738, 739],
    [740, 749],
    [750, 759],
    [760, 769],
  ].map(([first, last]) => columns(record, first + 120 * (number - 1), last + 120 * (number - 1)).trimEnd());
const NO_PLAN = ['', '', '', '', ''];
const NEXT_YEAR = { ...ELECTED, effectiveDate: '2009-12-31' };

test('there is no header or trailer', async () => {
  expect((await write('ppp467', [])).bytes).toHaveLength(0);
});

test('an election dated December 31 or later in either plan leaves the employee out, unless they are active', async () => {
  expect(await actions({ health: { ...ELECTED, effectiveDate: '2009-12-30' } })).toEqual(['60']);
  expect(await actions({ health: NEXT_YEAR })).toEqual([]);
  expect(await actions({ dependentCare: NEXT_YEAR })).toEqual([]);
  const [enrollment] = await records({ health: { ...ELECTED, active: true }, dependentCare: NEXT_YEAR });
  expect([plan(enrollment, 1)[0], plan(enrollment, 2)]).toEqual(['2009HealthFSA', NO_PLAN]);
});

test('60 has each enrolled plan, from the first of the next month to the termination or December 31', async () => {
  const [enrollment] = await records({
    dependentCare: { ...ELECTED, annual: 0, effectiveDate: '2009-03-01', terminationDate: '2009-06-30' },
  });
  expect(plan(enrollment, 1)).toEqual(['2009HealthFSA', '98', '01/01/2009', '12/31/2009', '   1200.00']);
  expect(plan(enrollment, 2)).toEqual(['2009DepCareFSA', '98', '04/01/2009', '06/30/2009', '       .00']);
  expect([columns(enrollment, 1, 22), columns(enrollment, 64, 74), columns(enrollment, 346)]).toEqual([
    '94-3067788          60',
    '900000001  ',
    'Y',
  ]);
});

test('coverage with no effective date starts blank, with a warning', async () => {
  const { lines, messages } = await write('ppp467', [
    participant({ health: { ...ELECTED, effectiveDate: '' } }),
  ]);
  expect(plan(lines[0], 1)[2]).toBe('');
  expect(messages).toMatchObject([{ code: 'FSA-201', detail: 'PLAN_COV_START1' }]);
});

test('61 is written when either amount is not zero, with each plan that is enrolled or has an amount', async () => {
  expect(await actions({ health: { ...ELECTED, active: true } })).toEqual(['60']);
  const [, deduction] = await records({ dependentCare: { ...NO_ACCOUNT, active: true, amount: -5 } });
  expect([plan(deduction, 1), plan(deduction, 2)]).toEqual([
    ['2009HealthFSA', '98', '', '', '       .00'],
    ['2009DepCareFSA', '98', '', '', '-      .05'],
  ]);
  expect(plan((await records({ health: { ...ELECTED, amount: 100 } }))[1], 2)).toEqual(NO_PLAN);
});

test('the pay run date is the run date, or the start of coverage if that is later', async () => {
  const payRunDate = async (effectiveDate) =>
    columns((await records({ health: { ...ELECTED, amount: 1, effectiveDate } }))[1], 1308, 1317);
  expect([await payRunDate('2008-12-01'), await payRunDate('2009-01-05')]).toEqual([
    '01/16/2009',
    '02/01/2009',
  ]);
});

test('67 is written once for each enrolled plan with a termination date, health first, then 69', async () => {
  const ending = (terminationDate) => ({ ...ELECTED, amount: 1, terminationDate });
  const lines = await records({
    health: ending('2009-05-31'),
    dependentCare: ending('2009-02-28'),
    visionPlan: 'VI',
  });
  expect(lines.map((record) => columns(record, 21, 22))).toEqual(['60', '61', '67', '67', '69']);
  expect([columns(lines[2], 533, 542), plan(lines[2], 1), plan(lines[2], 2)]).toEqual([
    '05/31/2009',
    ['2009HealthFSA', '98', '01/01/2009', '05/31/2009', ''],
    NO_PLAN,
  ]);
  expect([columns(lines[3], 533, 542), plan(lines[3], 1)]).toEqual(['02/28/2009', NO_PLAN]);
  expect(await actions({ dependentCare: { ...NO_ACCOUNT, terminationDate: '2009-02-28' } })).toEqual(['60']);
});

test('69 needs the Health FSA and a plan code that does not begin with X', async () => {
  const [, copay] = await records({ medicalPlan: 'XX', dentalPlan: 'D1', visionPlan: 'VI' });
  expect([1, 2, 3].map((number) => plan(copay, number)[0])).toEqual(['', 'D1', 'VI']);
  expect(await actions({ medicalPlan: 'XX', dentalPlan: 'XD', visionPlan: 'XC' })).toEqual(['60']);
  expect(await actions({ health: NO_ACCOUNT, dependentCare: ELECTED, medicalPlan: 'KN' })).toEqual(['60']);
});

test.for(Object.entries({ A: 'DANR', P: 'UCOP', M: '01M', '': '01C' }))(
  'the department location %j is the division %s',
  async ([departmentLocation, division]) => {
    expect(columns((await records({ departmentLocation }))[0], 106, 155).trimEnd()).toBe(division);
  },
);

test('a long ZIP gets its dash, and a foreign address its postal code and country', async () => {
  const zipAndCountry = async (changes) => columns((await records(changes))[0], 325, 344);
  expect(await zipAndCountry({ zip: '926881234', country: 'GB' })).toBe('92688-1234          ');
  expect(await zipAndCountry({ livesAbroad: true, foreignPostalCode: 'SW1A 1AA', country: 'GB' })).toBe(
    'SW1A 1AA  GB        ',
  );
});

test('names keep their punctuation', async () => {
  expect(columns((await records({ lastName: 'de la Peña, Jr.' }))[0], 23, 42)).toBe('de la Pena, Jr.     ');
});
