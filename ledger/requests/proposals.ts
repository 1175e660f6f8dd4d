// Requests that wait for signatures.
import type { RequestPlan } from '../../interface/types.js';
import { InputError } from '../../payroll/errors.js';
import { PERIOD_PATTERN } from '../../payroll/periods.js';
import { formOf, type Ask, type RequestName } from '../../payroll/requests/forms.js';
import type { Remedy, RequestRemedy } from '../../payroll/requests/remedies.js';
import { queryOne, type Queryable } from '../../database/connection.js';
import type { LedgerView } from '../open-items/item.js';
import { planRequest } from './table.js';

export interface Proposed {
  id: number;
  request: RequestName;
  ticket: string;
  ask: Ask<RequestName>;
  requestedBy: string;
  /** Those who have signed it. None if a signal proposed it. */
  logins: string[];
  at: string;
}

const COLUMNS = 'id, request, ticket, ask, requested_by as "requestedBy", logins, at';

/** Each with its plan, leaving out those that have lapsed. It only reads. */
export async function standingProposals(view: LedgerView): Promise<(Proposed & { plan: RequestPlan })[]> {
  const standing = [];
  for (const proposed of await view.tx.query<Proposed>(`select ${COLUMNS} from fsa.proposal order by id`)) {
    try {
      const { plan } = await planRequest(view, proposed.request, proposed.ask);
      if (plan.ticket === proposed.ticket) standing.push({ ...proposed, plan });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return standing;
}

export async function forgetLapsed(view: LedgerView): Promise<void> {
  const standing = (await standingProposals(view)).map(({ id }) => id);
  await view.tx.query('delete from fsa.proposal where id <> all ($1)', [standing]);
}

/** Adds the logins to the proposal with this ticket, which it makes if need be. No login counts twice. */
export function propose(
  tx: Queryable,
  { request, ticket, ask, requestedBy, logins }: Omit<Proposed, 'id' | 'at'>,
): Promise<Proposed> {
  return queryOne(
    tx,
    `insert into fsa.proposal as p (request, ticket, ask, requested_by, logins) values ($1, $2, $3, $4, $5)
     on conflict (request, ticket) do update
       set logins = case when excluded.logins <@ p.logins then p.logins else p.logins || excluded.logins end,
           requested_by = case when p.logins = '{}' then excluded.requested_by else p.requested_by end
     returning ${COLUMNS}`,
    [request, ticket, ask, requestedBy, logins],
  );
}

export async function useUp(tx: Queryable, { id }: Proposed): Promise<void> {
  await tx.query('delete from fsa.proposal where id = $1', [id]);
}

export const nameOfProposal = ({ id }: Proposed): string => `proposal-${id}`;

/** The command that signs it, then the one that withdraws it. */
export function remediesForProposal(proposed: Proposed, { subject }: RequestPlan): Remedy[] {
  const { request, ask, ticket, logins } = proposed;
  // A signal may name a period by one of its cycles, which a command cannot.
  const period = 'period' in formOf(request).fields && PERIOD_PATTERN.test(subject) && { period: subject };
  return [
    {
      ...({ request, ask: { ...ask, ...period }, ticket } as RequestRemedy),
      when: `To sign it, under ${logins.length > 0 ? `a login other than ${logins.join(' or ')}` : 'your own login'}`,
      onlyByCommand: true,
    },
    { when: 'To withdraw it', request: 'cancel', ask: { proposal: nameOfProposal(proposed) } },
  ];
}
