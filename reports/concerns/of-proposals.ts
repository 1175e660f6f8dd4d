// Requests that wait for signatures.
import { campusDate } from '../../payroll/dates.js';
import { planLine } from '../../payroll/requests/plan-words.js';
import { whoOf } from '../../payroll/wording/placeholders.js';
import { nameOfProposal, remediesForProposal, standingProposals } from '../../ledger/requests/proposals.js';
import type { ConcernKind } from './kind.js';

export const proposal: ConcernKind = {
  isSlow: true,
  find: async ({ view }) =>
    (await standingProposals(view)).map(({ plan, ...proposed }) => ({
      id: nameOfProposal(proposed),
      subject: plan.subject,
      since: campusDate(new Date(proposed.at)),
      cents: plan.grossCents,
      sentence: `A request about ${plan.subject} waits for ${proposed.logins.length > 0 ? 'a second signature' : 'two signatures'}.`,
      lines: [planLine(plan), `Proposed by ${whoOf(proposed)}.`],
      remedies: remediesForProposal(proposed, plan),
    })),
};
