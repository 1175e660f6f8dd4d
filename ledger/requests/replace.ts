// Taking back files that UCOP has discarded, so that new ones stand in their place.
import type { Program } from '../../interface/types.js';
import { cycleName } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import { gtnsOf, VENDOR_PROGRAMS, VENDORS } from '../../payroll/plans.js';
import type { RequestEvent } from '../../payroll/recovery/journal-events.js';
import { cycleAsked } from '../../payroll/requests/forms.js';
import { refusal } from '../../payroll/requests/remedies.js';
import type { Queryable } from '../../database/connection.js';
import { assertNoneInFlight, withdraw } from '../../database/outbox/file-moves.js';
import { allOf, totalsOf } from '../amounts/entries.js';
import { carriedBy, cycleAmong, type Cycle } from '../cycles/stored-cycles.js';
import { amountsShown } from '../cycles/transitions.js';
import { owedNow } from '../sealing/draft.js';
import {
  liveRevision,
  replacementOf,
  requireRevision,
  type ReplacementTerms,
  type Snapshot,
} from '../sealing/revisions.js';
import { filesOf, type VendorFile } from '../sealing/vendor-files.js';
import type { Applier, Entry } from './entry.js';
import { cautionsOnFiles, noteOnSettled } from './made-good.js';

function periodThatCarried(cycle: Cycle, named: string | undefined): string {
  const periods = cycle.bookings.flatMap(({ period }) =>
    period !== null && (named ?? period) === period ? [period] : [],
  );
  const [only, another] = periods;
  if (only === undefined)
    throw new InputError(
      `No file${named ? ` of ${named}` : ''} carried ${cycleName(cycle)}, so there is nothing to replace.`,
    );
  if (another !== undefined) {
    throw new InputError(
      `${cycleName(cycle)} was carried by ${periods.join(' and ')}. Say which UCOP discarded, as in "period": "${only}".`,
    );
  }
  return only;
}

export async function requireCurrentRevision(
  db: Queryable,
  period: string,
  revision: number,
): Promise<Snapshot> {
  const live = await requireRevision(db, period);
  if (live.revision !== revision)
    throw new InputError(
      `${period} is at revision ${live.revision}, not ${revision}. This request is a repeat or out of date.`,
    );
  return live;
}

const filesAmong = (files: VendorFile[], only?: Program): VendorFile[] =>
  files.filter(({ program }) => program === (only ?? program));

/** The period's next run builds the replacement. Files that are not delivered yet are withdrawn at once. */
export async function openReplacement(
  tx: Queryable,
  live: Snapshot,
  terms: ReplacementTerms,
): Promise<RequestEvent> {
  const { period, revision } = live;
  const { runDate, only, addCycles, year } = terms;
  await withdraw(tx, filesAmong(await filesOf(tx, live.id), only));
  await tx.query(
    'insert into fsa.replacement (period, replaces, run_date, only_program, add_cycles, year) values ($1, $2, $3, $4, $5, $6)',
    [period, revision, runDate, only, addCycles ?? false, year],
  );
  return { kind: 'replace', period, revision, runDate, only, addCycles, year };
}

export const replacing = {
  action: 'replace',

  async survey(books, ask) {
    const { tx, rule, cycles } = books;
    const period = ask.cycleCode
      ? periodThatCarried(cycleAmong(cycles, cycleAsked(ask)), ask.period)
      : ask.period!;
    const live = await requireCurrentRevision(tx, period, ask.replaceRevision);
    const { revision } = live;
    if (await replacementOf(tx, live))
      throw refusal(
        `Revision ${revision} of ${period} is already being replaced.`,
        { when: 'To follow it', run: { period } },
        { when: 'If the vendors will load its files after all', request: 'cancel', ask: { period } },
      );
    const only = ask.only && VENDOR_PROGRAMS[ask.only];
    const terms = { runDate: ask.runDate, only, addCycles: ask.addCycles || undefined, year: ask.year };
    const all = await filesOf(tx, live.id);
    const files = filesAmong(all, only);
    if (files.length === 0)
      throw new InputError(
        `${period} has no file for ${VENDORS[only!].name}, so there is nothing to replace.`,
      );
    assertNoneInFlight(files);

    const owed = await owedNow(tx, period, rule, { holdBack: [] }, { ...terms, live });
    const { year } = owed.plan.spec;
    const replaces = [
      `in place of ${files.map(({ name }) => name).join(' and ')}`,
      year === live.spec.year ? '.' : `, for plan year ${year} in place of ${live.spec.year}.`,
      ...all.filter((file) => !files.includes(file)).map(({ name }) => ` ${name} stays as it is.`),
    ].join('');
    const settled = await noteOnSettled(books, period, files);
    const gtns = files.flatMap(({ program }) => gtnsOf(program));
    return {
      subject: period,
      summary: `${period} would be rebuilt as revision ${revision + 1}, ${replaces}${settled}`,
      amounts: owed.taken.map(({ cycle, owed: entries }) => ({ year, cycle, entries })),
      cycles: owed.plan.cycles,
      files,
      terms: [terms, settled],
      cautions: await cautionsOnFiles(tx, live, files),
      live,
      year,
      gtns,
      before: await totalsOf(tx, allOf(carriedBy(cycles, period, gtns).map(({ entries }) => entries))),
      async apply({ isBound }: Applier) {
        await amountsShown(tx, owed.plan.cycles, rule, isBound);
        return {
          event: await openReplacement(tx, live, terms),
          outcome: `${period} is being rebuilt as revision ${revision + 1}, ${replaces}`,
          wakes: period,
        };
      },
    };
  },

  restore: {
    // If the revision was itself discarded and is not booked again, nothing is left to do.
    async replace(tx, event) {
      const live = await liveRevision(tx, event.period);
      if (live?.revision === event.revision && !(await replacementOf(tx, live)))
        await openReplacement(tx, live, event);
      return true;
    },
  },
} satisfies Entry<'replace', 'replace'>;
