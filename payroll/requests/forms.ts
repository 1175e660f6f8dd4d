// How each request is asked for: its input, its signal and its command. Workflows read this half of the request table,
// and ledger/requests/table.ts has the half that acts.
import * as z from 'zod';
import type { CycleKey, DeskRequest } from '../../interface/types.js';
import { REASON_PLACEHOLDER } from '../wording/placeholders.js';
import {
  date,
  employeeIds,
  FILE_NAME,
  fileTicket,
  flag,
  matching,
  note,
  object,
  period,
  ticket,
  vendor,
  whole,
  type Input,
} from './fields.js';

const cycleCode = matching(/^[0-9A-Z]{1,2}$/, 'a cycle code such as MO');
const file = matching(FILE_NAME, 'a file name such as FSA467.S1JAN09');
export const PROPOSAL_NAME = /^proposal-\d{1,9}$/i;
const proposal = matching(PROPOSAL_NAME, 'a name such as proposal-7').toLowerCase();
const revision = whole(1, 1_000_000, "the number of the period's current revision");
const someCycle = { cycleCode: cycleCode.optional(), cycleEndDate: date.optional() };
const NEEDS_CYCLE = 'needs cycleCode and cycleEndDate';

interface Form<Ask> {
  /** Its name as a signal or an update to the desk. */
  signal: string;
  /** The period's or the file's own workflow takes it too, under this name. */
  runSignal?: string;
  /** Its subject follows this in the desk's timeline. */
  title: string;
  /** It changes what the vendors are taken to hold with no file to show it, so an alert says so. */
  isAnnounced?: true;
  /** Completes "To ..., send the signal". */
  purpose: string;
  example: string;
  fields: z.ZodRawShape;
  /** What is wrong with fields that are each right by themselves. */
  fault?(ask: Ask): string | false | undefined;
  /** What the audit table says that it is about. */
  subject(ask: Ask): string;
  /** The words after `fsa`, with no reason or ticket. */
  command(ask: Ask): (string | false | undefined | 0)[];
  /** Its reason is optional. */
  mayLackReason?: true;
  /** It only delays money and can be undone, so it is offered with no ticket. */
  isHarmless?: true;
  /** It can pay nothing twice, so one person may do it even where other requests need two signatures. */
  needsOnePerson?(ask: Ask): boolean;
  /** Only its command can make it, so the desk's page does not offer it. */
  bringsFile?: true;
  /** Its command takes no `--reason`. */
  hasOwnReason?: true;
  /** It answers one situation, so it must have that one's ticket: a plan's digest, or a file's number. */
  needsTicket?: z.ZodType<string | number>;
}

const form = <Shape extends z.ZodRawShape>(
  fields: Shape,
  rest: Omit<Form<z.output<z.ZodObject<Shape>>>, 'fields'>,
): Form<z.output<z.ZodObject<Shape>>> => ({ fields, ...rest });

const cycleIn = (ask: { cycleCode?: string; cycleEndDate?: string }): string =>
  `${ask.cycleCode} ${ask.cycleEndDate}`;

const fileAnswer = (name: string, purpose: string) =>
  form(
    { file },
    {
      title: `Record the ${name} of`,
      signal: name,
      runSignal: name,
      purpose,
      example: '{"file":"FILE","ticket":0,"reason":"TEXT"}',
      subject: (ask) => ask.file,
      command: (ask) => [name, ask.file],
      needsTicket: fileTicket,
      mayLackReason: true,
    },
  );

