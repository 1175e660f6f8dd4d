// Deleting what holds SSNs and is no longer needed. The ledger's amounts, the files' hashes and the audit table stay.
import type { CycleKey, IsoDate } from '../../../interface/types.js';
import { cycleName } from '../../../payroll/cycles.js';
import { InputError, problemList } from '../../../payroll/errors.js';
import { SAMPLE_SIZE } from '../../../payroll/messages.js';
import { parsePeriod } from '../../../payroll/periods.js';
import type { RecordTypeRule } from '../../../payroll/plans.js';
import { counted } from '../../../payroll/wording/counted.js';
import { itemLine } from '../../../payroll/wording/open-items.js';
import type { Queryable } from '../../connection.js';
import { selectFiles } from '../../outbox/files.js';
import type { StoredFile } from '../../outbox/files.js';
import { payrollOf } from '../amounts/deductions.js';
import { digestOf } from '../amounts/digest.js';
import { bookingsIn } from '../amounts/owed.js';
import { forgetSsns } from '../amounts/ssns.js';
import { findCycle, requireCycle } from '../cycles/cycles.js';
import type { Cycle } from '../cycles/cycles.js';
import { cycleErased, cyclePurged } from '../cycles/transitions.js';
import { findOpenItems, openBooks } from '../open-items/open-items.js';
import { pendingEntries } from '../open-items/owed-items.js';
import { replacementOf, requireRevision } from '../sealing/revisions.js';
import { liveFiles } from '../sealing/vendor-files.js';
import { cycleAsItIs } from './as-it-was.js';
import type { Corrected, Correction } from './correction.js';

export type PurgeScope = { before: IsoDate } | { cycle: CycleKey };

export interface PurgePlan {
  cycles: Cycle[];
  files: StoredFile[];
}

async function planMistake(tx: Queryable, key: CycleKey): Promise<PurgePlan> {
  const cycle = await requireCycle(tx, key);
  if (cycle.booked || cycle.processed)
    throw new InputError(
      `${cycleName(cycle)} has been sent, so deleting it would leave its money with the vendors. To take the money back, ` +
        `load the cycle with no deductions and --allow-empty, then run fsa reprocess ${cycleName(cycle)} --reason TEXT.`,
    );
  return { cycles: [cycle], files: [] };
}

/** What would be deleted. Refuses if any of it is still needed. */
export async function planPurge(tx: Queryable, scope: PurgeScope, rule: RecordTypeRule): Promise<PurgePlan> {
  if ('cycle' in scope) return planMistake(tx, scope.cycle);
  // Each cycle is compared afresh, since a change that no trigger saw would be lost for good.
  const isOld = (cycle: Cycle): boolean => cycle.present && cycle.checkDate < scope.before;
  const books = await openBooks(tx, rule, (cycle) => cycle.mayDiffer || isOld(cycle));
  const cycles = books.cycles.filter(isOld);
  const ofPeriods = await selectFiles(tx, 'f.purged_at is null and f.for_date is null');
  const others = await selectFiles(tx, 'f.purged_at is null and f.for_date < $1', [scope.before]);
  const files = [...ofPeriods.filter(({ subject }) => parsePeriod(subject).to < scope.before), ...others];

  const needs = others
    .filter(({ state }) => state !== 'delivered' && state !== 'withdrawn')
    .map(({ subject }) => `${subject} is not delivered.`);
  for (const { item, found } of await findOpenItems(books))
    if (
      found.cycles.some(
        (cycle) => isOld(cycle) || (item.kind === 'former-ssn' && cycle.checkDate < scope.before),
      )
    )
      needs.push(`open item ${itemLine(item)}`);
  for (const { cycle } of pendingEntries(books))
    if (isOld(cycle)) needs.push(`${cycleName(cycle)} is not processed yet.`);
  for (const file of await liveFiles(tx)) {
    const concerned =
      files.some(({ id }) => id === file.id) ||
      cycles.some((cycle) => bookingsIn(cycle, file.period).length > 0);
    const replaced = await replacementOf(tx, await requireRevision(tx, file.period));
    if (concerned && (replaced || file.state !== 'delivered'))
      needs.push(`${file.name} is ${replaced ? 'being replaced' : 'not delivered'}.`);
  }
  if (needs.length > 0)
    throw problemList(
      'Nothing was purged, because these are still needed. End them (see fsa reconcile), or give an earlier date:',
      needs.slice(0, SAMPLE_SIZE),
    );
  return { cycles, files };
}

export async function purge(
  tx: Queryable,
  scope: PurgeScope,
  rule: RecordTypeRule,
): Promise<Corrected & PurgePlan> {
  const { cycles, files } = await planPurge(tx, scope, rule);
  const was = 'cycle' in scope ? await cycleAsItIs(tx, cycles[0]!, payrollOf(scope.cycle, rule)) : undefined;
  for (const cycle of cycles) await ('cycle' in scope ? cycleErased : cyclePurged)(tx, cycle);
  if ('cycle' in scope) {
    return {
      cycles,
      files,
      event: { kind: 'purge', cycle: scope.cycle, was },
      outcome: `${cycleName(scope.cycle)} is deleted from payroll. No file carried it.`,
    };
  }

  await tx.query('delete from fsa.chunk where blob_id = any ($1)', [files.map(({ blobId }) => blobId)]);
  await tx.query('update fsa.file set purged_at = now() where id = any ($1)', [files.map(({ id }) => id)]);
  await forgetSsns(tx, scope.before);
  return {
    cycles,
    files,
    outcome: `Purged ${counted(cycles.length, 'pay cycle')} and the bytes of ${counted(files.length, 'file')}.`,
  };
}

export const purging: Correction<PurgeScope, 'purge', Corrected & PurgePlan> = {
  action: 'purge',
  subject: (scope) => ('cycle' in scope ? cycleName(scope.cycle) : `paid before ${scope.before}`),
  act: purge,

  // The right cycle may since have been loaded under the same name, so only the mistaken one is deleted.
  async restore(tx, { cycle: key, was }, rule) {
    const cycle = await findCycle(tx, key);
    if (!cycle || cycle.booked || cycle.processed) return true;
    if (cycle.present && !was) return false;
    const now = cycle.present && (await digestOf(tx, payrollOf(cycle, rule)));
    if (!now || (now.digest === was?.digest && cycle.checkDate === was.checkDate))
      await cycleErased(tx, cycle);
    return true;
  },
};
