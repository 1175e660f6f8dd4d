// The findings about elections. Each returns the figures of what it found.
import { yearOf } from '../dates.js';
import { VENDORS } from '../plans.js';
import { counted } from '../wording/counted.js';
import { dollars } from '../wording/money.js';
import { naming, type Draft, type Figures, type FileFigures, type Found } from './facts.js';
import { isFar, isFewPeople, movement } from './movement.js';

const MANY = 0.25;

const electionsIn = ({ elections }: FileFigures): Figures => ({
  employees: elections.participants,
  cents: elections.annualCents,
});

export function allElections(files: FileFigures[]): Figures {
  return files
    .map(electionsIn)
    .reduce((sum, each) => ({ employees: sum.employees + each.employees, cents: sum.cents + each.cents }), {
      employees: 0,
      cents: 0,
    });
}

/** Payroll holds one election for each plan, so it no longer has this plan year's. */
export const openEnrollmentIsLoaded = ({ period, year, elections }: FileFigures): boolean =>
  period >= `${year}-10` && elections.forLaterYear > elections.participants / 10;

const lastOfPlanYear = ({ history }: Draft, { program, year }: FileFigures): FileFigures | undefined =>
  history.files.findLast((file) => file.program === program && file.year === year);

export function farFromLastFile(draft: Draft): Found[] {
  return draft.files.flatMap((file) => {
    const last = lastOfPlanYear(draft, file);
    if (!last || draft.files.some(openEnrollmentIsLoaded)) return [];
    // Before 1.2.0, someone with a balance and no annual amount counted as a participant.
    const countedAlike =
      last.elections.paid !== undefined || file.elections.participants > last.elections.participants;
    if (
      !isFar(
        { ...electionsIn(countedAlike ? file : last), cents: file.elections.annualCents },
        electionsIn(last),
      )
    )
      return [];
    const moved = movement(electionsIn(file), electionsIn(last), {
      noun: 'participant',
      earlier: `in ${last.period}`,
    });
    return [
      {
        detail: `${VENDORS[file.program].name}: ${moved}`,
        neverHolds: isFewPeople(electionsIn(file), electionsIn(last)),
      },
    ];
  });
}

export function lastYearsElections(draft: Draft): Found[] {
  const share = ({ elections }: FileFigures): number =>
    elections.fromEarlierYear / Math.max(elections.participants, 1);
  const isNewYear =
    draft.year > yearOf(draft.period) || draft.history.files.some(({ year }) => year < draft.year);
  return draft.files.flatMap((file) => {
    const last = lastOfPlanYear(draft, file);
    if (!isNewYear || last?.estimated || share(file) - (last ? share(last) : 0) < MANY) return [];
    const { fromEarlierYear, participants } = file.elections;
    const detail = `${VENDORS[file.program].name}: ${fromEarlierYear} of ${counted(participants, 'election')} start before ${draft.year}`;
    return [{ detail, neverHolds: fromEarlierYear <= 5 }];
  });
}

export const lastYearsRefund = ({ lastYearsRefund: whose, year }: Draft): Found[] =>
  whose.employees > 0
    ? [
        naming(
          `${dollars(-whose.cents)} from the ${year} accounts of ${counted(whose.employees, 'employee')}`,
          whose,
        ),
      ]
    : [];

/** A vendor that is left with a few refunds has no elections by right, so a small file counts only beside the other. */
export function mostlyUnelected({ files }: Draft): string[] {
  const isMost = (some: FileFigures[]): boolean =>
    some.reduce(
      (sum, { elections: { paid = 0, paidWithoutElection = 0 } }) => sum + 2 * paidWithoutElection - paid,
      0,
    ) > 0;
  return files.flatMap((file) => {
    const { paid = 0, paidWithoutElection = 0 } = file.elections;
    const isFew = (paid < 20 && !isMost(files)) || paidWithoutElection <= 5;
    return isMost([file]) && !isFew
      ? [`${VENDORS[file.program].name}: ${paidWithoutElection} of ${counted(paid, 'employee')}`]
      : [];
  });
}
