import type { Advice, Message, PlanTotals } from '../../interface/types.js';
import { employeeList, kindOfMessage, messageHeading } from '../../payroll/messages.js';
import { PLAN_NAMES, PLANS } from '../../payroll/plans.js';
import { conditionOf } from '../../payroll/requests/remedies.js';
import { dollars } from '../../payroll/wording/money.js';

const isNumber = (cell: string): boolean => /^[-+]?(0|[1-9][\d,]*)(\.\d\d)?$/.test(cell);

/** Lines with aligned columns. A column of numbers is aligned right. */
export function table(header: string[], rows: string[][]): string[] {
  const columns = header.map((title, at) => ({
    width: rows.reduce((widest, row) => Math.max(widest, row[at]?.length ?? 0), title.length),
    numeric: rows.some((row) => row[at]) && rows.every((row) => !row[at] || isNumber(row[at])),
  }));
  const line = (row: string[]): string =>
    columns
      .map(({ width, numeric }, at) =>
        numeric ? (row[at] ?? '').padStart(width) : (row[at] ?? '').padEnd(width),
      )
      .join('  ')
      .trimEnd();
  return rows.length > 0 ? [header, ...rows].map(line) : [];
}

export const indented = (lines: string[]): string[] => lines.map((line) => (line ? `  ${line}` : line));

/** A heading over indented lines, or nothing if there are none. */
export const block = (heading: string, lines: string[]): string[] =>
  lines.length > 0 ? [heading, ...indented(lines)] : [];

/** Joins the paragraphs that are not empty. Control characters in stored text never reach the terminal. */
export function paragraphs(...all: string[][]): string {
  return all
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')
    .replace(/[^\P{Cc}\n]/gu, ' ');
}

export function totalsTable(totals: PlanTotals): string[] {
  return table(
    ['Plan', 'Deducted', 'Annual elections'],
    PLANS.map((plan) => [
      PLAN_NAMES[plan],
      dollars(totals[plan].activityCents),
      dollars(totals[plan].annualCents),
    ]),
  );
}

export function messageLines(messages: Message[]): string[] {
  return messages.flatMap((m) => [
    `${kindOfMessage(m).padEnd(7)} ${messageHeading(m)}`,
    ...(m.employeeCount > 0 ? [`        Employees: ${employeeList(m)}`] : []),
  ]);
}

export const adviceLines = (steps: Pick<Advice, 'when' | 'command'>[]): string[] =>
  block(
    'What to do next',
    steps.flatMap((way) => [`${conditionOf(way)}:`, `  ${way.command}`]),
  );

/** Breaks a sentence at its blanks, and indents the lines after the first. */
export function wrapped(text: string, width = 78): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width)
      lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(last === undefined ? word : `  ${word}`);
  }
  return lines;
}

/** Wraps each line that is wider than a terminal's 80 columns. A command stays whole, so that it can be pasted. */
export const fitted = (text: string): string =>
  text.replace(/^( *)(.*)$/gm, (line, indent: string, words: string) =>
    line.length <= 80 || words.startsWith('fsa ')
      ? line
      : wrapped(words, 80 - indent.length)
          .map((part) => indent + part)
          .join('\n'),
  );
