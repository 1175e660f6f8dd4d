// Money in a sealed file that the vendor should have by now.
import type { IsoDate, Program } from '../../../interface/types.js';
import { parsePeriod } from '../../../payroll/periods.js';
import { gtnsOf } from '../../../payroll/plans.js';
import { entriesOf, onlyGtns } from '../amounts/entries.js';
import { bookingsIn } from '../amounts/owed.js';
import { liveFiles } from '../sealing/vendor-files.js';
import type { Books, FoundItem } from './item.js';

export async function undeliveredItems({ tx, cycles }: Books, today: IsoDate): Promise<FoundItem[]> {
  const replacements = await tx.query<{ period: string; replaces: number; only: Program | null }>(
    'select period, replaces, only_program as only from fsa.replacement',
  );
  return (await liveFiles(tx)).flatMap(({ name, period, revision, program, state }): FoundItem[] => {
    const { dueDate } = parsePeriod(period);
    const discarded = replacements.some(
      (open) => open.period === period && open.replaces === revision && program === (open.only ?? program),
    );
    if (today <= dueDate || (state === 'delivered' && !discarded)) return [];
    const own = cycles.filter((cycle) => bookingsIn(cycle, period).length > 0);
    return [
      {
        key: `file/${period}/${revision}/${program}`,
        kind: 'undelivered',
        subject: name,
        what: `was due ${dueDate}, and is ${discarded ? 'being replaced' : `not delivered (${state})`}`,
        since: dueDate,
        entries: onlyGtns(entriesOf(own.flatMap((cycle) => bookingsIn(cycle, period))), gtnsOf(program)),
        cycles: own,
        alwaysListed: true,
        endWith: [
          { when: 'To finish the delivery, or to see what it waits for', command: `fsa run ${period}` },
        ],
      },
    ];
  });
}
