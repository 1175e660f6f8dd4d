import type { CycleKey, Message, PayCycle, Program, WaitingCycle } from '../interface/types.js';
import { daysBetween } from './dates.js';
import { message, type MessageName } from './messages.js';

/** Where a cycle stands. docs/architecture.md has the moves between these. */
export type Standing =
  /** Loaded, and never sent. */
  | 'unsent'
  | 'sent'
  /** Someone has asked for whatever the ledger lacks of it to be sent. */
  | 'reopened'
  /** Sent, but for some employees or a vendor that was off. Nobody has asked for any other difference. */
  | 'held-back'
  /** Paid before the cut-over, and the ledger does not know what was sent. */
  | 'before-cut-over'
  /** Once marked processed, and the ledger does not know what was sent. */
  | 'sent-elsewhere'
  /** Processed, and payroll does not have it. An absent cycle is unknown, never zero. */
  | 'purged'
  /** Gone from payroll while it was unprocessed. */
  | 'deleted';

/** What is stored about a cycle. */
export interface CycleFacts {
  /** Payroll has its `ppppir` row. */
  present: boolean;
  /** The PPPSHP indicator is `Y`. */
  processed: boolean;
  wasProcessed: boolean;
  /** The ledger has a live booking of it. */
  booked: boolean;
  paidBeforeCutOver: boolean;
  /** An operator has said that the vendors lack whatever the ledger lacks of it. */
  sendInFull: boolean;
  /** A pending correction has reopened it. */
  asked: boolean;
  /** The employees whom its latest seal left owed. */
  heldBack: string[];
  /** The programs whose money it left owed, because their vendor was off. */
  vendorsLeft: Program[];
}

export function standingOf(facts: CycleFacts): Standing {
  if (!facts.present) return facts.processed ? 'purged' : 'deleted';
  if (!facts.booked && facts.paidBeforeCutOver && !facts.sendInFull) return 'before-cut-over';
  if (!facts.booked && (facts.processed || (facts.wasProcessed && !facts.asked))) return 'sent-elsewhere';
  if (facts.processed) return 'sent';
  if (facts.heldBack.length + facts.vendorsLeft.length > 0 && !facts.asked) return 'held-back';
  return facts.booked || facts.asked ? 'reopened' : 'unsent';
}

export interface CycleStatus extends PayCycle, Pick<CycleFacts, 'processed'> {
  standing: Standing;
  /** The check date's year; or, for a cycle that was booked to another year on purpose, that year. */
  planYear: number;
}

/** Somebody else may have sent it, so no run takes it until an operator says so. */
export const isUnknownToLedger = ({ standing }: CycleStatus): boolean =>
  standing === 'before-cut-over' || standing === 'sent-elsewhere';

export const sameCycle = (a: CycleKey, b: CycleKey): boolean => a.code === b.code && a.endDate === b.endDate;

export const payCycleOf = ({ code, endDate, checkDate }: PayCycle): PayCycle => ({
  code,
  endDate,
  checkDate,
});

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
const BLOCKED_BY: Record<Standing, WaitingCycle['reason'] | undefined> = {
  unsent: undefined,
  sent: undefined,
  reopened: undefined,
  'held-back': undefined,
  'before-cut-over': 'before-cut-over',
  'sent-elsewhere': 'sent-elsewhere',
  purged: 'absent',
  deleted: 'absent',
};

/** A run of its plan year takes it. */
export const isDue = ({ processed, standing }: CycleStatus): boolean => !processed && !BLOCKED_BY[standing];

/** The check date decides the plan year: a deduction paid on January 2 belongs to the new one. */
export function chooseCycles<C extends CycleStatus>(
  cycles: C[],
  year: number,
  includePriorYear: boolean,
  /** The earlier year whose last period is still to run. */
  yearStillOpen?: number,
): CycleChoice<C> {
  const reasonToWait = (cycle: C): WaitingCycle['reason'] | undefined => {
    const blocked = BLOCKED_BY[cycle.standing];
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
      choice.left.push({ ...payCycleOf(cycle), reason });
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
