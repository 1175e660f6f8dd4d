// A concern that follows from another is folded into it, so that one cause is one entry, with one remedy first.
import type { Message, OpenItem } from '../../interface/types.js';
import { isMessage, type MessageName } from '../../payroll/messages.js';
import { byRunOrder } from '../../payroll/periods.js';
import type { ListedConcern } from './kind.js';

type Rule = (effect: ListedConcern, other: ListedConcern) => boolean;

const isWaitingRun = ({ kind }: ListedConcern): boolean => kind === 'held' || kind === 'stopped';

const meets = ({ obstacles = [] }: ListedConcern, name: MessageName): boolean =>
  obstacles.some((found) => isMessage(found, name));

/** The message by which a run meets an open item of each kind. */
const MET_AS: Partial<Record<OpenItem['kind'], MessageName>> = {
  balance: 'balancesDiffer',
  difference: 'notAskedFor',
  statement: 'heldByVendor',
};

const isAbout = (found: Message, { item }: ListedConcern): boolean => {
  const name = item && MET_AS[item.kind];
  return name !== undefined && isMessage(found, name);
};

/** A run meets nothing but what the other run, which waits, already has or causes. */
const onlyWaitsFor: Rule = (effect, other) =>
  isWaitingRun(other) &&
  other.subject !== effect.subject &&
  byRunOrder(other.subject, effect.subject) < 0 &&
  Boolean(effect.obstacles?.length) &&
  effect.obstacles!.every(
    (found) => isMessage(found, 'periodNeverRan') || other.obstacles?.some(({ code }) => code === found.code),
  );

const holdsUpPeriod: Rule = (effect, other) =>
  ['unfinished', 'stopped', 'held', 'waiting-file'].includes(other.kind) &&
  effect.periods.includes(other.subject);

const RULES: Record<string, Rule> = {
  stopped: (effect, other) =>
    (other.kind === 'wrong-database' && meets(effect, 'wrongDatabase')) ||
    (other.kind === 'unfinished' && other.subject === effect.subject),
  held: (effect, other) => onlyWaitsFor(effect, other) && meets(effect, 'periodNeverRan'),
  overdue: holdsUpPeriod,
  'run-at-risk': (effect, other) =>
    !effect.lacksCycles &&
    (onlyWaitsFor(effect, other) ||
      (Boolean(effect.obstacles?.length) && effect.obstacles!.every((found) => isAbout(found, other)))),
  'open-item'(effect, other) {
    const { kind, employeeIds } = effect.item!;
    if (kind === 'undelivered')
      return (
        holdsUpPeriod(effect, other) || (other.kind === 'overdue' && effect.periods.includes(other.subject))
      );
    if (other.kind === 'held')
      return kind !== 'statement' && other.obstacles!.some((found) => isAbout(found, effect));
    // A sent cycle that is loaded again short no longer adds up to the balances either.
    return (
      kind === 'balance' &&
      other.item?.kind === 'difference' &&
      employeeIds.every((id) => other.item!.employeeIds.includes(id))
    );
  },
};

/** Gives each concern that follows from another the ID of its first cause. */
export function withCauses(concerns: ListedConcern[]): ListedConcern[] {
  // Hold-backs come by the thousand, and cause nothing.
  const causes = concerns.filter(({ item }) => item?.kind !== 'held-back');
  function firstCause(concern: ListedConcern): ListedConcern {
    const cause = causes.find(
      (other) =>
        other !== concern && (concern.causedBy === other.id || RULES[concern.kind]?.(concern, other)),
    );
    return cause ? firstCause(cause) : concern;
  }
  return concerns.map((concern) => {
    const cause = firstCause(concern);
    return cause === concern ? { ...concern, asEffect: undefined } : { ...concern, causedBy: cause.id };
  });
}
