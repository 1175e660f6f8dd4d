import { condition, continueAsNew, setCurrentDetails, setHandler } from '@temporalio/workflow';
import { eventLine } from '../payroll/recovery/journal-events.js';
import { wellFormed, withNote, type WitnessRecord } from '../payroll/recovery/witness-record.js';
import { noteSignal } from './interface.js';
import { escaped, section } from './ui/markdown.js';

/** Its readers fetch its whole history, so that they need no worker. This keeps it short. */
const NOTES_PER_RUN = 30;
const SHOWN = 20;

function witnessDetails({ entries }: WitnessRecord): string {
  const latest = entries
    .slice(-SHOWN)
    .toReversed()
    .map(({ event }) => escaped(eventLine(event)));
  return `**Witness**\n\nIt remembers what the database has sent, so that a restored or copied database cannot send it again. It needs nothing from operators.${section('Latest, newest first', latest)}`;
}

/** Keeps the second record of what was sent. It runs for ever. */
export async function witness(carried: WitnessRecord): Promise<never> {
  let record = wellFormed(carried);
  let notes = 0;
  setHandler(
    noteSignal,
    (note) => {
      record = withNote(record, note);
      notes++;
      setCurrentDetails(witnessDetails(record));
    },
    { description: 'Sent by the worker. Do not send it by hand.' },
  );
  setCurrentDetails(witnessDetails(record));
  await condition(() => notes >= NOTES_PER_RUN);
  return continueAsNew<typeof witness>(record);
}
