// Money that is not where payroll says, and requests that are only half done.
import { isAbandoned, listUnfinished } from '../../database/unfinished.js';
import { selectCorrections } from '../../ledger/cycles/corrections.js';
import type { ListedItem } from '../../ledger/open-items/item.js';
import { addDays, campusDate, yearOf } from '../../payroll/dates.js';
import { SAMPLE_SIZE } from '../../payroll/messages.js';
import { correctionLine } from '../../payroll/requests/plan-words.js';
import type { Remedy } from '../../payroll/requests/remedies.js';
import { firstFew } from '../../payroll/wording/forecast-words.js';
import { itemDetails, itemLine, itemsSummary } from '../../payroll/wording/item-words.js';
import { netAndGross } from '../../payroll/wording/money.js';
import { onOrAfter } from '../../payroll/working-days.js';
import { earlierDifferences } from '../audit-facts.js';
import type { PeriodStatus } from '../overview.js';
import type { ConcernKind, FoundConcern } from './kind.js';

export const unfinishedRequest: ConcernKind = {
  async find({ view, now }) {
    const stuck = (await listUnfinished(view.tx)).filter(
      (decision) => decision.problem ?? isAbandoned(decision, now),
    );
    return stuck.map(({ request, subject, ask, plan, problem, decidedAt }): FoundConcern => ({
      subject,
      periods: [subject],
      since: campusDate(new Date(decidedAt)),
      cents: plan?.grossCents,
      sentence: `The ${request} of ${subject} was decided, and is not finished.`,
      lines: [problem ?? 'A worker finishes it by itself within a minute.'],
      remedies: problem
        ? [
            { when: 'Once that is put right, ask again', request, ask } as Remedy,
            {
              when: 'If the vendors will load its files after all',
              request: 'cancel',
              ask: { period: subject },
            },
          ]
        : [{ when: 'If none is running', errand: 'worker' }],
    }));
  },
};

export const lostCorrection: ConcernKind = {
  find: async ({ view }) =>
    (await selectCorrections(view.tx, `state = 'lost'`)).map((correction) => ({
      id: correction.id,
      subject: correction.subject,
      since: campusDate(new Date(correction.at)),
      cents: Math.abs(correction.cents ?? 0),
      sentence: `A recovery could not bring back correction ${correctionLine(correction)}. No run will send its money.`,
      remedies: [
        {
          when: 'Ask the vendor what it lacks, and make that correction again. Then',
          request: 'withdraw',
          ask: { correction: correction.id },
        },
      ],
    })),
};

/**
 * A kept statement's difference is an open item. Programs that were written for 1.3.0 look for it under this kind, so it
 * is listed here too, as following from the item. A difference that 1.3.0 found has no figures, and is only here.
 */
export const differingStatement: ConcernKind = {
  isSlow: true,
  async find({ view }) {
    const kept = (await view.items()).filter(({ item }) => item.kind === 'statement');
    const earlier = (await earlierDifferences(view.tx)).map(
      ({ vendor, at, line, planYears, grossCents, employees }): FoundConcern => ({
        subject: vendor,
        id: `${vendor}/${planYears.join()}`,
        since: campusDate(new Date(at)),
        cents: grossCents,
        sentence: line,
        lines: [`Employees: ${firstFew(employees, SAMPLE_SIZE).join(', ')}`],
        remedies: [
          {
            when: 'To see what is left of it, compare that statement or a later one',
            errand: 'compareStatement',
          },
        ],
        alert: { key: `statement/${vendor}/${line}` },
      }),
    );
    const all = [
      ...earlier,
      ...kept.map(({ item }): FoundConcern => ({
        subject: item.subject,
        id: `${item.subject}/${item.id}`,
        since: item.since,
        cents: item.grossCents,
        sentence: `${item.subject}: ${item.what}.`,
        causedBy: `open-item/${item.id}`,
        remedies: [
          { when: 'Once the vendor has put it right, compare a later statement', errand: 'compareStatement' },
        ],
        alert: null,
      })),
    ];
    // A vendor's first has the ID that it had in 1.3.0.
    return all.map((raised) =>
      raised === all.find(({ subject }) => subject === raised.subject)
        ? { ...raised, id: undefined }
        : raised,
    );
  },
};

/** The periods that carried the item's cycles; or, for a balance, those whose own comparison found it wrong. */
function periodsOf({ item, found }: ListedItem, periods: PeriodStatus[]): string[] {
  if (item.kind === 'undelivered')
    return periods
      .filter(({ files }) => files.some(({ name }) => name === item.subject))
      .map(({ period }) => period);
  if (item.kind !== 'balance')
    return [
      ...new Set(found.cycles.flatMap(({ bookings }) => bookings.flatMap(({ period }) => period ?? []))),
    ];
  const year = yearOf(found.cycles[0]?.checkDate ?? '');
  return periods
    .filter(({ tieOut }) => tieOut?.year === year && tieOut.differing > 0)
    .map(({ period }) => period);
}

/** Their alert goes once a week, from Monday 07:00. A late file has alerts of its own. */
export const openItem: ConcernKind = {
  isSlow: true,
  alertHeading: (items) => `${itemsSummary(items.map(({ item }) => item!))}.`,
  async find({ view, periods, now }) {
    const monday = onOrAfter(addDays(campusDate(new Date(now.getTime() - 7 * 3_600_000)), -6), 1);
    // A thousand hold-backs must not crowd out the one item of another kind.
    const rank = ({ item }: ListedItem): number => Number(item.kind === 'held-back');
    return (await view.items())
      .toSorted((a, b) => rank(a) - rank(b))
      .map((listed) => {
        const { item, remedies } = listed;
        return {
          id: item.id,
          subject: item.subject,
          periods: periodsOf(listed, periods),
          since: item.since,
          cents: item.grossCents,
          sentence: itemLine(item),
          asEffect: `item ${item.id} is open: ${item.subject}, ${netAndGross(item)}`,
          item,
          lines: itemDetails(item),
          remedies,
          alert: item.kind === 'undelivered' ? null : { key: `open-items/${monday}` },
        };
      });
  },
};
