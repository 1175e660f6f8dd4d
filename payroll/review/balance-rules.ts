// What a comparison with payroll's year-to-date balances means. docs/review.md has the same in a table.
import type { TieOut } from '../../interface/types.js';
import { counted } from '../wording/counted.js';
import { dollars } from '../wording/money.js';
import type { Draft, Found } from './facts.js';

/** More than balances that were adjusted by hand explain. */
export const isMany = (changed: number, accounts: number): boolean => changed > 3 && changed > accounts / 100;

export const mostAgree = (differing: number, accounts: number): boolean =>
  accounts > 0 && differing * 10 <= accounts;

export const notTied = (verdict: TieOut['verdict'], year: number | null = null): TieOut => ({
  verdict,
  year,
  accounts: 0,
  differing: 0,
  accepted: 0,
  news: { accounts: 0, grossCents: 0, employeeCount: 0, employeeIds: [] },
});

/** The balances say nothing of a run for another plan year. */
export const forYear = (tieOut: TieOut, year: number): TieOut =>
  (tieOut.year ?? year) === year ? tieOut : notTied('another-year', tieOut.year);

function verdictLine({ verdict, year, accounts, differing }: TieOut): string {
  const balances = `payroll's year-to-date balances`;
  switch (verdict) {
    case 'tied': {
      const rest = differing > 0 ? `, but not for ${differing.toLocaleString('en-US')} more` : '';
      return `Tied to ${balances} for ${counted(accounts - differing, 'account')} of ${year}${rest}.`;
    }
    case 'differs':
      return `Not tied: the deductions differ from ${balances} in ${differing.toLocaleString('en-US')} of ${counted(accounts, 'account')}.`;
    case 'no-balances':
      return 'Not tied: pppdbl has no year-to-date balances (gtn_ind Y) for the FSA deductions.';
    case 'never-agreed':
      return `Not tied: ${balances} have not yet agreed with the deductions for nine accounts in ten.`;
    case 'older-balances':
      return `Not tied: ${balances} are older than the pay cycles. Load pppdbl with each cycle.`;
    case 'another-year':
      return `Not tied: ${balances} are those of ${year}.`;
  }
}

export function tieOutLine(tieOut: TieOut): string {
  const { accepted = 0 } = tieOut;
  const resting = `${counted(accepted, 'account')} ${accepted === 1 ? 'rests' : 'rest'} on an accepted gap.`;
  return accepted > 0 ? `${verdictLine(tieOut)} ${resting}` : verdictLine(tieOut);
}

export function changedBalances({ tieOut: { verdict, accounts, news } }: Draft): Found[] {
  if (news.accounts === 0) return [];
  const { employeeCount, employeeIds, grossCents, cents = grossCents } = news;
  const detail = `${news.accounts.toLocaleString('en-US')} of ${counted(accounts, 'account')}, ${dollars(grossCents)} ${Math.abs(cents) === grossCents ? 'in all' : 'ignoring signs'}`;
  return [{ detail, neverHolds: verdict === 'tied', employees: { employeeCount, employeeIds } }];
}

/** Nothing for a revision that has no record of a comparison. */
export const tieOutLines = ({ tieOut }: { tieOut?: TieOut | null }): string[] =>
  tieOut ? [tieOutLine(tieOut)] : [];
