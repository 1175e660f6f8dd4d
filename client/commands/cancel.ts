import type { RequestPlan } from '../../interface/types.js';
import { InputError } from '../../payroll/errors.js';
import { isOtherFile } from '../../payroll/other-files/interface-files.js';
import { parsePeriod } from '../../payroll/periods.js';
import { PROPOSAL_NAME } from '../../payroll/requests/forms.js';
import type { Environment } from '../../runtime/setting-reader.js';
import type { Question } from '../confirmation.js';
import { withBoth } from '../connections.js';
import { reasonOf, request, type RequestFlags } from '../requesting.js';
import { requireFile } from '../sealed-files.js';
import type { Result } from '../terminal.js';

const willTheyLoad = ({ plan }: { plan: RequestPlan }): Question | undefined =>
  plan.files.length === 0
    ? undefined
    : {
        text: `Will the vendors have this money from ${plan.files.map(({ name }) => name).join(' and ')} after all?`,
        otherwise: 'If they will not, fsa status says how to finish what was begun.',
        onlyOnTerminal: true,
      };

function withdraw(env: Environment, given: string, flags: RequestFlags): Promise<Result> {
  const correction = given.trim().toLowerCase();
  if (!/^[0-9a-f]{8}$/.test(correction))
    throw new InputError(
      "--correction must be a correction's ID, such as 3f9a1c2e. fsa status lists those that are pending.",
    );
  return withBoth(env, (connected) =>
    request(connected, 'withdraw', { correction }, flags, {
      json: () => ({ correction }),
      question: willTheyLoad,
    }),
  );
}

export function cancel(
  env: Environment,
  subjectText: string | undefined,
  flags: RequestFlags & { correction?: string },
): Promise<Result> {
  reasonOf('cancel', flags);
  if ((subjectText === undefined) === (flags.correction === undefined))
    throw new InputError('Give either a period, or --correction with the ID of a correction to withdraw.');
  if (subjectText === undefined) return withdraw(env, flags.correction!, flags);
  if (PROPOSAL_NAME.test(subjectText))
    return withBoth(env, (connected) =>
      request(connected, 'cancel', { proposal: subjectText.toLowerCase() }, flags, { isLocal: true }),
    );
  const period = isOtherFile(subjectText) ? undefined : parsePeriod(subjectText).id;
  return withBoth(env, async (connected) => {
    if (period === undefined) {
      const { subject } = await requireFile(connected.db, subjectText);
      return request(connected, 'cancel', { file: subject }, flags, {
        isLocal: true,
        json: () => ({ subject }),
      });
    }
    return request(connected, 'cancel', { period }, flags, {
      json: () => ({ period }),
      question: willTheyLoad,
    });
  });
}
