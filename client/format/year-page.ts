// The books as one printable page.
import { campusDate } from '../../payroll/dates.js';
import { PLAN_NAMES, PLANS } from '../../payroll/plans.js';
import { counted } from '../../payroll/wording/counted.js';
import { dollars } from '../../payroll/wording/money.js';
import type { YearBooks } from '../../reports/year-books.js';
import { progressChart, stackedChart } from './chart.js';
import { html, htmlPage, htmlTable, type Markup } from './markup.js';
import {
  ABOUT_MONTH_ENDS,
  andMore,
  byMonth,
  checkLine,
  itemWithIds,
  monthEndRows,
  monthRows,
  PARTS,
  planName,
  planRows,
  requestRows,
  yearNotes,
  yearVerdict,
} from './year-text.js';

const STYLE = `
  .totalled tbody tr:last-child { font-weight: 600 } .amounts td, .audit td:first-child { white-space: nowrap }
  .audit td:nth-child(4) { min-width: 10em } .files, .audit { font-size: .9em } .files :is(th, td):nth-child(n+4) { text-align: right } section { break-inside: avoid }
  .sentByUsCents, .part { fill: #14508c; background: #14508c } .sentByMainframeCents { fill: #8a939e; background: #8a939e }
  .settledCents { fill: #2f8f6b; background: #2f8f6b } .pendingCents { fill: #e8a33d; background: #e8a33d }
  .openCents { fill: #b3261e; background: #b3261e } .whole { fill: #cfdcea; background: #cfdcea }
  @media print { body { font-size: 10pt } }`;

const MOST_LISTED = 100;

function list<T>(all: T[], line: (one: T) => string): Markup {
  if (all.length === 0) return html`<p>None.</p>`;
  const lines = [...all.slice(0, MOST_LISTED).map(line), ...andMore(all.length, MOST_LISTED)];
  return html`<ul>
    ${lines.map((text) => html`<li>${text}</li>`)}
  </ul>`;
}

function monthChart(books: YearBooks): Markup {
  const months = new Map(byMonth(books));
  const ofYear = Array.from({ length: 12 }, (_, at) => `${books.year}-${String(at + 1).padStart(2, '0')}`);
  const labels = [...new Set([...ofYear, ...months.keys()])].toSorted();
  const series = PARTS.map(([kind, title]) => ({
    kind,
    title,
    cents: labels.map((month) => months.get(month)?.[kind] ?? 0),
  }));
  return stackedChart(
    'Dollars deducted, by month of the check',
    labels,
    series.filter(({ cents }) => cents.some(Boolean)),
  );
}

const fileRows = ({ files }: YearBooks): string[][] => [
  ['File', 'State', 'SHA-256 begins', 'Employees', ...PLANS.map((plan) => PLAN_NAMES[plan])],
  ...files.map(({ name, revision, state, deliveredAt, sha256, employees, centsByPlan }) => [
    revision > 1 ? `${name}, revision ${revision}` : name,
    deliveredAt ? `${state} ${campusDate(new Date(deliveredAt))}` : state,
    sha256.slice(0, 12),
    employees.toLocaleString('en-US'),
    ...PLANS.map((plan) => dollars(centsByPlan[plan])),
  ]),
];

export function yearPage(books: YearBooks): string {
  const { inOrder, text } = yearVerdict(books);
  const requests = requestRows(books);
  const elections = books.totals.map((total) => ({
    label: planName(total),
    note: counted(total.accounts, 'account'),
    partCents: total.deductedCents,
    wholeCents: total.electionCents,
  }));
  return htmlPage(
    `FSA books, plan year ${books.year}`,
    STYLE,
    html`<p class="verdict ${inOrder ? '' : 'warning'}">${text}</p>
      ${yearNotes(books).map((note) => html`<p><small>${note}</small></p>`)}
      ${htmlTable('amounts totalled', planRows(books))}
      <section>
        <h2>Contributions against elections</h2>
        ${progressChart(['Deducted', 'Elected'], elections)}
      </section>
      <h2>Months</h2>
      ${monthChart(books)} ${htmlTable('amounts totalled', monthRows(books))}
      <section>
        <h2>Month ends</h2>
        <p><small>${ABOUT_MONTH_ENDS}</small></p>
        ${htmlTable('amounts', monthEndRows(books))}
      </section>
      <h2>Items</h2>
      ${list(books.openItems, itemWithIds)}
      <h2>Warnings about accounts</h2>
      ${list(books.accountChecks, (check) => `${check.employeeId} ${checkLine(check)}`)}
      <h2>Operators' requests, apart from ordinary loads and runs</h2>
      ${requests.length > 1 ? htmlTable('audit', requests) : html`<p>None.</p>`}
      <h2>Files</h2>
      ${books.files.length > 0 ? htmlTable('files', fileRows(books)) : html`<p>None.</p>`}`,
  );
}
