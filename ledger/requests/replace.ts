// Taking back files that UCOP has discarded, so that new ones stand in their place.
import type { Queryable } from '../../database/connection.js';
import { assertNoneInFlight, withdraw } from '../../database/outbox/file-moves.js';
import type { Program } from '../../interface/types.js';
import { cycleName, sameCycle } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import { GTNS, gtnsOf, VENDOR_PROGRAMS, VENDORS } from '../../payroll/plans.js';
import type { JournaledCorrection, RequestEvent } from '../../payroll/recovery/journal-events.js';
import { cycleAsked } from '../../payroll/requests/forms.js';
import { refusal } from '../../payroll/requests/remedies.js';
import { allOf, entriesOf, exceptGtns, totalsOf } from '../amounts/entries.js';
import { bookingsIn } from '../amounts/owed.js';
import { withPayrollSsn } from '../amounts/ssns.js';
import { closeCorrections, notShownYet, restoreCorrection } from '../cycles/corrections.js';
import { carriedBy, cycleAmong, listCycles, type Cycle } from '../cycles/stored-cycles.js';
import { differencesIn, including } from '../open-items/owed-items.js';
import { owedNow } from '../sealing/draft.js';
import {
  liveRevision,
  replacementOf,
  requireRevision,
  type ReplacementTerms,
  type Snapshot,
} from '../sealing/revisions.js';
import { filesOf, type VendorFile } from '../sealing/vendor-files.js';
import { cautionOfHeld } from '../statements/held-by-vendors.js';
import type { Entry, Leaves } from './entry.js';
import { noteOnSettled } from './settled-since.js';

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
async function openReplacement(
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

/** The same in a recovery, with the correction that goes with it. */
export async function restoreReplacement(
  tx: Queryable,
  live: Snapshot,
  terms: ReplacementTerms,
  journaled?: JournaledCorrection,
): Promise<RequestEvent> {
  const own = (await listCycles(tx)).filter(
    (cycle) =>
      bookingsIn(cycle, live.period).length > 0 || journaled?.cycles.some((key) => sameCycle(key, cycle)),
  );
  await restoreCorrection(
    tx,
    journaled,
    { kind: 'replace', subject: live.period },
    own.map((cycle) => ({ cycle })),
  );
  return openReplacement(tx, live, terms);
}

/** The revision is no longer to be replaced. */
export async function dropReplacement(tx: Queryable, { period, revision }: Snapshot): Promise<void> {
  await tx.query('delete from fsa.replacement where (period, replaces) = ($1, $2)', [period, revision]);
  await closeCorrections(tx, 'withdrawn', `(kind, subject) = ('replace', $1)`, [period]);
}

export const replacing = {
  action: 'replace',

  async survey(view, ask) {
    const { tx, rule, cycles } = view;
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
    const settled = await noteOnSettled(view, period, files);
    const gtns = files.flatMap(({ program }) => gtnsOf(program));
    const { openItems, words } = including(await differencesIn(view, owed.plan.cycles, gtns));
    const otherGtns = GTNS.filter((gtn) => !gtns.includes(gtn));
    const changes = owed.plan.cycles.map((cycle) => ({
      year,
      cycle,
      entries: withPayrollSsn(
        cycle.present ? exceptGtns(notShownYet(cycle, rule), otherGtns) : entriesOf([]),
      ),
    }));
    return {
      subject: period,
      summary: `${period} would be rebuilt as revision ${revision + 1}, ${replaces}${words}${settled}`,
      openItems,
      amounts: owed.taken.map(({ cycle, owed: entries }) => ({ year, cycle, entries })),
      cycles: owed.plan.cycles,
      files,
      terms: [terms, settled],
      cautions: await cautionOfHeld(tx, await view.statements(), carriedBy(cycles, period, gtns)),
      live,
      year,
      gtns,
      before: await totalsOf(tx, allOf(carriedBy(cycles, period, gtns).map(({ entries }) => entries))),
      leaves: (isBound: boolean): Leaves => ({ kind: 'replace', amounts: changes, isBound }),
      async apply() {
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
        await restoreReplacement(tx, live, event, event.correction);
      return true;
    },
  },
} satisfies Entry<'replace', 'replace'>;
