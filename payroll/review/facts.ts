// What review is told. The snapshot gathers it at the same instant as the amounts.
import type {
  Cents,
  ElectionFigures,
  GtnAmounts,
  IsoDate,
  Message,
  PayCycle,
  Program,
  TieOut,
} from '../../interface/types.js';
import type { Standing } from '../cycles.js';
import type { HandOver } from '../hand-over.js';

export const REVIEW_POLICIES = ['unusual', 'always', 'never'] as const;
export type ReviewPolicy = (typeof REVIEW_POLICIES)[number];

export interface Figures {
  employees: number;
  cents: Cents;
}

/** With the first 20 of the employees. A draft of 1.2.0 has none. */
export type Whose = Figures & { employeeIds?: string[] };

export const naming = (detail: string, { employees, employeeIds }: Omit<Whose, 'cents'>): Found => ({
  detail,
  neverHolds: false,
  employees: employeeIds && { employeeCount: employees, employeeIds },
});

/** A cycle that payroll or the ledger knows. */
export interface KnownCycle extends PayCycle {
  beginDate: IsoDate | null;
  /** As payroll had it when it was last sent; null if it never was. */
  sent: Figures | null;
}

export interface TakenCycle extends KnownCycle {
  standing: Standing;
  /** As payroll has it now. */
  now: Figures;
  /** What the files carry of it, if a vendor that is off has the rest. */
  carriedCents?: Cents;
}

/** Amounts that a draft would carry, and should not. */
export interface Unaccounted extends Pick<Message, 'employeeCount' | 'employeeIds'> {
  /**
   * Nobody asked for them; they belong to another plan `year`; what they reverse lies in another `year`; they were left
   * on purpose, and payroll no longer has them; or a statement says that the vendor has them.
   */
  why: 'unasked' | 'other-year' | 'parted' | 'gone' | 'vendor-holds';
  /** Some of them are of people whose money in the cycle has been corrected, so the export may be an old one. */
  changesAgain?: boolean;

  cycle?: string;
  year?: number;
  cents: Cents;
  grossCents: Cents;
  centsByGtn: GtnAmounts;
}

export interface FileFigures {
  program: Program;
  period: string;
  year: number;
  /** What the file reports, which in December may be elections that payroll no longer has. */
  annualCents: Cents;
  elections: ElectionFigures;
  /** 1.0.0 did not count the elections, so these are the file's own totals. */
  estimated: boolean;
}

/** What the campus has done so far. */
export interface History {
  /** Oldest first. */
  cycles: KnownCycle[];
  /** The live files, in the order of their seals. */
  files: FileFigures[];
  newestDelivered: string | null;
  /** The location code in the last file. */
  location: string | null;
  cutOver: IsoDate | null;
  handOver: HandOver;
  /** Every period that was ever sealed here, even if it was voided. */
  periodsRun: string[];
  /** Those whose runs are held. Absent from a draft of an earlier release. */
  periodsWaiting?: string[];
  /** Cycles that a sealed period's findings already called missing. */
  knownMissing: MissingCycle[];
}

export interface ReviewFacts {
  period: string;
  year: number;
  /** The period is sealed, and this is its replacement. */
  replacing: boolean;
  workflowId: string;
  location: string;
  tieOut: TieOut;
  /** The time that the Schedule gave the run, if it started late and nothing was running then. */
  missedAt: string | null;
  taken: TakenCycle[];
  /** These two are absent from a draft of an earlier release. */
  unaccounted?: Unaccounted[];
  carriesMoney?: boolean;
  lastYearsRefund: Whose;
  /** Employees of the taken cycles whose SSN has changed, and has not been in a file yet. */
  changedSsns: number;
  withChangedSsn?: string[];
  history: History;
}

/** The facts, with the elections that writing the files counted. */
export interface Draft extends ReviewFacts {
  files: FileFigures[];
}

export interface MissingCycle extends PayCycle {
  /** It may be a benefits holiday, which has no deductions to export. */
  mayBeEmpty: boolean;
}

/** The figures of one finding. */
export type Found =
  | string
  | {
      detail: string;
      neverHolds: boolean;
      text?: string;
      employees?: Pick<Message, 'employeeCount' | 'employeeIds'>;
    };
