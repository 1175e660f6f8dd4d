// Money in a sealed file that the vendor should have by now, or that the vendor has rejected.
import type { IsoDate, Program } from '../../interface/types.js';
import { parsePeriod } from '../../payroll/periods.js';
import { gtnsOf } from '../../payroll/plans.js';
import { listUnfinished } from '../../database/unfinished.js';
import { entriesOf, onlyGtns } from '../amounts/entries.js';
import { bookingsIn } from '../amounts/owed.js';
import { liveFiles } from '../sealing/vendor-files.js';
import type { LedgerView, FoundItem } from './item.js';

export async function undeliveredItems({ tx, cycles }: LedgerView, today: IsoDate): Promise<FoundItem[]> {
  const replacements = await tx.query<{ period: string; replaces: number; only: Program | null }>(
    'select period, replaces, only_program as only from fsa.replacement',
  );
  const voids = (await listUnfinished(tx)).filter(({ request, claims }) => claims && request === 'void');
  return (await liveFiles(tx)).flatMap(({ name, period, revision, program, state }): FoundItem[] => {
    const { dueDate } = parsePeriod(period);
    const discarded = replacements.some(
      (open) => open.period === period && open.replaces === revision && program === (open.only ?? program),
    );
    const isLate = today > dueDate;
    const isVoiding = voids.some(({ subject }) => subject === period);
    if (!discarded && !isVoiding && (state === 'delivered' || !isLate)) return [];
    const own = cycles.filter((cycle) => bookingsIn(cycle, period).length > 0);
    return [
      {
        key: `file/${period}/${revision}/${program}`,
        kind: 'undelivered',
        subject: name,
        what: `${isLate ? 'was' : 'is'} due ${dueDate}, and is ${isVoiding ? 'being voided' : discarded ? 'being replaced' : `not delivered (${state})`}`,
        since: dueDate,
        entries: onlyGtns(entriesOf(own.flatMap((cycle) => bookingsIn(cycle, period))), gtnsOf(program)),
        cycles: own,
        alwaysListed: true,
        endWith: [
          isVoiding
            ? { when: 'To see how to finish the void', errand: 'status' }
            : { when: 'To finish the delivery, or to see what it waits for', run: { period } },
        ],
      },
    ];
  });
}
