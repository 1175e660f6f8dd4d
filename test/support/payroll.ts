// Invented payroll, as little of it as a test needs.
import { TABLES } from '../../exports/tables/tables.js';
import { writeVendorFile } from '../../payroll/vendor-file.js';
import { linesOf } from './files.js';

export const RULES = { framing: { lineEnding: 'lf', encoding: 'ascii' }, recordTypes: 'except-65' };

/** `rows` are CSV lines without the header, by table. */
export function csvFiles(rows) {
  const header = (name) =>
    TABLES.find((table) => table.name === name)
      .columns.map((column) => column.name)
      .join(',');
  return Object.fromEntries(
    Object.entries(rows).map(([name, lines]) => [`${name}.csv`, [header(name), ...lines, ''].join('\n')]),
  );
}

export const idOf = (n) => String(n).padStart(9, '0');
export const ssnOf = (n) => String(900_000_000 + n);

/** Employees with complete records who have elected both health plans. */
export function people(numbers) {
  const each = (cells) => numbers.map((n) => `${idOf(n)},${cells(n)}`);
  return {
    pppccr: ['01'],
    ppphme: ['000100,'],
    pppper: each(() => 'Ada,,Plain,1960-02-11,2001-03-01,F,000100'),
    ppppay: each((n) => `${ssnOf(n)},1 Example Way,,Berkeley,CA,94704,`),
    pppben: each(() => ',,KN,D1,VI,TX,C'),
    pppdbl: [...each(() => '226,U,1200.00'), ...each(() => '338,U,1200.00')],
    pppbrs: [...each(() => '226,2008-12-01'), ...each(() => '338,2008-12-01')],
  };
}

/** `deductions` are [employee, GTN, amount, record type, source, transaction type]. */
export function cycle(code, endDate, checkDate, deductions) {
  return {
    ppppir: [`${endDate},${code},${checkDate},`],
    pppdrc: deductions.map(([n, gtn, amount, type = '70', source = '', transaction = '']) =>
      [endDate, code, idOf(n), type, gtn, amount, source, transaction].join(','),
    ),
  };
}

export const NO_ACCOUNT = {
  elected: false,
  annual: 0,
  effectiveDate: '',
  terminationDate: '',
  active: false,
  amount: 0,
};
export const ELECTED = { ...NO_ACCOUNT, elected: true, annual: 120_000, effectiveDate: '2008-12-01' };

export function participant({ health = ELECTED, dependentCare = NO_ACCOUNT, ...changes } = {}) {
  return {
    employeeId: '000000001',
    hasPersonalRow: true,
    hasPayRow: true,
    ssn: '900000001',
    ssnIsShared: false,
    firstName: 'Ada',
    middleName: '',
    lastName: 'Plain',
    birthDate: '1960-02-11',
    hireDate: '2001-03-01',
    sex: 'F',
    addressLine1: '1 Example Way',
    addressLine2: '',
    city: 'Berkeley',
    state: 'CA',
    zip: '94704',
    livesAbroad: false,
    country: '',
    foreignPostalCode: '',
    departmentKnown: true,
    departmentLocation: '',
    paySchedule: 'MO',
    medicalPlan: '',
    dentalPlan: '',
    visionPlan: '',
    bargainingUnit: 'TX',
    representation: 'C',
    accounts: { health, dependentCare },
    ...changes,
  };
}

/** Runs one program's rules, with no database. */
export async function write(program, participants, spec = {}) {
  const chunks = [];
  const whole = {
    from: '2009-01-01',
    to: '2009-01-15',
    year: 2009,
    runDate: '2009-01-16',
    location: '01',
    framing: RULES.framing,
    ...spec,
  };
  const controls = await writeVendorFile(program, whole, [participants], {
    write: async (bytes) => void chunks.push(Buffer.from(bytes)),
    note() {},
  });
  const bytes = Buffer.concat(chunks);
  return { ...controls, bytes, lines: linesOf(bytes), codes: controls.messages.map(({ code }) => code) };
}