export const FORMS = {
  approve: form(
    { period },
    {
      title: 'Approve',
      signal: 'approve',
      runSignal: 'approve',
      purpose: 'let a held run go',
      example: '{"period":"YYYY-MM-S1","ticket":"TICKET","reason":"TEXT"}',
      subject: (ask) => ask.period,
      command: (ask) => ['approve', ask.period],
      needsTicket: ticket,
    },
  ),

  holdBack: form(
    { period, holdBack: employeeIds.optional(), release: employeeIds.optional() },
    {
      title: 'Hold back or release employees of',
      signal: 'holdBack',
      runSignal: 'retry',
      isHarmless: true,
      needsOnePerson: () => true,
      purpose: 'leave employees out of a run that is not sealed, or (with release) to put them back',
      example: '{"period":"YYYY-MM-S1","holdBack":["EMPLOYEE_ID"],"reason":"TEXT"}',
      fault: (ask) => !ask.holdBack?.length && !ask.release?.length && 'needs holdBack or release',
      subject: (ask) => ask.period,
      command: ({ period: id, holdBack = [], release = [] }) => [
        `retry ${id}`,
        holdBack.length > 0 && `--hold-back ${holdBack.join(' ')}`,
        release.length > 0 && `--release ${release.join(' ')}`,
      ],
      mayLackReason: true,
    },
  ),

  confirm: fileAnswer('confirm', 'record that UCOP has a file'),
  resend: fileAnswer('resend', 'send a file again that UCOP does not have'),

  reprocess: form(
    {
      ...someCycle,
      sendInFull: flag.optional(),
      addCycles: z.literal(false, 'needs replaceRevision').optional(),
    },
    {
      title: 'Reprocess',
      signal: 'reprocessCycle',
      purpose: "send a corrected cycle's difference with the next files",
      example: '{"cycleCode":"MO","cycleEndDate":"YYYY-MM-DD","reason":"TEXT"}',
      fault: (ask) => !(ask.cycleCode && ask.cycleEndDate) && NEEDS_CYCLE,
      subject: cycleIn,
      command: (ask) => ['reprocess', cycleIn(ask), ask.sendInFull && '--send-in-full'],
    },
  ),

  replace: form(
    {
      replaceRevision: revision,
      period: period.optional(),
      ...someCycle,
      runDate: date.optional(),
      only: vendor.optional(),
      addCycles: flag.optional(),
      year: whole(1000, 9999, 'a four-digit number').optional(),
      sendInFull: z.literal(false, 'cannot go with replaceRevision').optional(),
    },
    {
      title: 'Replace',
      signal: 'reprocessCycle',
      purpose:
        "replace a period's files once UCOP has discarded them, or (with only) the one that a vendor rejected",
      example: '{"period":"YYYY-MM-S1","replaceRevision":1,"reason":"TEXT"}',
      fault: (ask) =>
        (ask.cycleCode || ask.cycleEndDate || !ask.period) && !(ask.cycleCode && ask.cycleEndDate)
          ? `${NEEDS_CYCLE}, or period`
          : Boolean(ask.only && ask.year) &&
            'cannot have both only and year, since a period has one plan year',
      subject: (ask) => ask.period ?? cycleIn(ask),
      command: (ask) => [
        'replace',
        ask.period,
        ask.only && `--only ${ask.only}`,
        ask.runDate && `--run-date ${ask.runDate}`,
        ask.addCycles && '--add-cycles',
        ask.year && `--year ${ask.year}`,
      ],
    },
  ),

  cancel: form(
    { period: period.optional(), file: file.optional(), proposal: proposal.optional() },
    {
      title: 'Cancel',
      signal: 'cancelPeriod',
      needsOnePerson: () => true,
      purpose: 'drop a run or a replacement that is not sealed, or a void that is not finished',
      example: '{"period":"YYYY-MM-S1","reason":"TEXT"}',
      fault: (ask) =>
        [ask.period, ask.file, ask.proposal].filter(Boolean).length !== 1 &&
        'needs period, or else file or proposal',
      subject: (ask) => ask.period ?? ask.file ?? ask.proposal!,
      command: (ask) => ['cancel', ask.period ?? ask.file ?? ask.proposal],
    },
  ),

  withdraw: form(
    { correction: matching(/^[0-9A-F]{8}$/, "a correction's ID, in quotes").toLowerCase() },
    {
      title: 'Withdraw correction',
      isAnnounced: true,
      signal: 'cancelPeriod',
      purpose: 'withdraw a correction that no run has sent yet',
      example: '{"correction":"ID","reason":"TEXT"}',
      subject: (ask) => ask.correction,
      command: (ask) => ['cancel --correction', ask.correction],
    },
  ),
  void: form(
    { period, revision, only: vendor.optional(), employees: employeeIds.optional() },
    {
      title: 'Void',
      isAnnounced: true,
      signal: 'voidPeriod',
      purpose:
        'take back a period once UCOP has discarded its files, so that the next run sends its money; or (with only and employees) just the records that a vendor rejected',
      fault: (ask) => !ask.only !== !ask.employees?.length && 'needs both only and employees, or neither',
      example: '{"period":"YYYY-MM-S1","revision":1,"reason":"TEXT"}',
      subject: (ask) => ask.period,
      command: (ask) => [
        'void',
        ask.period,
        ask.only && `--only ${ask.only}`,
        ask.employees?.length && `--employee ${ask.employees.join(' ')}`,
      ],
    },
  ),

  settle: form(
    {
      item: matching(/^[0-9A-F]{8}$/, "an item's ID, in quotes").toLowerCase(),
      cents: z.int('must be whole cents').optional(),
    },
    {
      title: 'Settle',
      isAnnounced: true,
      signal: 'settleItem',
      purpose: 'close an item that was put right by other means',
      example: '{"item":"ITEM","reason":"TEXT"}',
      subject: (ask) => ask.item,
      command: (ask) => ['settle', ask.item],
    },
  ),

  purge: form(
    { before: date.optional(), ...someCycle },
    {
      title: 'Purge',
      signal: 'purge',
      purpose:
        "delete old payroll and old files' bytes, or (with cycleCode and cycleEndDate) one cycle loaded by mistake",
      example: '{"before":"YYYY-MM-DD","reason":"TEXT"}',
      fault: (ask) =>
        !(ask.before ? !ask.cycleCode && !ask.cycleEndDate : ask.cycleCode && ask.cycleEndDate) &&
        'needs before, or else cycleCode and cycleEndDate',
      subject: (ask) => (ask.before ? `paid before ${ask.before}` : cycleIn(ask)),
      command: (ask) => ['purge', ask.before ? `--before ${ask.before}` : `--cycle ${cycleIn(ask)}`],
    },
  ),

  cutOver: form(
    {
      before: date.optional(),
      lastPeriod: period.optional(),
      table: z
        .array(object({ code: cycleCode, endDate: date, checkDate: date, sent: flag }), 'must be a list')
        .optional(),
    },
    {
      title: 'Cut over',
      signal: 'initCycles',
      hasOwnReason: true,
      purpose: 'set or correct the date of the cut-over',
      example: '{"before":"YYYY-MM-DD","reason":"TEXT"}',
      fault: (ask) =>
        !ask.table &&
        (!ask.before ? 'needs before' : Boolean(ask.lastPeriod) && 'has lastPeriod, which goes with a table'),
      subject: (ask) => (ask.table ? "by the mainframe's PPPSHP" : `paid before ${ask.before}`),
      command: (ask) => [
        'init-cycles',
        ask.table && '--from FILE',
        ask.lastPeriod && `--last-period ${ask.lastPeriod}`,
        ask.before && `--before ${ask.before}`,
        '--update',
      ],
    },
  ),

  send: form(
    {
      file,
      kind: matching(/^[0-9A-Z-]{1,30}$/, 'a kind of file such as UNION495'),
      date,
      cycle: cycleCode.optional(),
      replace: flag.optional(),
      sha256: matching(/^[0-9A-F]{64}$/, 'a SHA-256').toLowerCase(),
      records: whole(0, Number.MAX_SAFE_INTEGER, 'a count'),
      bytes: whole(0, Number.MAX_SAFE_INTEGER, 'a count'),
    },
    {
      title: 'Store',
      signal: 'storeFile',
      bringsFile: true,
      mayLackReason: true,
      needsOnePerson: (ask) => !ask.replace,
      purpose: "store the file that an analyst's command has left in the database",
      example: '{"file":"FILE","kind":"KIND","date":"YYYY-MM-DD"}',
      subject: (ask) => ask.file,
      command: (ask) => [
        `send ${ask.kind} PATH --date ${ask.date}`,
        ask.cycle && `--cycle ${ask.cycle}`,
        ask.replace && `--replace --reason ${REASON_PLACEHOLDER}`,
      ],
    },
  ),
};

