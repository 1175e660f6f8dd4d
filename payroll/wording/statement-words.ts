import type { Cents, Vendor } from '../../interface/types.js';
import { PLANS } from '../plans.js';
import { differenceOf, type Differing, type WhyNoVoid } from '../rejections.js';
import { counted } from './counted.js';
import { firstFew } from './forecast-words.js';
import { dollars } from './money.js';

/** What comparing a statement found, in all. */
export interface StatementResult {
  vendor: Vendor;
  through: string;
  /** Of the statement's file. */
  sha256: string;
  planYears: number[];
  /** This campus's accounts that are in the statement or in the ledger. */
  accounts: number;
  differing: number;
  grossCents: Cents;
  /** Another period with which more accounts would agree. Null as a period means before our first file. */
  seemsThrough: { period: string | null } | null;
}

export function statementLine(result: StatementResult): string {
  const { vendor, through, planYears, accounts, differing, grossCents, seemsThrough } = result;
  const found =
    differing === 0
      ? `agrees with what was sent, for ${counted(accounts, 'account')}`
      : `differs from what was sent in ${differing.toLocaleString('en-US')} of ${counted(accounts, 'account')}, by ${dollars(grossCents)}`;
  const hint = seemsThrough?.period
    ? ` It seems to run through ${seemsThrough.period}.`
    : ' It seems to be older than our first file.';
  return `The ${vendor.toUpperCase()} statement for ${planYears.join(' and ')}, through ${through}, ${found}.${seemsThrough ? hint : ''}`;
}

/** Which side is short, for the first few people. */
export function whoDiffers(people: Differing[]): string {
  const parts = people.flatMap((person) =>
    PLANS.flatMap((plan) => {
      const cents = differenceOf(person, plan);
      return cents === 0
        ? []
        : `${cents < 0 ? `lacks ${dollars(-cents)}` : `has ${dollars(cents)} too much`} for ${person.employeeId}`;
    }),
  );
  return `The vendor ${firstFew(parts).join(', ')}.`;
}

/** Why no void is offered for a difference, and what to do instead. */
export const WHY_NO_VOID: Record<WhyNoVoid, string> = {
  'several-files':
    'Several files could explain it. Ask the vendor which it did not post, and take that back with fsa void PERIOD --only VENDOR --employee ID. If it cannot say, any that add up to the difference will do.',
  'other-period':
    'Ask the vendor which file it posted last, and compare again with that period. If it skipped a whole file, see fsa replace --only.',
  'no-file': 'No rejected record of ours would explain the difference. Ask the vendor what it posted.',
  'changed-since':
    'A later statement is kept, or money of theirs was settled or taken back after that period. Go by a later statement.',
  'file-in-doubt':
    'A file that carried them is undelivered, or agrees for nobody. Ask the vendor whether it has posted that file, and compare a later statement.',
  'not-listed':
    'The statement may have left out an account that the record paid. Ask the vendor for their row in each plan, even if it holds 0.00.',
  'accepted-gap':
    "The difference equals the account's accepted gap, which no file of ours carried. Ask the vendor which deposit it lacks.",
  'held-elsewhere':
    'The vendor holds too much in another account of theirs. Ask it whether the money went there.',
  'cannot-resend':
    "A pay cycle of that file is purged, or was paid in another plan year than the file's. Load a purged cycle again, and compare again. Otherwise ask the vendor to post the record by hand.",
};
