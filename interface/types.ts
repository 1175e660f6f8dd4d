// What other programs send and receive, through Temporal and as --json. A release may add to these, and may never
// change them. This module imports nothing, so that no change inside can reach it unseen.

/** A calendar day, `2009-01-31`. Kept as text: it sorts correctly and no time zone can shift it. */
export type IsoDate = string;
/** Money is a whole number of cents everywhere. */
export type Cents = number;

export type Program = 'ppp466' | 'ppp467';
export type Vendor = 'shps' | 'conexis';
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
  reason: 'absent' | 'sent-elsewhere' | 'before-cut-over' | 'earlier-year' | 'later-year';
}

export interface BookedCycle extends PayCycle {
  /** `N` if a held-back employee is still owed; null for a purged cycle. */
  indicator: 'N' | 'Y' | null;
  centsByGtn: GtnAmounts;
}

/** A finding holds a run until it is corrected or approved. */
export type Severity = 'stop' | 'finding' | 'warning' | 'notice';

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

/** The elections that payroll held when a file was written, whether or not the file selected them. */
export interface ElectionFigures {
  /** Everyone with an election or a deduction, with either vendor. */
  campusParticipants: number;
  /** Those with an election with this vendor. */
  participants: number;
  annualCents: Cents;
  /** Of those, how many have an election that starts before the plan year, or after it. */
  fromEarlierYear: number;
  forLaterYear: number;
  /** How many employees the file has money for, and for how many of them it has no election. Absent before 1.2.0. */
  paid?: number;
  paidWithoutElection?: number;
}

/** Payroll's year-to-date balances against its cycles. An account is one employee's one GTN. */
export interface TieOut {
  /** With `differs`, more has changed than a few adjustments explain. The last four say why nothing is tied. */
  verdict: 'tied' | 'differs' | 'no-balances' | 'never-agreed' | 'older-balances' | 'another-year';
  /** The year that the balances are of. */
  year: number | null;
  accounts: number;
  /** How many of them are open items. */
  differing: number;
  /** How many of them rest on an accepted gap, so that only their changes are checked. Absent before 1.3.0. */
  accepted?: number;
  /** Those that no sealed run has reported yet. There are at most 20 IDs. */
  news: { accounts: number; cents?: Cents; grossCents: Cents; employeeCount: number; employeeIds: string[] };
}

/** What is known of any file in the outbox. */
export interface FileControls {
  records: number;
  bytes: number;
  sha256: string;
}

/** A program's "Errors and Run Controls". Holds no personal data. */
export interface RunControls extends FileControls {
  employees: number;
  totals: PlanTotals;
  /** Absent from files that 1.0.0 wrote. */
  elections?: ElectionFigures;
  messages: Message[];
}

export type FileState =
  'draft' | 'pending' | 'publishing' | 'delivered' | 'unconfirmed' | 'conflict' | 'withdrawn';

/** Where any file of the outbox stands. */
export interface DeliveryReport extends FileControls {
  name: string;
  state: FileState;
  ticket: number;
  problem: string | null;
  needsOperator: boolean;
  deliveredAt: string | null;
  /** A name that no login proves. */
  confirmedBy: string | null;
  /** The logins that PostgreSQL proved. Absent if nobody confirmed it, and before 1.3.0. */
  confirmedLogins?: string[];
}

export interface FileReport extends DeliveryReport, RunControls {
  program: Program;
}

export interface Approval {
  ticket: string;
  at: string;
  /** A name that no login proves. */
  by: string;
  /** The logins that PostgreSQL proved. Absent before 1.3.0. */
  logins?: string[];
  reason: string;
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
  /** Of the findings among the messages. */
  approval: Approval | null;
  /** Null for a revision that was recovered, or sealed before 1.2.0. */
  tieOut: TieOut | null;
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
  /** Absent before 1.3.0. */
  verdict?: Verdict;
}

