import { createHash } from 'node:crypto';
import type { Queryable } from '../../database/connection.js';
import type { OpenItem } from '../../interface/types.js';
import type { Period } from '../../payroll/periods.js';
import type { RecordTypeRule } from '../../payroll/plans.js';
import type { Remedy } from '../../payroll/requests/remedies.js';
import type { Entries, Tally } from '../amounts/entries.js';
import type { Moved } from '../amounts/tickets.js';
import type { Cycle } from '../cycles/stored-cycles.js';
import type { Tie } from '../sealing/tie-out.js';
import type { Compared } from '../statements/differences.js';

/** An open item as it is found, before it is added up. */
export interface FoundItem extends Pick<OpenItem, 'kind' | 'subject' | 'what' | 'since'> {
  /** The ways to end it, the usual one first, apart from settling it. */
  endWith: Remedy[];
  /** The plan year of its money, if that is not its first cycle's. */
  year?: number;
  /** Its ID is a digest of this, so it must not change while the item lasts, and must hold no SSN. */
  key: string;
  entries: Entries;
  /** Adds up the whole of it, or one employee's part, if adding up `entries` would not do. */
  tally?(employeeId?: string, mostIds?: number): Tally;
  /** The cycles that it needs. */
  cycles: Cycle[];
  /** It is listed even if it comes to nothing. */
  alwaysListed?: boolean;
  /** Books it as put right, under a snapshot that is already live. Absent if it cannot be settled. */
  settle?: {
    when: string;
    isOffered?: boolean;
    /** More for its plan to say. */
    closes?: string;
    book(tx: Queryable, snapshotId: string): Promise<void>;
  };
}

export interface ListedItem {
  /** Its `endWith` is empty until the remedies have been given their tickets. */
  item: OpenItem;
  found: FoundItem;
  remedies: Remedy[];
}

/** What the finders of open items and the surveys of requests are told. */
export interface LedgerView {
  tx: Queryable;
  rule: RecordTypeRule;
  cycles: Cycle[];
  /** Whether a processed cycle is to be compared with payroll. */
  mayDiffer(cycle: Cycle): boolean;
  deductionsOf: (cycle: Cycle) => Entries;
  /** Worked out at the first call. */
  tie: () => Promise<Tie>;
  /** The kept statements against the ledger. Worked out at the first call. */
  statements: () => Promise<Compared[]>;
  /** Oldest first. Worked out at the first call. */
  items(): Promise<ListedItem[]>;
  /** The latest S1 or S2 that is sealed. */
  latestPeriod: Period | undefined;
}

/** Once December's S2 or any later period is sealed, no scheduled run takes that year's cycles. */
export const yearIsClosed = ({ latestPeriod }: LedgerView, year: number): boolean =>
  latestPeriod !== undefined && latestPeriod.id >= `${year}-12-S2`;

/** Says which run takes money of a plan year. The next run may be December's S3, which is of the year after. */
export const whoSends = (view: LedgerView, year: number, what: string): string =>
  yearIsClosed(view, year)
    ? `No scheduled run takes plan year ${year} now, so ${what} is an item until a run for that year sends it.`
    : `The next run of plan year ${year} sends ${what}${view.latestPeriod?.id === `${year}-12-S1` ? `: that is ${year}-12-S2, and not S3` : ''}.`;

/** The same for amounts that may be of several plan years. */
export function whoSendsEach(view: LedgerView, amounts: Moved[], otherwise: number, what: string): string {
  const years = [...new Set(amounts.map(({ year }) => year))].toSorted((a, b) => a - b);
  return years.length > 1
    ? years.map((year) => whoSends(view, year, `the part of ${year}`)).join(' ')
    : whoSends(view, years[0] ?? otherwise, what);
}

export const itemId = (key: string): string => createHash('sha256').update(key).digest('hex').slice(0, 8);