export type RequestName = keyof typeof FORMS;
export const REQUEST_NAMES = Object.keys(FORMS) as RequestName[];

/** What a request asks for, apart from who asks and why. */
export type Ask<Name extends RequestName> = Asks[Name];
type Asks = { [Name in RequestName]: Parameters<(typeof FORMS)[Name]['subject']>[0] };
export const formOf = <Name extends RequestName>(name: Name): Form<Ask<Name>> => FORMS[name] as never;

export const cycleAsked = ({ cycleCode: code = '', cycleEndDate: endDate = '' }): CycleKey => ({
  code,
  endDate,
});
export const askingFor = ({ code, endDate }: CycleKey) => ({ cycleCode: code, cycleEndDate: endDate });

/** Two signals each serve two requests, which a field tells apart. */
export function requestBehind(signal: string, given: unknown): RequestName {
  const { replaceRevision, correction } = Object(given) as Record<string, unknown>;
  if (signal === FORMS.replace.signal && replaceRevision !== undefined) return 'replace';
  if (signal === FORMS.withdraw.signal && correction !== undefined) return 'withdraw';
  return REQUEST_NAMES.find((name) => FORMS[name].signal === signal)!;
}

export type Asking = Partial<Omit<DeskRequest, 'ticket'>> & { ticket?: string | number };

/** A request as the desk takes it. */
export function deskInput<Name extends RequestName>(name: Name): Input<Ask<Name> & Asking> {
  const own = formOf(name);
  const schema = object({
    ...own.fields,
    reason: note.optional(),
    dryRun: flag.optional(),
    ticket: (own.needsTicket ?? ticket).optional(),
    requestedBy: note.optional(),
    requestId: note.optional(),
    proven: flag.optional(),
  }).superRefine((given, context) => {
    const fault = own.fault?.(given as Ask<Name>);
    if (fault) context.addIssue(fault);
    if (own.needsTicket && !given.ticket && !given.dryRun) context.addIssue('needs ticket');
    if (!given.reason && !given.dryRun && !own.mayLackReason)
      context.addIssue({ code: 'custom', path: ['reason'], message: 'must be text' });
  });
  return { schema: schema as never, example: own.example };
}
