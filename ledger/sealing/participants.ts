// Reads the participants: where PPS's column names become plain ones.
import type { Gtn, Program } from '../../interface/types.js';
import type { Account, Participant } from '../../payroll/participant.js';
import { meansNoDate } from '../../payroll/people/plausible.js';
import { GTNS, VENDORS } from '../../payroll/plans.js';
import { literal, type Transaction } from '../../database/connection.js';
import { IS_FSA_GTN } from '../amounts/deductions.js';
import { perGtn, sumByEmployee, type Entries } from '../amounts/entries.js';

const PERSON_COLUMNS = {
  employeeId: 'who.employee_id',
  hasPersonalRow: 'per.employee_id is not null',
  hasPayRow: 'pay.employee_id is not null',
  ssn: 'pay.ssn',
  ssnIsShared: 'pay.ssn in (select ssn from pps.pppvzpay_pay group by ssn having count(*) > 1)',
  firstName: 'per.first_name',
  middleName: 'per.middle_name',
  lastName: 'per.last_name',
  birthDate: 'per.birth_date',
  hireDate: 'per.hire_date',
  sex: 'per.sex_code',
  addressLine1: 'pay.address_line1',
  addressLine2: 'pay.address_line2',
  city: 'pay.address_city',
  state: 'pay.address_state',
  zip: 'pay.address_zip',
  livesAbroad: `pay.foreign_address_ind = 'F'`,
  country: 'fad.country_code',
  foreignPostalCode: 'fad.postal_code',
  departmentKnown: 'hme.dept_code is not null',
  departmentLocation: 'hme.location_ind',
  paySchedule: 'pcm.pri_pay_sched',
  medicalPlan: 'ben.health_plan',
  dentalPlan: 'ben.dental_plan',
  visionPlan: 'ben.vision_plan',
  bargainingUnit: 'ben.unit_code',
  representation: 'ben.rep_code',
  healthTermination: 'ben.health_fsa_term_date',
  dependentCareTermination: 'ben.depcare_term_date',
};

/** Drafts are stored in this column order, so a run in flight depends on it: only ever append. */
const COLUMNS = [
  ...Object.entries(PERSON_COLUMNS),
  ...GTNS.flatMap((gtn) => [`annual_${gtn}`, `effective_${gtn}`, `cents_${gtn}`]).map((name) => [name, name]),
  ['foreignFlag', 'pay.foreign_address_ind'],
];
const AT = Object.fromEntries(COLUMNS.map(([name], index) => [name, index])) as Record<
  keyof typeof PERSON_COLUMNS | 'foreignFlag' | `${'annual' | 'effective' | 'cents'}_${Gtn}`,
  number
>;

/** Everyone with an election or with one of `entries`, in employee ID order. */
function participantsQuery(entries: Entries, heldBack: string[]): string {
  // Any balance row is an election; only the U balance is its annual amount.
  const annual = (gtn: Gtn): string => `
    case when bool_or(gtn_number = '${gtn}')
      then coalesce((max(gtn_amt) filter (where gtn_number = '${gtn}' and gtn_ind = 'U') * 100)::bigint, 0)
    end as annual_${gtn}`;
  return `
    select ${COLUMNS.map(([, expression]) => expression).join(', ')}
    from (
      select * from (
        select employee_id::text collate "C" as employee_id,
               ${perGtn(annual)}
        from pps.pppvzdbl_dbl where gtn_number ${IS_FSA_GTN} group by 1
      ) elections full join (${sumByEmployee(entries)}) activity using (employee_id)
    ) who
    left join (
      select employee_id, ${perGtn((gtn) => `max(ded_eff_date) filter (where benrate_gtn = '${gtn}') as effective_${gtn}`)}
      from pps.pppvzbrs_brs where benrate_gtn ${IS_FSA_GTN} group by employee_id
    ) brs on brs.employee_id = who.employee_id
    left join pps.pppvzper_per per on per.employee_id = who.employee_id
    left join pps.pppvzpay_pay pay on pay.employee_id = who.employee_id
    left join pps.pppvzben_ben ben on ben.employee_id = who.employee_id
    left join pps.pppvzpcm_pcm pcm on pcm.employee_id = who.employee_id
    left join pps.pppvzfad_fad fad on fad.employee_id = who.employee_id
    left join pps.pppvzhme_hme hme on hme.dept_code = per.home_dept
    ${heldBack.length > 0 ? `where who.employee_id not in (${heldBack.map(literal).join(', ')})` : ''}
    order by who.employee_id`;
}

