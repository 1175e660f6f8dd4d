// Recovery books only what a request really booked. Where payroll has changed since, it asks for the data of that day.
import type { PayCycle } from '../../interface/types.js';
import { cycleName, payCycleOf, sameCycle } from '../../payroll/cycles.js';
import { campusTime } from '../../payroll/dates.js';
import { InputError } from '../../payroll/errors.js';
import { sumOf, type RecordTypeRule } from '../../payroll/plans.js';
import type { CycleAsItWas, RequestEvent } from '../../payroll/recovery/journal-events.js';
import { dollars } from '../../payroll/wording/money.js';
import type { Queryable } from '../../database/connection.js';
import { payrollOf } from '../amounts/deductions.js';
import { digestOf, haveSameSsns } from '../amounts/digest.js';
import { totalsOf, type Entries } from '../amounts/entries.js';
import { listCycles, type Cycle } from '../cycles/stored-cycles.js';

/** Recovery can go on once this is loaded. */
export class NeedsPayroll extends InputError {
  constructor(readonly needs: string[]) {
    super(needs.join('; '));
  }
}

export const onThatDay = ({ at }: Pick<RequestEvent, 'at'>): string =>
  `as payroll had it ${at ? `at ${campusTime(new Date(at))} Pacific` : 'then'}`;

export async function cycleAsItIs(tx: Queryable, cycle: PayCycle, entries: Entries): Promise<CycleAsItWas> {
  return { ...payCycleOf(cycle), centsByGtn: await totalsOf(tx, entries), ...(await digestOf(tx, entries)) };
}

/** Returns the cycles if payroll has them as they were. */
export async function requireAsTheyWere(
  tx: Queryable,
  recorded: CycleAsItWas[],
  event: Pick<RequestEvent, 'at'>,
  rule: RecordTypeRule,
): Promise<Cycle[]> {
  const known = await listCycles(tx);
  const cycles: Cycle[] = [];
  const needs = new Set<string>();
  for (const was of recorded) {
    const cycle = known.find((other) => other.present && sameCycle(other, was));
    const now = cycle?.checkDate === was.checkDate ? await digestOf(tx, payrollOf(was, rule)) : undefined;
    if (!cycle || now?.digest !== was.digest)
      needs.add(
        `pay cycle ${cycleName(was)} ${onThatDay(event)}: paid ${was.checkDate}, ${dollars(sumOf(was.centsByGtn))} in all`,
      );
    else if (!haveSameSsns(now, was)) needs.add(`ppppay ${onThatDay(event)}, since an SSN differs`);
    else cycles.push(cycle);
  }
  if (needs.size > 0) throw new NeedsPayroll([...needs]);
  return cycles;
}
