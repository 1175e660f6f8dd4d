// One verdict for a period, worst first. Every screen opens with it.
import type { Cents, Concern, FileReport, Message, PeriodReport, Verdict } from '../interface/types.js';
import { findingsIn, warningLines } from './messages.js';
import { counted } from './wording/counted.js';
import { dollars } from './wording/money.js';

export interface PeriodFacts {
  period: string;
  revision: number | null;
  standing: 'not run' | 'building' | 'stopped' | 'held' | 'live' | 'being replaced' | 'replaced' | 'void';
  /** For a run that is held, these are its draft's files. */
  files: Pick<FileReport, 'name' | 'state' | 'totals' | 'needsOperator'>[];
  /** The run's and its files'. */
  messages: Message[];
  heldBack: number;
  /** What corrections of its cycles have still to send, if there are any. */
  toSend?: Cents;
}

export const moneyIn = (files: Pick<FileReport, 'totals'>[]): Cents =>
  files.reduce(
    (sum, { totals }) => sum + totals.health.activityCents + totals.dependentCare.activityCents,
    0,
  );

type Bearing = Pick<Concern, 'kind' | 'periods' | 'cents' | 'sentence'>;

export function verdictOf(
  { period, revision, standing, files, messages, heldBack, toSend }: PeriodFacts,
  all: Bearing[],
): Verdict {
  const own = all.filter(({ periods }) => periods.includes(period));
  const worst = (kind: string): Bearing | undefined => own.find((concern) => concern.kind === kind);
  const money = moneyIn(files);
  const bad = (text: string, cents = money): Verdict => ({ level: 'bad', text, cents });
  const open = (text: string, cents = money): Verdict => ({
    level: own.length > 0 ? 'bad' : 'open',
    text,
    cents,
  });

  if (all.some(({ kind }) => kind === 'wrong-database'))
    return bad(
      "Not to be trusted: this database may lack what has been sent, so its figures are not the vendors'.",
    );
  if (standing === 'void')
    return open(
      `Void: revision ${revision} of ${period} was taken back, and its money${money === 0 ? '' : `, ${dollars(money)},`} does not count as sent.`,
    );
  if (standing === 'replaced')
    return open(`Replaced: a later revision of ${period} stands in place of revision ${revision}.`, 0);
  const unfinished = worst('unfinished');
  if (unfinished) return bad(`Not finished: ${unfinished.sentence}`, unfinished.cents);
  if (standing === 'held' || standing === 'stopped') {
    const cents = worst(standing)?.cents ?? money;
    return bad(`Held, with nothing marked or sent: ${dollars(cents)} waits.`, cents);
  }
  if (standing === 'being replaced')
    return open(
      `Being replaced: revision ${revision! + 1} of ${period} was asked for, and is not sealed yet.`,
    );
  if (standing === 'not run') return open('Not run: no file has been built.');
  if (standing === 'building') return open('Under way: its files are being built.');

  const undelivered = files.filter(({ state }) => state !== 'delivered');
  if (undelivered.length > 0) {
    const cents = moneyIn(undelivered);
    const text = `Not delivered: ${undelivered.map(({ name, state }) => `${name} is ${state}`).join(', and ')}. ${dollars(cents)} is not known to have reached UCOP.`;
    return undelivered.some(({ needsOperator }) => needsOperator) ? bad(text, cents) : open(text, cents);
  }

  const reached = `${files.length === 1 ? 'its file' : 'both files'} reached the drop`;
  const notes = Object.entries({
    'approved hold': findingsIn(messages).length,
    'held-back employee': heldBack,
    warning: warningLines(messages).length,
  }).flatMap(([noun, count]) => (count > 0 ? counted(count, noun) : []));
  const withNotes = `with ${notes.join(' and ') || 'no warnings'}`;
  const items = own.filter(({ kind }) => kind === 'open-item');
  const cents = items.reduce((sum, item) => sum + item.cents, 0);
  if (items.length > 0)
    return bad(
      `Not balanced: ${dollars(cents)} is not where payroll says, in ${counted(items.length, 'item')}, although ${reached}, ${withNotes}.`,
      cents,
    );
  if (own[0]) return bad(`Needs a person: ${own[0].sentence}`, 0);
  if (toSend !== undefined)
    return open(
      `Delivered, and corrected since: ${dollars(toSend)} is still to send, with a later run.`,
      toSend,
    );
  return { level: 'good', text: `Delivered: ${reached}, ${withNotes}.`, cents: 0 };
}

export const factsOf = (report: PeriodReport, standing: PeriodFacts['standing']): PeriodFacts => ({
  ...report,
  standing,
  messages: [...report.messages, ...report.files.flatMap((file) => file.messages)],
  heldBack: report.heldBack.length,
});

/** The worst, and among equals the latest. */
export const headlineAmong = <P extends { verdict: Verdict }>(periods: P[]): P | undefined =>
  periods.findLast(({ verdict }) => verdict.level === 'bad') ?? periods.at(-1);
