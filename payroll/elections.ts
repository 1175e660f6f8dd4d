// Which plan year an election belongs to.
import type { ElectionFigures, IsoDate } from '../interface/types.js';
import { monthOf, yearOf } from './dates.js';
import type { Account, Participant } from './participant.js';
import { PLANS } from './plans.js';

/** Payroll dates an election to the month before coverage starts, so any day in December means the next year. */
const planYearOf = ({ effectiveDate }: Account): number | undefined =>
  effectiveDate ? yearOf(effectiveDate) + (monthOf(effectiveDate) === 12 ? 1 : 0) : undefined;

export const noElections = (): Required<ElectionFigures> => ({
  campusParticipants: 0,
  participants: 0,
  annualCents: 0,
  fromEarlierYear: 0,
  forLaterYear: 0,
  paid: 0,
  paidWithoutElection: 0,
});

export function countElections(figures: ElectionFigures, { accounts }: Participant, year: number): void {
  let elected = false;
  let earlier = false;
  let later = false;
  for (const plan of PLANS) {
    const account = accounts[plan];
    // Someone who has only a year-to-date balance left has no election to count.
    if (!account.elected || account.annual === 0) continue;
    const planYear = planYearOf(account) ?? year;
    elected = true;
    // Someone who left last year has nothing to renew.
    earlier ||= planYear < year && !account.terminationDate;
    later ||= planYear > year;
    figures.annualCents += account.annual;
  }
  figures.campusParticipants++;
  if (elected) figures.participants++;
  if (earlier) figures.fromEarlierYear++;
  if (later) figures.forLaterYear++;
}

/** For an employee as the file has them. */
export function countPaid(
  figures: Required<ElectionFigures>,
  { accounts }: Participant,
  yearEnd: IsoDate,
): void {
  const { health, dependentCare } = accounts;
  const lacksElection = ({ amount, annual, effectiveDate }: Account): boolean =>
    amount !== 0 && (annual === 0 || effectiveDate >= yearEnd);
  if (health.amount !== 0 || dependentCare.amount !== 0) figures.paid++;
  if (lacksElection(health) || lacksElection(dependentCare)) figures.paidWithoutElection++;
}
