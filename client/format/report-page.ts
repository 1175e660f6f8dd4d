// The control report as one printable page that loads nothing and runs no script.
import type { Concern, FileReport, GtnAmounts, Message } from '../../interface/types.js';
import { employeeList, messageHeading } from '../../payroll/messages.js';
import { PLAN_NAMES, PLANS, VENDORS } from '../../payroll/plans.js';
import { conditionOf } from '../../payroll/requests/remedies.js';
import { tieOutLines } from '../../payroll/review/balance-rules.js';
import { dollars } from '../../payroll/wording/money.js';
import { deductionChart } from './chart.js';
import {
  AUDIT_COLUMNS,
  auditRows,
  comparisonRows,
  concernsOf,
  hasNobody,
  type FullReport,
} from './comparison.js';
import {
  approvalLines,
  CYCLE_COLUMNS,
  cycleRows,
  fileState,
  nobodyLine,
  programTitle,
  reportFacts,
} from './controls.js';
import { html, htmlPage, htmlTable, Markup } from './markup.js';

const STYLE = `
  .nobody { margin-top: 1.6em } .undelivered { color: #9a3b00 }
  .verdict.open, .verdict.bad { border: 2px dashed #1b1f24; padding: .5em .7em }
  .verdict.bad { border: 3px solid #a11212; border-left-width: 14px; color: #a11212; font-weight: 700 }
  .concern { break-inside: avoid; margin: .6em 0 } .concern ul { margin: .2em 0 } code { font-size: .92em }
  .health { fill: #14508c; background: #14508c } .dependentCare { fill: #e8a33d; background: #e8a33d }`;

function messageList(messages: Message[]): Markup {
  const item = (m: Message): Markup =>
    html`<li>
      <b class="${m.severity}">${m.severity}</b> ${messageHeading(m)}
      ${m.employeeCount > 0 ? html`<small>Employees: ${employeeList(m)}</small>` : ''}
    </li>`;
  return messages.length > 0
    ? html`<ul>
        ${messages.map(item)}
      </ul>`
    : html`<p>No messages.</p>`;
}

/** The chart has only our files, so the year's other money is named beside it. */
function withoutFileLines({ year, withoutFile }: FullReport, { program }: FileReport): string[] {
  const { gtn } = VENDORS[program];
  const line = (what: string, amounts: GtnAmounts): string[] =>
    PLANS.some((plan) => amounts[gtn[plan]] !== 0)
      ? [
          `Not in the chart: ${what}. ${PLANS.map((plan) => `${PLAN_NAMES[plan]} ${dollars(amounts[gtn[plan]])}`).join('; ')}.`,
        ]
      : [];
  return [
    ...line(`what the mainframe sent for ${year}, as far as its cycles were loaded`, withoutFile.mainframe),
    ...line(`what was settled for ${year} with no file`, withoutFile.settled),
  ];
}

function programSection(report: FullReport, file: FileReport): Markup {
  if (hasNobody(report, file))
    return html`<p class="nobody">${nobodyLine(file)} ${file.problem ?? ''}</p>
      ${file.messages.length > 0 ? messageList(file.messages) : ''}`;
  return html`<h2>${programTitle(file.program)}</h2>
    <p class="${file.state === 'delivered' ? '' : 'undelivered'}">
      <b>${file.name}</b>, ${fileState(file)}. ${file.problem ?? ''}
    </p>
    <small>${file.bytes.toLocaleString('en-US')} bytes, SHA-256 ${file.sha256}</small>
    ${htmlTable('amounts', comparisonRows(report, file))} ${deductionChart(report.yearToDate, file.program)}
    ${withoutFileLines(report, file).map((line) => html`<p><small>${line}</small></p>`)}
    ${messageList(file.messages)}`;
}

function concernSections(report: FullReport): Markup {
  const { own, others } = concernsOf(report);
  const inFull = ({ sentence, lines, remedies }: Concern): Markup =>
    html`<div class="concern">
      <b>${sentence}</b>
      <ul>
        ${lines.map((line) => html`<li>${line}</li>`)}${remedies.map((way) => html`<li>${conditionOf(way)}: <code>${way.command}</code></li>`)}
      </ul>
    </div>`;
  return html`${
    own.length > 0
      ? html`<h2>Needs a person</h2>
          ${own.map(inFull)}`
      : ''
  }
  ${others.length > 0 ? html`<p><small>Elsewhere on the campus: ${others.map(({ sentence }) => sentence).join(' ')}</small></p>` : ''}`;
}

export function reportPage(report: FullReport): string {
  const title = `FSA control report, ${report.period}`;
  const { verdict } = report;
  const cycles = cycleRows(report.cyclesTaken, report.cyclesLeft);
  const body = html`
    <p class="verdict ${verdict.level}">${verdict.text}</p>
    <p>${reportFacts(report)}. Times are Pacific.</p>
    ${tieOutLines(report).map((line) => html`<p>${line}</p>`)} ${concernSections(report)}
    <h2>Pay cycles</h2>
    ${cycles.length > 0 ? htmlTable('cycles', [CYCLE_COLUMNS, ...cycles]) : ''}
    ${messageList(report.messages)} ${approvalLines(report).map((line) => html`<p>${line}</p>`)}
    ${report.files.map((file) => programSection(report, file))}
    ${
      report.audit.length > 0
        ? html`<h2>Operators' requests</h2>
            ${htmlTable('audit', [AUDIT_COLUMNS, ...auditRows(report.audit)])}`
        : ''
    }
  `;
  return htmlPage(title, STYLE, body);
}
