import type { OpenItem } from '../../../interface/types.js';
import type { Period } from '../../../payroll/periods.js';
import type { RecordTypeRule } from '../../../payroll/plans.js';
import type { Queryable } from '../../connection.js';
import type { Entries } from '../amounts/entries.js';
import type { Cycle } from '../cycles/cycles.js';
import type { Tie } from '../sealing/tie-out.js';

/** An open item as it is found, before it is added up. */
export interface FoundItem extends Pick<OpenItem, 'kind' | 'subject' | 'what' | 'since' | 'endWith'> {
  /** Its ID is a digest of this, so it must not change while the item lasts, and must hold no SSN. */
  key: string;
  entries: Entries;
  /** The cycles that it needs. */
  cycles: Cycle[];
  /** It is listed even if it comes to nothing. */
  alwaysListed?: boolean;
  /** Books it as put right, under a snapshot that is already live. Absent if it cannot be settled. */
  settle?: { when: string; book(tx: Queryable, snapshotId: string): Promise<void> };
}

/** What the finders of open items are told. */
export interface Books {
  tx: Queryable;
  rule: RecordTypeRule;
  cycles: Cycle[];
  /** Whether a processed cycle is to be compared with payroll. */
  mayDiffer(cycle: Cycle): boolean;
  deductionsOf: (cycle: Cycle) => Entries;
  /** Worked out at the first call. */
  tie(): Promise<Tie>;
  /** The latest S1 or S2 that is sealed. */
  latestPeriod: Period | undefined;
}

/** Once December's S2 or any later period is sealed, no scheduled run takes that year's cycles. */
export const yearIsClosed = ({ latestPeriod }: Books, year: number): boolean =>
  latestPeriod !== undefined && latestPeriod.id >= `${year}-12-S2`;
