// Deleting what holds SSNs and is no longer needed. The ledger's amounts, the files' hashes and the audit table stay.
import { bytesPurged } from '../../database/outbox/file-moves.js';
import { selectFiles } from '../../database/outbox/files.js';
import type { CycleKey, IsoDate } from '../../interface/types.js';
import { cycleName } from '../../payroll/cycles.js';
import { yearOf } from '../../payroll/dates.js';
import { problemList } from '../../payroll/errors.js';
import { SAMPLE_SIZE } from '../../payroll/messages.js';
import { parsePeriod, type Period } from '../../payroll/periods.js';
import { askingFor, cycleAsked } from '../../payroll/requests/forms.js';
import { refusal } from '../../payroll/requests/remedies.js';
import { counted } from '../../payroll/wording/counted.js';
import { itemLine } from '../../payroll/wording/item-words.js';
import { payrollOf } from '../amounts/deductions.js';
import { digestOf } from '../amounts/digest.js';
import { bookingsIn } from '../amounts/owed.js';
import { forgetSsns, withPayrollSsn } from '../amounts/ssns.js';
import { cycleAmong, findCycle, type Cycle } from '../cycles/stored-cycles.js';
import { cycleErased, cyclePurged } from '../cycles/transitions.js';
import type { LedgerView } from '../open-items/item.js';
import { viewLedger } from '../open-items/open-items.js';
import { pendingEntries } from '../open-items/owed-items.js';
import { replacementOf, requireRevision } from '../sealing/revisions.js';
import { liveFiles } from '../sealing/vendor-files.js';
import { keptStatements, purgeStatements } from '../statements/kept.js';
import { cycleAsItIs } from './as-it-was.js';
import type { Entry, Survey } from './entry.js';

function surveyMistake({ tx, rule, cycles }: LedgerView, key: CycleKey): Survey {
  const cycle = cycleAmong(cycles, key);
  const name = cycleName(cycle);
  if (cycle.booked || cycle.processed)
    throw refusal(`${name} has been sent, so deleting it would leave its money with the vendors.`, {
      when: 'To take the money back, load the cycle with no deductions, as an empty one. Then',
      request: 'reprocess',
      ask: askingFor(cycle),
    });
  const deductions = payrollOf(cycle, rule);
  return {
    subject: name,
    summary: `${name} would be deleted from payroll, and no file would carry it.`,
    amounts: [{ year: cycle.planYear, entries: withPayrollSsn(deductions) }],
    cycles: [cycle],
    async apply() {
      const was = await cycleAsItIs(tx, cycle, deductions);
      await cycleErased(tx, cycle);
      return {
        event: { kind: 'purge', cycle: key, was },
        outcome: `${name} is deleted from payroll. No file carried it.`,
      };
    },
  };
}

/** Refuses if any of what it would delete is still needed. */
async function surveyOld({ tx, rule }: LedgerView, before: IsoDate): Promise<Survey> {
  // Each cycle is compared afresh, since a change that no trigger saw would be lost for good.
  const isOld = (cycle: Cycle): boolean => cycle.present && cycle.checkDate < before;
  const view = await viewLedger(tx, rule, (cycle) => cycle.mayDiffer || isOld(cycle));
  const cycles = view.cycles.filter(isOld);
  const ofPeriods = await selectFiles(tx, 'f.purged_at is null and f.for_date is null');
  const others = await selectFiles(tx, 'f.purged_at is null and f.for_date < $1', [before]);
  // December's S3 goes with the plan year that it opens, and with that year's first period.
  const endOf = ({ id, to, reportingYear }: Period): IsoDate =>
    id.endsWith('S3') ? `${reportingYear}-01-15` : to;
  const files = [...ofPeriods.filter(({ subject }) => endOf(parsePeriod(subject)) < before), ...others];
  const years = cycles.map(({ planYear }) => planYear);

  const needs = others
    .filter(({ state }) => state !== 'delivered' && state !== 'withdrawn')
    .map(({ subject }) => `${subject} is not delivered.`);
  for (const { item, found } of await view.items())
    if (
      item.kind === 'statement'
        ? found.year! < yearOf(before) || years.includes(found.year!)
        : found.cycles.some(
            (cycle) => isOld(cycle) || (item.kind === 'former-ssn' && cycle.checkDate < before),
          )
    )
      needs.push(`item ${itemLine(item)}`);
  for (const { cycle } of pendingEntries(view))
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
      'Nothing was purged, because these are still needed. End them, or give an earlier date:',
      needs.slice(0, SAMPLE_SIZE),
    );
  const what = `${counted(cycles.length, 'pay cycle')} and the bytes of ${counted(files.length, 'file')}`;
  return {
    subject: `paid before ${before}`,
    summary: `This would purge ${what}. No money moves. A purge cannot be undone.`,
    cycles,
    files,
    async apply() {
      const hasStatements = (await keptStatements(tx)).some(({ year }) => year < yearOf(before));
      if (cycles.length + files.length === 0 && !hasStatements)
        return { outcome: 'There is nothing that old to purge.' };
      for (const cycle of cycles) await cyclePurged(tx, cycle);
      await bytesPurged(tx, files);
      await tx.query('update fsa.rejected set ssn = null where file_id = any ($1)', [
        files.map(({ id }) => id),
      ]);
      await forgetSsns(tx, before);
      await purgeStatements(tx, before);
      return { outcome: `Purged ${what}.` };
    },
  };
}

export const purging: Entry<'purge', 'purge'> = {
  action: 'purge',
  survey: async (view, ask) =>
    ask.before ? surveyOld(view, ask.before) : surveyMistake(view, cycleAsked(ask)),

  restore: {
    // The right cycle may since have been loaded under the same name, so only the mistaken one is deleted.
    async purge(tx, { cycle: key, was }, rule) {
      const cycle = await findCycle(tx, key);
      if (!cycle || cycle.booked || cycle.processed) return true;
      if (cycle.present && !was) return false;
      const now = cycle.present && (await digestOf(tx, payrollOf(cycle, rule)));
      if (!now || (now.digest === was?.digest && cycle.checkDate === was.checkDate))
        await cycleErased(tx, cycle);
      return true;
    },
  },
};
