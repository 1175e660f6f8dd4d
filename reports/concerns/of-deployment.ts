// What keeps any run from happening.
import { queryOne } from '../../database/connection.js';
import type { ConcernKind, Deployment, FoundConcern } from './kind.js';

const stopping = (
  subject: string,
  find: (deployment: Deployment) => Omit<FoundConcern, 'subject'> | false | null | undefined | '',
): ConcernKind => ({
  stopsRuns: true,
  find({ deployment }) {
    const found = find(deployment);
    return found ? [{ ...found, subject }] : [];
  },
});

export const wrongDatabase = stopping(
  'the database',
  ({ objection }) =>
    objection && {
      sentence: objection,
      remedies: [
        {
          when: "If this is the campus's database, load the exports since its backup, get UCOP's copies, and",
          errand: 'recover',
        },
      ],
    },
);

export const readOnly: ConcernKind = {
  stopsRuns: true,
  async find({ view }) {
    const { isReadOnly } = await queryOne<{ isReadOnly: boolean }>(
      view.tx,
      `select pg_is_in_recovery() or current_setting('default_transaction_read_only')::boolean as "isReadOnly"`,
    );
    return isReadOnly
      ? [
          {
            subject: 'the database',
            sentence: 'The database is read-only. Point DATABASE_URL at the primary.',
          },
        ]
      : [];
  },
};

export const noTemporal = stopping(
  'Temporal',
  ({ unreachable }) =>
    unreachable && {
      sentence: unreachable,
      remedies: [{ when: 'To check every connection', errand: 'doctor' }],
    },
);

export const noWorker = stopping(
  'the worker',
  ({ workerAnswers }) =>
    workerAnswers === false && {
      sentence: 'No worker answers.',
      remedies: [{ when: 'To start one', errand: 'worker' }],
    },
);

export const noSchedule = stopping(
  'the Schedule',
  ({ schedule }) =>
    schedule === null && {
      sentence: 'There is no Schedule. No period starts by itself.',
      remedies: [{ when: 'To create it', errand: 'applySchedule' }],
    },
);

export const pausedSchedule = stopping(
  'the Schedule',
  ({ schedule }) =>
    schedule?.paused && {
      sentence: 'The Schedule is paused. No period starts by itself.',
      remedies: [{ when: 'Unpause it under Schedules in the Temporal UI, or', errand: 'resumeSchedule' }],
    },
);

export const driftedSchedule = stopping(
  'the Schedule',
  ({ schedule }) =>
    schedule &&
    schedule.drift.length > 0 && {
      sentence: `The Schedule is not what the settings ask for, so a period may be missed. ${schedule.drift.join(' ')}`,
      remedies: [{ when: 'To restore all of it', errand: 'applySchedule' }],
    },
);