const PAGE_BYTES = 128 * 1024;

/** The participants as pages of whole lines in COPY's text format. */
export async function* extractParticipants(
  tx: Transaction,
  entries: Entries,
  heldBack: string[],
): AsyncGenerator<Buffer> {
  let pending: Buffer = Buffer.alloc(0);
  for await (const bytes of tx.copyOut(
    `copy (${participantsQuery(entries, heldBack)}) to stdout (null '')`,
  )) {
    pending = Buffer.concat([pending, bytes]);
    for (;;) {
      const end = pending.indexOf(0x0a, PAGE_BYTES) + 1;
      if (end === 0) break;
      yield pending.subarray(0, end);
      pending = pending.subarray(end);
    }
  }
  if (pending.length > 0) yield pending;
}

/** Turns extracted pages into participants as `program` sees them. */
export async function* parseParticipants(
  pages: AsyncIterable<Buffer>,
  program: Program,
): AsyncGenerator<Participant[]> {
  const { gtn } = VENDORS[program];
  const health = accountReader(gtn.health, AT.healthTermination);
  const dependentCare = accountReader(gtn.dependentCare, AT.dependentCareTermination);

  function participant(line: string): Participant {
    const cells = line.includes('\\') ? line.split('\t').map(unescape) : line.split('\t');
    // A replica's CHAR columns come padded.
    const text = (at: number): string => cells[at]!.trimEnd();
    return {
      employeeId: text(AT.employeeId),
      hasPersonalRow: cells[AT.hasPersonalRow] === 't',
      hasPayRow: cells[AT.hasPayRow] === 't',
      ssn: text(AT.ssn),
      ssnIsShared: cells[AT.ssnIsShared] === 't',
      firstName: text(AT.firstName),
      middleName: text(AT.middleName),
      lastName: text(AT.lastName),
      birthDate: date(cells[AT.birthDate]),
      hireDate: date(cells[AT.hireDate]),
      sex: text(AT.sex),
      addressLine1: text(AT.addressLine1),
      addressLine2: text(AT.addressLine2),
      city: text(AT.city),
      state: text(AT.state),
      zip: text(AT.zip),
      livesAbroad: cells[AT.livesAbroad] === 't',
      foreignFlag: cells[AT.foreignFlag]?.trim().toUpperCase(),
      country: text(AT.country),
      foreignPostalCode: text(AT.foreignPostalCode),
      departmentKnown: cells[AT.departmentKnown] === 't',
      departmentLocation: text(AT.departmentLocation),
      paySchedule: text(AT.paySchedule),
      medicalPlan: text(AT.medicalPlan),
      dentalPlan: text(AT.dentalPlan),
      visionPlan: text(AT.visionPlan),
      bargainingUnit: text(AT.bargainingUnit),
      representation: text(AT.representation),
      accounts: { health: health(cells), dependentCare: dependentCare(cells) },
    };
  }

  for await (const page of pages)
    yield page
      .toString('utf8', 0, page.length - 1)
      .split('\n')
      .map(participant);
}

function accountReader(gtn: Gtn, terminationAt: number): (cells: string[]) => Account {
  const [annualAt, effectiveAt, centsAt] = [AT[`annual_${gtn}`], AT[`effective_${gtn}`], AT[`cents_${gtn}`]];
  return (cells) => ({
    elected: cells[annualAt] !== '',
    annual: Number(cells[annualAt]),
    effectiveDate: date(cells[effectiveAt]),
    terminationDate: date(cells[terminationAt]),
    active: cells[centsAt] !== '',
    amount: Number(cells[centsAt]),
  });
}

/** A replica has not been through the loader. */
const date = (cell = ''): string => (cell === '' || meansNoDate(cell) ? '' : cell);

/** Apart from the backslash, COPY escapes only control characters, and the files make those blanks. */
const unescape = (cell: string): string =>
  cell.replace(/\\(.)/g, (_, letter) => (letter === '\\' ? '\\' : ' '));
