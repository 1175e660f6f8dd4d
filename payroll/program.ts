import type { IsoDate } from './dates.js';
import type { MessageCode } from './messages.js';
import type { Participant } from './participant.js';
import type { PlanTotals } from './plans.js';
import type { Framing } from './records/framing.js';
import type { RecordWriter } from './records/writer.js';

/** Everything that decides a file's bytes, apart from the participants. */
export interface FileSpec {
  from: IsoDate;
  to: IsoDate;
  year: number;
  runDate: IsoDate;
  /** Empty if the campus has none. */
  location: string;
  framing: Framing;
}

/** What a program's rules write to. */
export interface Output {
  records: RecordWriter;
  totals: PlanTotals;
  /** Raises a message about the employee being written. */
  report(code: MessageCode, detail?: string): void;
}

export interface ProgramRules {
  codes: Record<'noPersonalRow' | 'noPayRow' | 'noLocation', MessageCode>;
  selects(participant: Participant): boolean;
  header?(): void;
  employee(participant: Participant): void;
  trailer?(): void;
}
