// A plan is what a request would do, and its ticket is a digest of all of it.
import { createHash } from 'node:crypto';
import { literal, queryOne, type Queryable } from '../../database/connection.js';
import type { Cents, CycleKey, Gtn, PayCycle, RequestPlan } from '../../interface/types.js';
import { cycleName, payCycleOf } from '../../payroll/cycles.js';
import { SAMPLE_SIZE } from '../../payroll/messages.js';
import { PLANS, PROGRAMS, VENDORS } from '../../payroll/plans.js';
import type { RequestEvent } from '../../payroll/recovery/journal-events.js';
import { entriesOf, ENTRY_COLUMNS, HAS_MONEY, perGtn, type SsnEntries } from './entries.js';

/** Amounts that would move, in one plan year. */
export interface Moved {
  year: number;
  cycle?: CycleKey;
  entries: SsnEntries;
}

/** A plan as a survey finds it, before it is added up. */
export interface SurveyFacts {
  /** The period, cycle, file or item. A decision about it puts every earlier ticket for it out of date. */
  subject: string;
  /** What would be done. It is no part of the ticket, so it must follow from the rest. */
  summary: string;
  amounts?: Moved[];
  /** Those whom it is about, whether or not their money moves. */
  employees?: string[];
  cycles?: PayCycle[];
  files?: { name: string; version: number; controls: { sha256: string } }[];
  /** How it could misplace money for a reason that only a person can rule out. With any, it needs its ticket. */
  cautions?: string[];
  openItems?: RequestPlan['openItems'];
  /** A kind of decision about its subject that does not put its ticket out of date. */
  unaffectedBy?: RequestEvent['kind'];
  /** Anything else that the decision rests on. */
  terms?: unknown;
}

interface Added {
  digest: string;
  employeeCount: number;
  employeeIds: string[];
  years: ({ year: number } & Record<`${'net' | 'gross'}_${Gtn}`, Cents>)[];
  decisions: number;
}

/** SSNs enter the digest under the database's own key, so that a ticket tells nobody anything about them. */
function addUp(
  tx: Queryable,
  { subject, amounts = [], employees = [], unaffectedBy }: SurveyFacts,
): Promise<Added> {
  const parts = [...amounts, { year: 0, entries: entriesOf([], 'false') }].map(
    ({ year, cycle, entries }: Moved) =>
      `select ${year} as year, ${literal(cycle ? cycleName(cycle) : '')} as cycle, ${ENTRY_COLUMNS}, ssn from (${entries}) entries`,
  );
  const sums = perGtn((gtn) => `coalesce(sum(cents_${gtn}), 0) as cents_${gtn}`);
  return queryOne(
    tx,
    `with moved as materialized (
       select * from (select year, cycle, employee_id, ssn, ${sums} from (${parts.join(' union all ')}) parts group by 1, 2, 3, 4) summed
       where ${HAS_MONEY}
     ), people as (
       select employee_id from moved where employee_id <> '' union select unnest($2::text[]) collate "C"
     )
     select (select coalesce(sum(('x' || left(md5((select key from fsa.digest_key) || moved::text), 15))::bit(60)::bigint), 0)::text from moved) as digest,
            (select count(*) from people) as "employeeCount",
            array(select employee_id from people order by 1 limit ${SAMPLE_SIZE}) as "employeeIds",
            (select coalesce(json_agg(years order by year), '[]') from (
               select year, ${perGtn((gtn) => `sum(cents_${gtn}) as net_${gtn}, sum(abs(cents_${gtn})) as gross_${gtn}`)}
               from (select year, ${sums} from moved group by year, employee_id) accounts group by 1) years) as years,
            (select count(*) from fsa.journal where event ->> 'about' = $1 and event ->> 'kind' is distinct from $3) as decisions`,
    [subject, employees, unaffectedBy],
  );
}

const hashOf = (value: unknown): string => createHash('sha256').update(JSON.stringify(value)).digest('hex');

export async function planOf(tx: Queryable, request: string, raw: SurveyFacts): Promise<RequestPlan> {
  const { subject, summary, employees = [], cautions = [], terms = null } = raw;
  const { digest, employeeCount, employeeIds, years, decisions } = await addUp(tx, raw);
  const money = years.flatMap((sums) =>
    PROGRAMS.flatMap((program) =>
      PLANS.map((plan) => {
        const { id: vendor, gtn } = VENDORS[program];
        return {
          vendor,
          plan,
          year: sums.year,
          cents: sums[`net_${gtn[plan]}`],
          grossCents: sums[`gross_${gtn[plan]}`],
        };
      }),
    ).filter(({ grossCents }) => grossCents > 0),
  );
  const cycles = (raw.cycles ?? []).map(payCycleOf);
  const files = (raw.files ?? []).map(({ name, version, controls }) => ({
    name,
    revision: version,
    sha256: controls.sha256,
  }));
  // In the order of TICKET_PARTS.
  const parts = [[digest, employees.toSorted()], cycles, [files, terms, decisions, ...cautions]].map(hashOf);
  return {
    request,
    subject,
    summary: [summary, ...cautions].join(' WARNING: '),
    money,
    cents: money.reduce((sum, { cents }) => sum + cents, 0),
    grossCents: money.reduce((sum, { grossCents }) => sum + grossCents, 0),
    employeeCount,
    employeeIds,
    cycles,
    files,
    ...(raw.openItems?.length && { openItems: raw.openItems }),
    ticket: hashOf([request, subject, parts]).slice(0, 6) + parts.map((part) => part.slice(0, 2)).join(''),
  };
}