export interface RunStatus {
  request: RunRequest;
  step: 'starting' | 'snapshot' | 'ppp466' | 'ppp467' | 'seal' | 'stopped' | 'deliver' | 'done';
  holdBack: string[];
  /** The draft being built, or the one that stopped. */
  snapshotId?: string;
  report?: PeriodReport;
  stops: Message[];
  /** Set while the stops are findings. An approval must quote it. */
  reviewTicket?: string;
  /** Who asked for the hold-backs. */
  heldBy?: string;
  /** The files with an attempt under way. */
  sending: string[];
  /** What became of the latest signals. */
  answers: string[];
  /** Set if the period was delivered before this run began: a sentence for each cycle that a rerun does not send. */
  leftUnsent?: string[];
  /** Set if the run ended without delivering: how it did. */
  endedBy?: string;
  /** What needed a person when the run last stopped or ended: its own concerns first, and at most ten. */
  concerns?: Concern[];
  /** The period's verdict when the run ended. */
  verdict?: Verdict;
  /** When they were read, and how many more there were. */
  concernsRead?: { at: string; more: number };
  /** Set once the period is delivered, if this execution delivered none of its files. */
  sentNothing?: boolean;
}

export interface ScheduleArgs {
  /** By default, the task queue's. */
  campus?: string;
  decemberRunDay?: number;
}

export interface RetryRequest {
  holdBack?: string[];
  /** Undoes the hold-back of these employees. */
  release?: string[];
  reason?: string;
  requestedBy?: string;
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
  /** With `delivered`: the period had been delivered before, so its run sent nothing. Absent before 1.4.0. */
  alreadyDone?: boolean;
}

export interface Outcome {
  accepted: boolean;
  /** It was not carried out, because it waits for signatures. `accepted` is then false. */
  proposed?: boolean;
  outcome: string;
  /** The period whose run now has work to do. */
  period?: string | null;
  /** What was carried out; or, for a dry run or a ticket that is out of date, what would be now. */
  plan?: RequestPlan;
  /** The ID of the correction that it left, by which it can be withdrawn. */
  correction?: string;
  /** Nothing was changed. */
  dryRun?: true;
  /** After a dry run: the plan's ticket, and the input that carries out exactly that plan. */
  ticket?: string;
  input?: object;
}

/** What one vendor's accounts of one plan and year gain or lose. */
export interface PlannedMoney {
  vendor: Vendor;
  plan: Plan;
  year: number;
  cents: Cents;
  /** With no employee's amount cancelling another's. */
  grossCents: Cents;
}

/** What a request would do. */
export interface RequestPlan {
  request: string;
  subject: string;
  summary: string;
  money: PlannedMoney[];
  cents: Cents;
  grossCents: Cents;
  employeeCount: number;
  /** At most 20. */
  employeeIds: string[];
  cycles: PayCycle[];
  files: { name: string; revision: number; sha256: string }[];
  /** The open items whose differences are part of the money. Absent if there are none, and before 1.4.0. */
  openItems?: { id: string; cents: Cents }[];
  /** A digest of all of it, down to each employee's amounts. */
  ticket: string;
}

/** A `take-back` is a void of some records. A `give-back` is a cut-over that undoes an earlier one's booking. */
export type CorrectionKind = 'reprocess' | 'void' | 'take-back' | 'replace' | 'give-back';

/** Money that somebody has asked a later run to send, and that no seal has carried yet. */
export interface PendingCorrection {
  id: string;
  kind: CorrectionKind;
  /** The cycle or the period. */
  subject: string;
  at: string;
  requestedBy: string;
  /** As its plan showed them. Null if it had no plan, as when it was made by SQL or by an earlier release. */
  cents: Cents | null;
  employeeCount: number | null;
  /** Whose it is, if it is one person's. */
  employeeId?: string | null;
}

/** What an operator should do next. */
export interface Advice {
  when: string;
  command: string;
  /** The same from the Temporal UI. */
  signal: { name: string; input?: object; toDesk?: boolean };
}

export interface ApproveRequest {
  /** From Current Details. It ties the approval to the findings and figures that were shown. */
  ticket: string;
  reason: string;
  requestedBy?: string;
}

