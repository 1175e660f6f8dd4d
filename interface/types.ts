// What other programs send and receive, through Temporal and as --json. A release may add to these, and may never
// change them. This module imports nothing, so that no change inside can reach it unseen.

/** A calendar day, `2009-01-31`. Kept as text: it sorts correctly and no time zone can shift it. */
export type IsoDate = string;
/** Money is a whole number of cents everywhere. */
export type Cents = number;

export type Program = 'ppp466' | 'ppp467';
export type Plan = 'health' | 'dependentCare';
export type Gtn = '338' | '335' | '226' | '227';
export type GtnAmounts = Record<Gtn, Cents>;

export type PlanTotals = Record<Plan, { annualCents: Cents; activityCents: Cents }>;

export interface CycleKey {
  code: string;
  endDate: IsoDate;
}

export interface PayCycle extends CycleKey {
  checkDate: IsoDate;
}

export interface WaitingCycle extends PayCycle {
  reason: 'absent' | 'sent-elsewhere' | 'earlier-year' | 'later-year';
}

export interface BookedCycle extends PayCycle {
  /** `N` if a held-back employee is still owed; null for a purged cycle. */
  indicator: 'N' | 'Y' | null;
  centsByGtn: GtnAmounts;
}

export type Severity = 'stop' | 'warning' | 'notice';

export interface Message {
  code: string;
  severity: Severity;
  text: string;
  /** The field, plan or cycle concerned. Never a personal value. */
  detail: string;
  employeeCount: number;
  /** At most 20 of them in anything that passes through Temporal. */
  employeeIds: string[];
}

/** A program's "Errors and Run Controls". Holds no personal data. */
export interface RunControls {
  employees: number;
  records: number;
  bytes: number;
  sha256: string;
  totals: PlanTotals;
  messages: Message[];
}

export type FileState =
  'draft' | 'pending' | 'publishing' | 'delivered' | 'unconfirmed' | 'conflict' | 'withdrawn';

export interface FileReport extends RunControls {
  program: Program;
  name: string;
  state: FileState;
  ticket: number;
  problem: string | null;
  needsOperator: boolean;
  deliveredAt: string | null;
  confirmedBy: string | null;
}

/** What one revision of a period holds. No personal data, and no list that grows with the payroll. */
export interface PeriodReport {
  period: string;
  revision: number;
  year: number;
  runDate: IsoDate;
  dueDate: IsoDate;
  location: string;
  sealedAt: string | null;
  cyclesTaken: BookedCycle[];
  cyclesLeft: WaitingCycle[];
  heldBack: string[];
  messages: Message[];
  files: FileReport[];
}

export interface RunRequest {
  period: string;
  runDate?: IsoDate;
  year?: number;
  early?: boolean;
  includePriorYear?: boolean;
}

export interface RunResult extends PeriodReport {
  /** The period was delivered before this run began, so the run did nothing. */
  alreadyDone: boolean;
}

export interface RunStatus {
  request: RunRequest;
  step: 'starting' | 'snapshot' | 'ppp466' | 'ppp467' | 'seal' | 'stopped' | 'deliver' | 'done';
  holdBack: string[];
  /** The draft being built, or the one that stopped. */
  snapshotId?: string;
  report?: PeriodReport;
  stops: Message[];
  /** The files with an attempt under way. */
  sending: string[];
  /** What became of the latest signals. */
  answers: string[];
}

export interface ScheduleArgs {
  /** By default, the task queue's. */
  campus?: string;
  decemberRunDay?: number;
}

export interface RetryRequest {
  holdBack?: string[];
}

export interface FileAnswer {
  file: string;
  /** From Current Details. It ties the answer to one situation, so that a Reset cannot apply it to another. */
  ticket: number;
  reason?: string;
  requestedBy?: string;
}

export interface ScheduledResult {
  period: string;
  /** With `continuing` or `already running`, the period's own workflow has the rest. */
  outcome: 'delivered' | 'continuing' | 'already running';
}

export interface ReprocessRequest {
  cycleCode?: string;
  cycleEndDate?: IsoDate;
  reason: string;
  replaceRevision?: number;
  period?: string;
  runDate?: IsoDate;
  sendInFull?: boolean;
  requestedBy?: string;
  /** A request with an ID already seen gets the first one's answer. */
  requestId?: string;
}

export interface Outcome {
  accepted: boolean;
  outcome: string;
  /** The period whose run now has work to do. */
  period?: string | null;
}

/** What an operator should do next. */
export interface Advice {
  when: string;
  command: string;
  /** The same from the Temporal UI. */
  signal: { name: string; input?: object };
}
