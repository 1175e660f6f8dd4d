// The books' sheets and their columns.
import type { AuditEntry } from '../../database/audit.js';
import type { VendorPlan, Whereabouts } from '../../payroll/account-checks.js';
import { PLAN_NAMES } from '../../payroll/plans.js';
import { inTodaysWords, whoOf } from '../../payroll/wording/placeholders.js';
import { addedUp, type YearBooks } from '../../reports/year-books.js';
import type { Cell, CellKind, Sheet } from './spreadsheets.js';
import { ABOUT_MONTH_ENDS, isRoutine, requestOf, yearNotes, yearVerdict } from './year-text.js';

type Field<Row> = [name: string, kind: CellKind, value: (row: Row) => Cell];

/** `employee_id` is `Employee ID`. */
const titleOf = (name: string): string =>
  name
    .replaceAll('_', ' ')
    .replace(/\bid(?=s?$)/, (word) => word.toUpperCase())
    .replace('sha256', 'SHA-256')
    .replace(/^./, (first) => first.toUpperCase());

function sheet<Row>(title: string, rows: Row[], fields: Field<NoInfer<Row>>[]): Sheet {
  return {
    title,
    file: `${title.toLowerCase().replaceAll(' ', '-')}.csv`,
    columns: fields.map(([name, kind]) => ({ name, title: titleOf(name), kind })),
    rowCount: rows.length,
    rowAt: (index) => fields.map(([, , value]) => value(rows[index]!)),
  };
}

const PLAN: Field<Pick<VendorPlan, 'vendor' | 'plan'>>[] = [
  ['vendor', 'text', (row) => row.vendor],
  ['plan', 'text', (row) => PLAN_NAMES[row.plan].toLowerCase()],
];

const MONEY: Field<Whereabouts>[] = [
  ['deducted', 'money', (row) => row.deductedCents],
  ['sent', 'money', (row) => row.sentCents],
  ['sent_by_us', 'money', (row) => row.sentByUsCents],
  ['sent_by_mainframe', 'money', (row) => row.sentByMainframeCents],
  ['settled', 'money', (row) => row.settledCents],
  ['pending', 'money', (row) => row.pendingCents],
  ['open', 'money', (row) => row.openCents],
];

const AUDIT: Field<AuditEntry>[] = [
  ['when', 'time', (entry) => entry.at],
  ['who', 'text', whoOf],
  ['request', 'text', requestOf],
  ['subject', 'text', (entry) => entry.subject],
  ['routine', 'text', (entry) => (isRoutine(entry) ? 'yes' : 'no')],
  ['accepted', 'text', (entry) => (entry.accepted ? 'yes' : entry.proposed ? 'proposed' : 'no')],
  ['reason', 'text', (entry) => entry.reason],
  ['outcome', 'text', (entry) => inTodaysWords(entry.outcome)],
];

function summary(books: YearBooks): Sheet {
  const { totals } = books;
  const sum = (name: 'accounts' | 'electionCents'): number => totals.reduce((all, row) => all + row[name], 0);
  return {
    ...sheet('Summary', totals, [
      ...PLAN,
      ['accounts', 'count', (row) => row.accounts],
      ['election', 'money', (row) => row.electionCents],
      ...MONEY,
    ]),
    totals: [
      'Total',
      null,
      sum('accounts'),
      sum('electionCents'),
      ...MONEY.map(([, , value]) => value(addedUp(totals))),
    ],
    notes: [yearVerdict(books).text, ...yearNotes(books)],
  };
}

/** A printed row must fit on a page, so a long list of IDs goes on in further rows, which have only the item's ID. */
const IDS_IN_A_ROW = 100;

function openItems({ openItems: items, itemEmployees }: YearBooks): Sheet {
  const rows = items.flatMap((item) => {
    const ids = itemEmployees[item.id]!;
    return Array.from({ length: Math.max(1, Math.ceil(ids.length / IDS_IN_A_ROW)) }, (_, at) => ({
      id: item.id,
      item: at === 0 ? item : undefined,
      ids: ids.slice(at * IDS_IN_A_ROW, (at + 1) * IDS_IN_A_ROW),
    }));
  });
  return sheet('Open items', rows, [
    ['id', 'text', ({ id }) => id],
    ['kind', 'text', ({ item }) => item?.kind ?? null],
    ['subject', 'text', ({ item }) => item?.subject ?? null],
    ['since', 'date', ({ item }) => item?.since ?? null],
    ['amount', 'money', ({ item }) => item?.cents ?? null],
    ['gross', 'money', ({ item }) => item?.grossCents ?? null],
    ['what', 'text', ({ item }) => item?.what ?? null],
    ['employees', 'count', ({ item }) => item?.employeeCount ?? null],
    ['employee_ids', 'text', ({ ids }) => ids.join(', ')],
  ]);
}

export function sheetsOf(books: YearBooks): Sheet[] {
  const { names } = books;
  const employee: Field<{ employeeId: string }>[] = [['employee_id', 'text', (row) => row.employeeId]];
  if (names) employee.push(['name', 'text', (row) => names.get(row.employeeId) ?? null]);
  return [
    summary(books),
    sheet('Accounts', books.accounts, [
      ...employee,
      ...PLAN,
      ['election', 'money', (row) => row.electionCents],
      ...MONEY,
      ['termination_date', 'date', (row) => row.terminationDate],
    ]),
    sheet('Months', books.months, [['month', 'text', (row) => row.month], ...PLAN, ...MONEY]),
    sheet('Files', books.files, [
      ['file', 'text', (file) => file.name],
      ['period', 'text', (file) => file.period],
      ['revision', 'count', (file) => file.revision],
      ['vendor', 'text', (file) => file.vendor],
      ['state', 'text', (file) => file.state],
      ['run_date', 'date', (file) => file.runDate],
      ['delivered', 'time', (file) => file.deliveredAt],
      ['employees', 'count', (file) => file.employees],
      ['records', 'count', (file) => file.records],
      ['health', 'money', (file) => file.centsByPlan.health],
      ['dependent_care', 'money', (file) => file.centsByPlan.dependentCare],
      ['health_taken_back', 'money', (file) => file.takenBackByPlan.health],
      ['dependent_care_taken_back', 'money', (file) => file.takenBackByPlan.dependentCare],
      ['bytes', 'count', (file) => file.bytes],
      ['sha256', 'text', (file) => file.sha256],
    ]),
    openItems(books),
    sheet('Account checks', books.accountChecks, [
      ...employee,
      ...PLAN,
      ['kind', 'text', (check) => check.kind],
      ['amount', 'money', (check) => check.cents],
      ['what', 'text', (check) => check.what],
    ]),
    sheet('Audit trail', books.audit, AUDIT),
    sheet('Pay cycles', books.payCycles, [
      ['check_date', 'date', (row) => row.checkDate],
      ['cycle', 'text', (row) => row.code],
      ['end_date', 'date', (row) => row.endDate],
      ...PLAN,
      ...MONEY,
      ['periods', 'text', (row) => row.periods.join(', ')],
    ]),
    {
      ...sheet('Month ends', books.monthEnds, [
        ['month', 'text', (row) => row.month],
        ...PLAN,
        ['opening', 'money', (row) => row.openingCents],
        ['deducted', 'money', (row) => row.deductedCents],
        ['sent', 'money', (row) => row.sentCents],
        ['closing', 'money', (row) => row.closingCents],
      ]),
      notes: [ABOUT_MONTH_ENDS],
    },
  ];
}