/** What every request to the desk has. */
export interface DeskRequest {
  /** A dry run needs none. */
  reason: string;
  /** Answer with the plan, and change nothing. */
  dryRun?: boolean;
  /** Carry out the plan with this ticket, or nothing. */
  ticket?: string;
  requestedBy?: string;
  /** A request with an ID already seen gets the first one's answer. */
  requestId?: string;
  /** The sender has left `requestId` in its database. The request is refused unless the worker finds it in its own. */
  proven?: boolean;
}

/** Money that is not where payroll says, and that the next ordinary run will not put right. */
export interface OpenItem {
  id: string;
  kind:
    | 'held-back'
    | 'vendor-off'
    | 'earlier-year'
    | 'unknown-to-ledger'
    | 'purged-unsent'
    | 'difference'
    | 'former-ssn'
    | 'other-year'
    | 'doubtful-date'
    | 'undelivered'
    | 'balance'
    | 'statement';
  /** The cycle, employee or file. */
  subject: string;
  what: string;
  /** What the vendor lacks; or, for `former-ssn` and `other-year`, what it holds in the wrong account. */
  cents: Cents;
  centsByGtn: GtnAmounts;
  /** With no employee's or plan's amount cancelling another's. */
  grossCents: Cents;
  employeeCount: number;
  /** At most 20. */
  employeeIds: string[];
  /** The check date, or the file's due date. */
  since: IsoDate;
  ageDays: number;
  /** The ways to end it, the usual one first. */
  endWith: Way[];
}

/** One way on. A way that needs a new export of payroll has only its command. */
export interface Way extends Pick<Advice, 'when' | 'command'>, Partial<Pick<Advice, 'signal'>> {
  /** The same from the Temporal UI: the input of a `periodRun` to start. */
  start?: RunRequest;
  /** Set on ways that are steps of one remedy, to be taken in this order. */
  step?: number;
}

/** Something that needs a person. */
export interface Concern {
  /** It stays the same for as long as the concern lasts. */
  id: string;
  kind: string;
  /** The period, file, cycle or part of the deployment. */
  subject: string;
  /** Null if nothing records when it began. */
  since: IsoDate | null;
  /** The money at stake, with no amount cancelling another. */
  cents: Cents;
  sentence: string;
  /** The messages or figures behind the sentence. */
  lines: string[];
  /** The periods whose verdict it bears on. */
  periods: string[];
  /** The ID of the concern that it follows from. A screen shows it as one line under that one. */
  causedBy?: string;
  /** The line that a screen shows for it under its cause. */
  asEffect?: string;
  /** The workflow that takes its signals, if that is not the desk. */
  workflowId?: string;
  /** The usual one first. With none, the lines say whom to ask. */
  remedies: Way[];
}

/** The one sentence about a period that a reader must not miss. */
export interface Verdict {
  /** `open` needs nobody yet. */
  level: 'good' | 'open' | 'bad';
  text: string;
  /** The money that is not with the vendors, or not where payroll says. */
  cents: Cents;
}

export interface ComingRun {
  period: string;
  campusTime: string;
  dueDate: IsoDate;
}

/** What a scheduled run would meet if payroll stayed as it is. */
export interface RunForecast extends ComingRun {
  /** The campus is closed for the winter on that day. */
  inClosure: boolean;
  cyclesTaken: number;
  cents: Cents;
  stops: Message[];
  /** Those that would hold it, apart from the cycles in `notLoaded`. */
  findings: Message[];
  /** Doubts about people's details, which neither stop nor hold it. A forecast that 1.2.0 made has none. */
  warnings?: Message[];
  /** Regular cycles that it will need. They may not have been computed yet. */
  notLoaded: PayCycle[];
  /** No payroll has been loaded at all. */
  noPayroll: boolean;
  /** Set if it will not start by itself: what is wrong with the Schedule. */
  schedule?: 'paused' | 'missing';
  /** Why it could not be worked out. */
  problem: string | null;
}

export interface SendRequest {
  /** The file's name; for a nightly file, its name, a dot and its date. */
  file: string;
}

export interface SendStatus extends SendRequest {
  report?: DeliveryReport;
  /** An attempt is under way. */
  sending: boolean;
  /** What became of the latest signals. */
  answers: string[];
}
