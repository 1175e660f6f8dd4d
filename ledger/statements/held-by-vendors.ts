// A kept statement bounds what may go again, whether the statement or the vendor's notice came first.
import type { Queryable } from '../../database/connection.js';
import type { Gtn } from '../../interface/types.js';
import { employeeList } from '../../payroll/messages.js';
import { VENDORS, vendorsWith } from '../../payroll/plans.js';
import { firstFew } from '../../payroll/wording/forecast-words.js';
import { dollars } from '../../payroll/wording/money.js';
import { allOf, asEntries, isOneOf, perGtn, tally, type Entries } from '../amounts/entries.js';
import { FORMER_IDS, underCurrentIds } from '../amounts/ssns.js';
import type { VendorFile } from '../sealing/vendor-files.js';
import { surplusOf, type Compared } from './differences.js';

/** Entries of one booking. */
export interface Leaving {
  booking: number;
  entries: Entries;
}

/**
 * The part of amounts that are to go `again` which a kept statement says the vendor holds, in any plan year. `leaving`
 * is what would stop counting as sent, and is still in the ledger.
 */
export function heldByVendors(statements: Compared[], again: Entries, leaving: Leaving[]): Entries {
  const held = statements.map((statement) => {
    const { program, plans, due, alsoHeld } = statement;
    const gtns: Gtn[] = plans.map((plan) => VENDORS[program].gtn[plan]);
    const freed = leaving.filter(({ booking }) => due.includes(booking)).map(({ entries }) => entries);
    const beyond = underCurrentIds(allOf([surplusOf(statement), alsoHeld, ...freed]), 'former_ids');
    const overlap = (gtn: Gtn): string =>
      `case when ${gtns.includes(gtn)} and sign(again.cents_${gtn}) = sign(beyond.cents_${gtn})
        then (sign(again.cents_${gtn}) * least(abs(again.cents_${gtn}), abs(beyond.cents_${gtn})))::bigint end as cents_${gtn}`;
    return asEntries`select employee_id, ${perGtn(overlap)} from again join (${beyond}) beyond using (employee_id)`;
  });
  return asEntries`with former_ids as materialized (${FORMER_IDS}), again as materialized (${underCurrentIds(again, 'former_ids')})
    ${allOf(held)}`;
}

/** A caution for a plan that would send that money again. None if no statement says that a vendor holds any of it. */
export async function cautionOfHeld(
  db: Queryable,
  statements: Compared[],
  leaving: Leaving[],
): Promise<string[]> {
  if (statements.length === 0) return [];
  const held = await tally(
    db,
    heldByVendors(statements, allOf(leaving.map(({ entries }) => entries)), leaving),
  );
  return held.employeeCount === 0
    ? []
    : [
        `The statement of ${vendorsWith(held.centsByGtn)} says that it already has ${dollars(held.grossCents)} of this, for ${employeeList(held)}, or a settlement says that it will post that by hand. That would be paid twice, so the run that would send it is held.`,
      ];
}

/** Release 1.3.0 guessed which record a statement lacked, and kept no figures. The vendor's notice may name another. */
export async function cautionOfGuess(
  db: Queryable,
  statements: Compared[],
  file: VendorFile,
  year: number,
  ids: string[],
): Promise<string[]> {
  if (statements.some((kept) => kept.isCompared && kept.program === file.program && kept.year === year))
    return [];
  const guessed = await db.query<{ name: string }>(
    `select distinct employee_id || ' in ' || f.name as name
     from fsa.rejected r join fsa.file f on f.id = r.file_id join fsa.snapshot s on s.id = f.snapshot_id
     where correction_id is null and s.state = 'live' and s.details #> '{spec,year}' = $1 and f.program = $2 and f.id > $3 and ${isOneOf(ids)}
       and exists (select from fsa.audit where action = 'statement' and facts is null) order by 1`,
    [year, file.program, file.id],
  );
  return guessed.length === 0
    ? []
    : [
        `An earlier release took back a later record (${firstFew(guessed.map(({ name }) => name)).join(', ')}), perhaps for this same money. Compare a current statement first.`,
      ];
}
