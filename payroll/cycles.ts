import type { CycleKey, Message, PayCycle, WaitingCycle } from '../interface/types.js';
import { daysBetween } from './dates.js';
import { message } from './messages.js';
import type { MessageName } from './messages.js';

export interface CycleStatus extends PayCycle {
  /** False once payroll has purged it. An absent cycle is unknown, never zero. */
  present: boolean;
  /** The PPPSHP indicator is `Y`. */
  processed: boolean;
  /** It was once marked processed, or was paid before the cut-over, but the ledger has no record of what was sent. */
  sentElsewhere: boolean;
  beforeCutOver: boolean;
  /** The check date's year; or, for a cycle that was booked to another year on purpose, that year. */
  planYear: number;
}

export const WAIT_REASONS = {
  absent: { message: 'cycleAbsent', text: 'purged from payroll' },
  'sent-elsewhere': { message: 'sentElsewhere', text: 'once marked processed, unknown to the ledger' },
  'before-cut-over': {
    message: 'paidBeforeCutOver',
    text: 'paid before the cut-over, unknown to the ledger',
  },
  'earlier-year': { message: 'earlierYearWaits', text: 'paid in an earlier year' },
  'later-year': { message: 'laterYearWaits', text: 'paid in a later year' },
} as const satisfies Record<WaitingCycle['reason'], { message: MessageName; text: string }>;

export interface CycleChoice<C> {
  taken: C[];
  left: WaitingCycle[];
  messages: Message[];
}

/** `MO 2008-12-31`, as the commands take it. */
export const cycleName = (cycle: CycleKey): string => `${cycle.code} ${cycle.endDate}`;

/** What keeps an unprocessed cycle out of a run of any year. */
export function whyNoRunTakes(cycle: CycleStatus): WaitingCycle['reason'] | undefined {
  if (!cycle.present) return 'absent';
  if (!cycle.sentElsewhere) return undefined;
  return cycle.beforeCutOver ? 'before-cut-over' : 'sent-elsewhere';
}

/** The check date decides the plan year: a deduction paid on January 2 belongs to the new one. */
export function chooseCycles<C extends CycleStatus>(
  cycles: C[],
  year: number,
  includePriorYear: boolean,
  /** The earlier year whose last period is still to run. */
  yearStillOpen?: number,
): CycleChoice<C> {
  const reasonToWait = (cycle: C): WaitingCycle['reason'] | undefined => {
    const blocked = whyNoRunTakes(cycle);
    if (blocked) return blocked;
    if (cycle.planYear > year) return 'later-year';
    if (cycle.planYear < year && !includePriorYear) return 'earlier-year';
    return undefined;
  };

  const choice: CycleChoice<C> = { taken: [], left: [], messages: [] };
  for (const cycle of cycles.filter(({ processed }) => !processed)) {
    const reason = reasonToWait(cycle);
    if (reason === undefined) {
      choice.taken.push(cycle);
    } else {
      choice.left.push({ code: cycle.code, endDate: cycle.endDate, checkDate: cycle.checkDate, reason });
      const goesSoon = reason === 'earlier-year' && cycle.planYear === yearStillOpen;
      choice.messages.push(
        message(goesSoon ? 'goesWithDecember' : WAIT_REASONS[reason].message, cycleName(cycle)),
      );
    }
  }
  if (choice.taken.length === 0) choice.messages.push(message('noCycles'));
  return choice;
}

export const LONG_AFTER_DAYS = 45;

/** So far from the cycle's end that its year may be mistyped. */
export const hasDoubtfulDate = ({ endDate, checkDate }: PayCycle): boolean =>
  Math.abs(daysBetween(endDate, checkDate)) > LONG_AFTER_DAYS;
