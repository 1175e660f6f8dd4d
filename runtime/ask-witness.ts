// Is this the database that sent the last file? Temporal outlives a restore, so it can say.
import { isGrpcServiceError, WorkflowNotFoundError } from '@temporalio/client';
import { defaultPayloadConverter, type Payload } from '@temporalio/common';
import type { Queryable } from '../database/connection.js';
import { databaseIdentity, forgottenEntries, unwitnessedEntries } from '../database/journal.js';
import { WrongDatabase } from '../payroll/errors.js';
import { eventLine, type JournalEntry } from '../payroll/recovery/journal-events.js';
import {
  isSameDatabase,
  wellFormed,
  withNote,
  type WitnessNote,
  type WitnessRecord,
} from '../payroll/recovery/witness-record.js';
import { noteSignal, witnessIdOf } from '../workflows/interface.js';
import type { Temporal } from './temporal.js';

const NOT_FOUND = 5;

export interface Testimony {
  /** Undefined before the first worker has started, or if Temporal has lost its data. */
  record?: WitnessRecord;
  running: boolean;
  database: string;
  forgotten: JournalEntry[];
}

function firstArgument(input?: { payloads?: Payload[] | null } | null): unknown {
  try {
    return defaultPayloadConverter.fromPayload(input!.payloads![0]!);
  } catch {
    return undefined;
  }
}

/** From the history itself, so that it needs no worker and outlasts a Terminate. */
async function readRecord({ client, taskQueue }: Temporal): Promise<Pick<Testimony, 'record' | 'running'>> {
  const history = await client.workflow
    .getHandle(witnessIdOf(taskQueue))
    .fetchHistory()
    .catch((error: unknown) => {
      if (!(
        error instanceof WorkflowNotFoundError ||
        (isGrpcServiceError(error) && Number(error.code) === NOT_FOUND)
      ))
        throw error;
    });
  const events = history?.events ?? [];
  const first = firstArgument(events[0]?.workflowExecutionStartedEventAttributes?.input) as
    WitnessRecord | undefined;
  if (!Array.isArray(first?.entries)) return { running: false };
  const notes = events.flatMap((event) => event.workflowExecutionSignaledEventAttributes ?? []);
  const last = events.at(-1);
  return {
    record: notes.reduce((record, { input }) => withNote(record, firstArgument(input)), wellFormed(first)),
    running: !(
      last?.workflowExecutionTerminatedEventAttributes ??
      last?.workflowExecutionCanceledEventAttributes ??
      last?.workflowExecutionFailedEventAttributes
    ),
  };
}

export async function askWitness(temporal: Temporal, db: Queryable): Promise<Testimony> {
  // In this order, since an entry reaches the witness only after the database has it.
  const { record, running } = await readRecord(temporal);
  return {
    record,
    running,
    database: await databaseIdentity(db),
    forgotten: record ? await forgottenEntries(db, record) : [],
  };
}

export function objectionOf({ record, database, forgotten }: Testimony): string | undefined {
  const latest = (forgotten.findLast(({ event }) => event.kind === 'seal') ?? forgotten.at(-1))?.event;
  const behind = latest ? ` It has forgotten ${eventLine(latest)}.` : '';
  if (record && !isSameDatabase(record.database, database))
    return `This is not the database that serves the campus.${behind} If it is a copy, correct DATABASE_URL. If the campus's database was restored or moved here, run fsa recover.`;
  return (
    latest && `This database is behind what has been sent, as after a restore.${behind} Run fsa recover.`
  );
}

/** Starts it from `record` if it is not running. */
async function signalWitness(
  { client, taskQueue }: Temporal,
  record: WitnessRecord,
  note: WitnessNote,
): Promise<void> {
  await client.workflow.signalWithStart('witness', {
    taskQueue,
    workflowId: witnessIdOf(taskQueue),
    args: [record],
    signal: noteSignal,
    signalArgs: [note],
    staticSummary: 'Witness: what the database has sent. Leave it running',
  });
}

/** Hands the witness what it lacks. Temporal has stored it when this returns. */
export async function tellWitness(
  temporal: Temporal,
  db: Queryable,
  { record, running, database }: Testimony,
  adopt = false,
): Promise<void> {
  const { entries, partial } = await unwitnessedEntries(db, record);
  if (running && entries.length === 0 && !adopt) return;
  await signalWitness(temporal, record ?? { database, entries: [], partial }, { database, entries, adopt });
}

/**
 * Throws `WrongDatabase` unless the database is the campus's and has forgotten nothing, then brings the witness up
 * to date. Only a worker may start the record, since a command could have any database.
 */
export async function consultWitness(
  temporal: Temporal,
  db: Queryable,
  asker: 'worker' | 'command',
): Promise<void> {
  const testimony = await askWitness(temporal, db);
  const objection = objectionOf(testimony);
  if (objection) {
    // Temporal deletes a closed workflow after a few days, and the objection would go with it.
    if (!testimony.running)
      await signalWitness(temporal, testimony.record!, { ...testimony.record!, entries: [] });
    throw new WrongDatabase(objection);
  }
  if (testimony.record || asker === 'worker') await tellWitness(temporal, db, testimony);
}
