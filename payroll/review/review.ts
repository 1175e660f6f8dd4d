// Does this look like this campus's payroll? docs/review.md has the same table, with the limits.
import type { Message } from '../../interface/types.js';
import { message, type MessageName } from '../messages.js';
import { PROGRAMS } from '../plans.js';
import { changedBalances } from './balance-rules.js';
import {
  exceedingElections,
  farFromUsual,
  heldByVendor,
  irregularTwins,
  leftOutByDate,
  manyChangedSsns,
  missing,
  notAskedFor,
  overlapping,
  paidLongAfter,
} from './cycle-rules.js';
import { farFromLastFile, lastYearsElections, lastYearsRefund, mostlyUnelected } from './election-rules.js';
import type { Draft, Found, ReviewPolicy } from './facts.js';
import { otherLocation, unlikelyPeriod, unlikelyYear } from './period-rules.js';
import { missedStart, notInTable, skippedPeriods, straddlingCutOver } from './sender-rules.js';

/** A smaller campus's figures swing too much to hold a run. */
const LARGE = 100;
const SMALL = 20;
const ANY_SIZE = 0;

// prettier-ignore
const RULES: [finding: MessageName, holdsFrom: number, find: (draft: Draft) => Found[]][] = [
  ['cycleMissing',          ANY_SIZE, missing],
  ['cyclesOverlap',         ANY_SIZE, overlapping],
  ['cyclesOverlap',         ANY_SIZE, irregularTwins],
  ['unlikelyPeriod',        ANY_SIZE, unlikelyPeriod],
  ['unlikelyPeriod',        ANY_SIZE, unlikelyYear],
  ['cycleFarFromUsual',     LARGE,    farFromUsual],
  ['electionsFarFromLast',  LARGE,    farFromLastFile],
  ['cycleExceedsElections', ANY_SIZE, exceedingElections],
  ['paidLongAfter',         LARGE,    paidLongAfter],
  ['paidLongAfter',         LARGE,    leftOutByDate],
  ['lastYearsElections',    LARGE,    lastYearsElections],
  ['lastYearsRefund',       LARGE,    lastYearsRefund],
  ['manyChangedSsns',       LARGE,    manyChangedSsns],
  ['balancesDiffer',        ANY_SIZE, changedBalances],
  ['otherLocation',         ANY_SIZE, otherLocation],
  ['mostlyUnelected',       SMALL,    mostlyUnelected],
  ['periodNeverRan',        ANY_SIZE, skippedPeriods],
  ['straddlesCutOver',      ANY_SIZE, straddlingCutOver],
  ['notInTable',            ANY_SIZE, notInTable],
  ['startWasMissed',        ANY_SIZE, missedStart],
  ['notAskedFor',           ANY_SIZE, notAskedFor],
  ['heldByVendor',          ANY_SIZE, heldByVendor],
];

/** Those with the severity `finding` hold the run. The rest are warnings. */
export function review(draft: Draft, policy: ReviewPolicy): Message[] {
  const thisPeriodAndLast = [...draft.files, ...draft.history.files.slice(-PROGRAMS.length)];
  const participants = Math.max(...thisPeriodAndLast.map(({ elections }) => elections.campusParticipants));

  const messages = RULES.flatMap(([name, holdsFrom, find]) =>
    find(draft).map((found): Message => {
      const { detail, neverHolds, employees, text } =
        typeof found === 'string' ? { detail: found, neverHolds: false } : found;
      const holds = policy !== 'never' && participants >= holdsFrom && !neverHolds;
      return {
        ...message(name, detail),
        ...employees,
        ...(text && { text }),
        severity: holds ? 'finding' : 'warning',
      };
    }),
  );
  return policy === 'always' ? [...messages, message('everyPeriodReviewed')] : messages;
}
