import type { BookedCycle, Vendor } from '../../interface/types.js';
import type { Planned } from '../../ledger/requests/table.js';
import { bookedCycles, requireRevision, type Snapshot } from '../../ledger/sealing/revisions.js';
import { cycleName } from '../../payroll/cycles.js';
import { InputError } from '../../payroll/errors.js';
import { parsePeriod } from '../../payroll/periods.js';
import { GTN_NAMES, gtnsOf, VENDOR_PROGRAMS, vendorsOf } from '../../payroll/plans.js';
import { MAX_HELD_BACK } from '../../payroll/requests/fields.js';
import { dollars } from '../../payroll/wording/money.js';
import type { Environment } from '../../runtime/setting-reader.js';
import type { Temporal } from '../../runtime/temporal.js';
import { employeesArgument } from '../arguments.js';
import { discardQuestion } from '../confirmation.js';
import { withBoth, type Connected } from '../connections.js';
import { table } from '../format/text-layout.js';
import { employeesListedIn } from '../rejected-list.js';
import { reasonOf, request, type RequestFlags } from '../requesting.js';
import type { Result } from '../terminal.js';

export interface VoidFlags extends RequestFlags {
  only?: Vendor;
  employee?: string[];
  from?: string;
}

async function voidRecords(
  connected: Connected & { temporal: Temporal },
  live: Snapshot,
  only: Vendor,
  flags: VoidFlags,
): Promise<Result> {
  const { employee = [], from } = flags;
  const { period, revision } = live;
  const { employees: listed = [], notes = [] } =
    from === undefined ? {} : await employeesListedIn(from, connected.db, live, VENDOR_PROGRAMS[only]);
  const employees = [...new Set([...employeesArgument(employee), ...listed])];
  if (employees.length === 0 && notes.length > 0)
    throw new InputError(['Nothing was taken back.', ...notes].join(' '));
  if (employees.length === 0 || employees.length > MAX_HELD_BACK)
    throw new InputError(
      `Name from 1 to ${MAX_HELD_BACK} employees at a time. If the vendor rejected its whole file, use fsa replace ${period} --only ${only}.`,
    );
  return request(connected, 'void', { period, revision, only, employees }, flags, {
    json: () => ({ period, revision, only, employees, notes }),
    details: () => [notes],
    question: ({ plan }) => ({
      text: `If the vendor has posted any of these records, it will be paid twice.\nDid it reject all that ${plan.files[0]?.name} has for them, in both plans?`,
      otherwise: 'Answer yes, or pass --yes, once the vendor has said so.',
    }),
  });
}

export function voidCommand(env: Environment, periodText: string, flags: VoidFlags): Promise<Result> {
  const period = parsePeriod(periodText).id;
  reasonOf('void', flags);
  if (!flags.only && (flags.employee ?? flags.from) !== undefined)
    throw new InputError('--employee and --from need --only, with the vendor that rejected the records.');
  return withBoth(env, async (connected) => {
    const live = await requireRevision(connected.db, period);
    if (flags.only) return voidRecords(connected, live, flags.only, flags);
    const { revision } = live;
    const booked = await bookedCycles(connected.db, live.id);
    const gtns = vendorsOf(live).flatMap(gtnsOf);
    const toSend = ({ survey }: Planned<'void'>): BookedCycle[] =>
      booked.map((cycle) => ({ ...cycle, centsByGtn: survey.centsByCycle![cycleName(cycle)]! }));
    return request(connected, 'void', { period, revision }, flags, {
      json: (planned) => ({ period, revision, cycles: toSend(planned) }),
      details: (planned) => [
        table(
          ['To be sent again', ...gtns.map((gtn) => GTN_NAMES[gtn])],
          toSend(planned).map((cycle) => [
            cycleName(cycle),
            ...gtns.map((gtn) => dollars(cycle.centsByGtn[gtn])),
          ]),
        ),
      ],
      question: ({ plan }) => discardQuestion(plan, 'If only one was rejected, use fsa replace with --only.'),
    });
  });
}
