// An operator's word on a file: UCOP has it (confirm), or does not (resend). The file's own number is the ticket.
import { gtnsOf, PROGRAMS, VENDORS } from '../../payroll/plans.js';
import { refusal, type Remedy } from '../../payroll/requests/remedies.js';
import { fileConfirmed, fileResent, lockFiles } from '../../database/outbox/file-moves.js';
import { latestFileNamed, type StoredFile } from '../../database/outbox/files.js';
import { carriedBy } from '../cycles/stored-cycles.js';
import type { LedgerView } from '../open-items/item.js';
import type { Applier, Entry, Survey } from './entry.js';

/** Replacing both of a period's files would pay the other vendor twice. */
function howToReplace({ subject, version, kind }: StoredFile): Remedy {
  const when = 'If UCOP discarded it';
  const only = PROGRAMS.find((program) => program === kind);
  return only
    ? { when, request: 'replace', ask: { period: subject, replaceRevision: version, only: VENDORS[only].id } }
    : { when, errand: 'sendAgain' };
}

async function surveyFile(
  { tx, cycles }: LedgerView,
  name: string,
  summary: (file: StoredFile) => string,
  answer: (file: StoredFile, by: Applier) => Promise<string>,
): Promise<Survey> {
  const status = { when: 'To see the files', errand: 'status' } as const;
  function assertOpen(file: StoredFile | undefined): asserts file {
    if (!file) throw refusal(`There is no file named ${name}.`, status);
    if (file.state === 'delivered') throw refusal(`${file.name} is already delivered.`, howToReplace(file));
    if (file.state === 'withdrawn') throw refusal(`${file.name} has been withdrawn.`, status);
  }
  const file = await latestFileNamed(tx, name);
  assertOpen(file);
  const program = PROGRAMS.find((known) => known === file.kind);
  return {
    subject: file.subject,
    summary: summary(file),
    amounts: program && carriedBy(cycles, file.subject, gtnsOf(program)),
    files: [file],
    ticket: () => String(file.ticket),
    async apply(by) {
      // A delivery does not take the ledger lock.
      const [now] = await lockFiles(tx, [file]);
      assertOpen(now);
      if (now.ticket !== file.ticket)
        throw refusal(`Ticket ${file.ticket} is out of date for ${name}.`, status);
      return { outcome: await answer(now, by), wakes: file.subject };
    },
  };
}

export const confirming: Entry<'confirm'> = {
  action: 'confirm',
  survey: (view, ask) =>
    surveyFile(
      view,
      ask.file,
      ({ name, state }) => `${name}, which is ${state}, would be recorded as delivered.`,
      async (file, { requestedBy, logins }) => {
        await fileConfirmed(view.tx, file, requestedBy, logins);
        const caution =
          file.state === 'publishing'
            ? ' An attempt to publish it had begun, so ask UCOP before you send it by hand.'
            : '';
        return `${file.name} is recorded as delivered.${caution}`;
      },
    ),
};

export const resending: Entry<'resend'> = {
  action: 'resend',
  survey: (view, ask) =>
    surveyFile(
      view,
      ask.file,
      ({ name, state, subject }) => {
        if (state !== 'unconfirmed' && state !== 'conflict')
          throw refusal(`${name} is still on its way, so there is nothing to resend.`, {
            when: 'To try at once',
            retry: subject,
          });
        return `${name}, which is ${state}, would be sent again.`;
      },
      async (file) => {
        await fileResent(view.tx, file);
        return `${file.name} will be sent again.`;
      },
    ),
};
