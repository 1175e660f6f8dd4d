// The analyst's front page: what needs a person first, and the instructions last.
import type { FrontPage } from '../../activities/screens.js';
import { formOf, REQUEST_NAMES } from '../../payroll/requests/forms.js';
import { counted } from '../../payroll/wording/counted.js';
import { forecastOf } from '../../payroll/wording/forecast-words.js';
import { dollars } from '../../payroll/wording/money.js';
import { runIdOf, taskQueueOf } from '../interface.js';
import { escaped, section, verbatim } from './markdown.js';
import { ABOUT_PLACEHOLDERS, concernEntry, entry } from './ways.js';

export interface DeskView {
  page?: FrontPage;
  /** The latest attempt to read the page. */
  failure?: { at: string; cause: string };
  /** When the latest request was answered. */
  answeredAt?: string;
}

const heading = (text: string): string => `\n\n### ${text}`;
const list = (items: string[]): string =>
  items.length > 0 ? `\n\n${items.map((item) => `- ${item}`).join('\n')}` : '';
const part = (title: string, body: string): string => body && heading(title) + body;

function needsAPerson({ concerns, moreConcerns, itemsSummary }: FrontPage): string {
  const firstItem = concerns.find(({ kind }) => kind === 'open-item');
  const entries = concerns.map(
    (concern) => (concern === firstItem ? `\n\n${itemsSummary}` : '') + concernEntry(concern, 'this desk '),
  );
  const more =
    moreConcerns > 0 ? `\n\n${counted(moreConcerns, 'more item')} will be listed as these end.` : '';
  return entries.join('') + more || '\n\nNothing.';
}

/** A page that an earlier release read has neither `atRisk` nor `corrections`. */
type PageOfAnyRelease = Pick<FrontPage, 'forecast'> & Partial<FrontPage>;

function comingRuns({ forecast, atRisk = [], corrections = [] }: PageOfAnyRelease): string {
  const runs = forecast.map((run) => {
    const { heading: title, lines } = forecastOf(run);
    return entry(title, atRisk.includes(run.period) ? [] : lines.map(escaped));
  });
  return runs.join('') + section('Pending corrections', corrections.map(escaped));
}

function periodItem({ period, verdict, revision, files }: FrontPage['lastPeriods'][number]): string {
  const each = files.map(({ name, cents }) => `${name} ${dollars(cents)}`);
  return escaped(
    `${period}: ${verdict.text}${revision ? ` Revision ${revision} has ${each.join(' and ')}` : ''}`,
  );
}

const frontPage = (page: FrontPage): string =>
  [
    part('Needs a person', needsAPerson(page)),
    part('Coming runs', comingRuns(page)),
    part('Last periods', list(page.lastPeriods.toReversed().map(periodItem))),
  ].join('');

const instructions = (campus = '<campus>'): string[] => [
  'Choose More Actions, then Send a Signal. Words in capitals stand for your own values',
  ABOUT_PLACEHOLDERS,
  `Add ${verbatim('"dryRun":true')} to any input to see what it would do, and change nothing. The answer has the input that does exactly that`,
  ...REQUEST_NAMES.map(formOf)
    .filter(({ runSignal, bringsFile }) => !runSignal && !bringsFile)
    .map(
      ({ signal, purpose, example }) =>
        `To ${purpose}, send the signal ${verbatim(signal)} with ${verbatim(example)}`,
    ),
  `To start a run, choose Start Workflow on the Workflows page, with the task queue ${verbatim(taskQueueOf(campus))} and the ID ${verbatim(runIdOf(taskQueueOf(campus), 'PERIOD'))}`,
  `This page follows a load, a run or a request within seconds, the Schedule within a minute, and anything else within 15. To bring it up to date now, send the signal ${verbatim('refresh')}`,
];

export function deskDetails({ page: read, failure, answeredAt }: DeskView, answers: string[]): string {
  // A history of an earlier release has a page with no list of concerns.
  const page = read && 'concerns' in read ? read : undefined;
  return [
    page ? `**Campus ${escaped(page.campus)}, as of ${page.at} Pacific**` : '**Operations desk**',
    page?.headline ? `\n\n**${escaped(`${page.headline.period}: ${page.headline.verdict.text}`)}**` : '',
    failure
      ? `\n\n**This page could not be brought up to date at ${failure.at}.** ${escaped(failure.cause)}`
      : '',
    !page && !failure
      ? '\n\nWhat needs a person has not been read yet. Load this page again in a moment.'
      : '',
    answeredAt ? section('Latest answer', answers.slice(0, 1)) : '',
    page ? frontPage(page) : '',
    part('Requests, newest first', list(answers.slice(answeredAt ? 1 : 0))),
    part('How to ask', list(instructions(page?.campus))),
  ].join('');
}
