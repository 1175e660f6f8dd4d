// What one entry of the concern table has, and what it is told.
import type { ComingRun, Concern, Message, OpenItem, RunForecast } from '../../interface/types.js';
import type { LedgerView } from '../../ledger/open-items/item.js';
import type { Remedy } from '../../payroll/requests/remedies.js';
import type { OtherFiles } from '../other-files.js';
import type { PeriodStatus } from '../overview.js';

/** What only Temporal knows. A part that is absent was not asked. */
export interface Deployment {
  /** Why Temporal could not be asked. */
  unreachable?: string;
  objection?: string;
  /** Null if there is none. */
  schedule?: { paused: boolean; drift: string[]; runHour?: number; decemberRunDay: number } | null;
  workerAnswers?: boolean;
}

/** The campus at one instant. */
export interface CampusNow {
  now: Date;
  view: LedgerView;
  periods: PeriodStatus[];
  others: OtherFiles;
  deployment: Deployment;
  comingRuns: ComingRun[];
  /** Empty for a screen that cannot wait for one. */
  forecast: RunForecast[];
}

/** A concern before its remedies have their tickets and their words. */
export interface FoundConcern
  extends
    Pick<Concern, 'subject' | 'sentence'>,
    Partial<Omit<Concern, 'subject' | 'sentence' | 'kind' | 'remedies'>> {
  remedies?: Remedy[];
  /** The stops and findings of a run that waits, or that would. */
  obstacles?: Message[];
  /** A coming run needs cycles that are not loaded yet. */
  lacksCycles?: boolean;
  item?: OpenItem;
  /**
   * By default it is sent once a day, and again when its lines change. Concerns with one key go in one alert, which is
   * sent once. Null sends none now.
   */
  alert?: { key: string; text?: string } | null;
}

export interface ConcernKind {
  find(campusNow: CampusNow): FoundConcern[] | Promise<FoundConcern[]>;
  /** No run gets past it, whatever payroll holds. */
  stopsRuns?: true;
  /** It takes seconds to find on a large campus. */
  isSlow?: true;
  /** The first line of an alert that has several. */
  alertHeading?(concerns: Pick<FoundConcern, 'item'>[]): string;
}

export interface ListedConcern
  extends Omit<Concern, 'remedies'>, Pick<FoundConcern, 'obstacles' | 'lacksCycles' | 'item'> {
  remedies: Remedy[];
  alert: { key: string; text: string } | null;
}
