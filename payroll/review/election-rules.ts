// The findings about elections. Each returns the figures of what it found.
import { yearOf } from '../dates.js';
import { VENDORS } from '../plans.js';
import { counted } from '../wording/counted.js';
import { dollars } from '../wording/money.js';
import type { Draft, Figures, FileFigures, Found } from './facts.js';
import { isFar, isFewPeople, movement } from './movement.js';

const MANY = 0.25;

const figuresOf = ({ elections }: FileFigures): Figures => ({
  employees: elections.participants,
  cents: elections.annualCents,
});

export function allElections(files: FileFigures[]): Figures {
  return files
    .map(figuresOf)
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
    if (!last || draft.files.some(openEnrollmentIsLoaded) || !isFar(figuresOf(file), figuresOf(last)))
      return [];
    const moved = movement(figuresOf(file), figuresOf(last), {
      noun: 'participant',
      earlier: `in ${last.period}`,
    });
    return [
      {
        detail: `${VENDORS[file.program].name}: ${moved}`,
        neverHolds: isFewPeople(figuresOf(file), figuresOf(last)),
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

export const lastYearsRefund = ({ lastYearsRefund: { cents, employees }, year }: Draft): string[] =>
  employees > 0 ? [`${dollars(-cents)} from the ${year} accounts of ${counted(employees, 'employee')}`] : [];
