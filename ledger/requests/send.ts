// Storing one of the other interface files for an analyst, who cannot. Its bytes come with their signature, since they
// hold SSNs and may not pass through Temporal.
import { InputError } from '../../payroll/errors.js';
import { findKind, nameFile } from '../../payroll/other-files/interface-files.js';
import { submitFile, submittedFiles } from '../../database/outbox/submit.js';
import { readEnclosure } from '../../database/signatures.js';
import type { Entry } from './entry.js';

export const sending: Entry<'send'> = {
  action: 'send',

  async survey({ tx }, { file: subject, kind: kindText, date, cycle, replace = false, ...controls }) {
    const kind = findKind(kindText);
    const file = kind && nameFile(kind, date, cycle);
    if (file?.subject !== subject)
      throw new InputError(`That kind and date do not give the file ${subject}.`);
    const namesakes = await submittedFiles(tx, 'f.name = $1', [file.name]);
    const replaced = namesakes.filter(
      (other) => replace && other.subject === subject && other.state !== 'withdrawn',
    );
    return {
      subject,
      summary: `${subject}, with SHA-256 ${controls.sha256}, would be stored and delivered${replaced.length > 0 ? ', in place of the one that UCOP has discarded' : ''}.`,
      files: replaced,
      terms: [date, controls.sha256, controls.records, controls.bytes, replace, namesakes.at(-1)?.version],
      async apply({ key }) {
        const { outcome } = await submitFile(tx, file, {
          controls,
          replace,
          open: () => readEnclosure(tx, key),
        });
        return { outcome, wakes: subject };
      },
    };
  },
};
