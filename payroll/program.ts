import type { IsoDate, PlanTotals } from '../interface/types.js';
import type { MessageName } from './messages.js';
import type { Participant } from './participant.js';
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
  report(name: MessageName, detail?: string): void;
}

export interface ProgramRules {
  stops: Record<'noPersonalRow' | 'noPayRow' | 'noLocation', MessageName>;
  selects(participant: Participant): boolean;
  header?(): void;
  employee(participant: Participant): void;
  trailer?(): void;
}
