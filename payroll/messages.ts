import type { DeliveryReport, Message, Severity } from '../interface/types.js';

const SEE_DBA = 'Have the database administrator correct it, then retry.';
const NO_PER_ROW = 'No pppper (personal data) row for the employee. Load one, or hold the employee back.';
const NO_PAY_ROW = 'No ppppay (SSN and address) row for the employee. Load one, or hold the employee back.';
const NO_LOCATION = 'No campus location code. Load pppccr.csv with one row that holds a two-digit code.';

/** Numbers that start with 46 are the University's; those that start with FSA are ours. */
const MESSAGES = {
  sentCycleChanged: [
    '46-506',
    'warning',
    'Payroll data of a sent cycle has changed. fsa reconcile shows the difference, and what to check before you send it with fsa reprocess.',
  ],
  shpsSelectionFailed: ['46-601', 'stop', `Unable to select the SHPS employees. ${SEE_DBA}`],
  shpsNoPersonalRow: ['46-602', 'stop', NO_PER_ROW],
  shpsNoPayRow: ['46-603', 'stop', NO_PAY_ROW],
  shpsNoLocation: ['46-604', 'stop', NO_LOCATION],
  shpsDeductionsFailed: ['46-605', 'stop', `Unable to read the SHPS deductions. ${SEE_DBA}`],
  shpsSqlError: ['46-606', 'stop', `PPP466 failed with an SQL error. ${SEE_DBA}`],
  conexisSelectionFailed: ['46-701', 'stop', `Unable to select the CONEXIS employees. ${SEE_DBA}`],
  conexisNoPersonalRow: ['46-702', 'stop', NO_PER_ROW],
  conexisNoPayRow: ['46-703', 'stop', NO_PAY_ROW],
  conexisNoLocation: ['46-704', 'stop', NO_LOCATION],
  conexisDeductionsFailed: ['46-705', 'stop', `Unable to read the CONEXIS deductions. ${SEE_DBA}`],
  conexisSqlError: ['46-706', 'stop', `PPP467 failed with an SQL error. ${SEE_DBA}`],
  badCard: ['46-707', 'stop', 'Invalid run specification record. Give one line such as PPP467-SPEC2010.'],
  badYear: ['46-708', 'stop', 'The run specification year must be numeric: four digits, such as 2010.'],
  unusualYear: [
    '46-709',
    'warning',
    "The reporting year is neither the period's year nor the next. It was used as given.",
  ],
  badSsn: [
    'FSA-101',
    'stop',
    "The SSN is not nine digits, or is a placeholder or the employee's ID. Correct it, or hold the employee back.",
  ],
  amountTooLarge: [
    'FSA-102',
    'stop',
    'An amount is too large for its field. Correct it, or hold the employee back.',
  ],
  heldBackOnPurgedCycle: [
    'FSA-103',
    'stop',
    'A held-back employee is owed money on a purged cycle, which no later run could send. Load the cycle again, then retry.',
  ],
  employeeRepeated: [
    'FSA-104',
    'stop',
    'The payroll views return the employee more than once. Correct the views, then retry.',
  ],
  wrongDatabase: [
    'FSA-105',
    'stop',
    'The worker does not have the database that sent the last file, so nothing is sealed or sent.',
  ],
  requestUnfinished: [
    'FSA-106',
    'stop',
    'A request about this period is not finished, so nothing is built or sent. fsa status says how to finish it.',
  ],
  blankField: ['FSA-201', 'warning', 'A required field is blank.'],
  textCut: ['FSA-202', 'warning', 'Text was cut to fit its field.'],
  noElection: ['FSA-203', 'warning', 'A deduction has no election. It was sent.'],
  unknownDepartment: [
    'FSA-204',
    'warning',
    'The home department is not in ppphme. The campus division was used.',
  ],
  sharedSsn: ['FSA-205', 'warning', 'One SSN stands under two employee IDs.'],
  terminatesBeforeStart: ['FSA-206', 'warning', 'Coverage terminates before it starts.'],
  noCycles: ['FSA-207', 'warning', 'No pay cycles to process. The files carry no deductions.'],
  earlierYearWaits: [
    'FSA-208',
    'warning',
    'A cycle paid in an earlier year waits for a run of that year. fsa reconcile says how to send it.',
  ],
  heldBack: [
    'FSA-209',
    'warning',
    'The employee was held back. What is owed is an item, until a run of the same plan year sends it.',
  ],
  sentElsewhere: [
    'FSA-210',
    'warning',
    'A cycle that was once marked processed waits, because the ledger does not know what was sent for it. See fsa reprocess --help.',
  ],
  carriedInAnotherYear: [
    'FSA-211',
    'warning',
    'Earlier files carried this cycle in another plan year. Check that the difference belongs to this one.',
  ],
  paidBeforeCutOver: [
    'FSA-212',
    'warning',
    'A cycle paid before the cut-over waits, because the ledger does not know what the mainframe sent for it. See fsa reconcile.',
  ],
  startsAfterEnd: ['FSA-213', 'warning', 'Coverage starts after the plan year ends.'],
  namesNoPlan: ['FSA-214', 'warning', 'The enrollment (60) record names no plan.'],
  onlyShps: [
    'FSA-215',
    'warning',
    'This has only the SHPS GTNs, 338 and 335, and they are empty. The money is with CONEXIS.',
  ],
  cycleNotNamed: [
    'FSA-216',
    'warning',
    'This load has cycles before and after an unsent one that it does not name. If payroll has withdrawn that cycle, remove it with fsa purge --cycle.',
  ],
  strangerRemoved: [
    'FSA-217',
    'warning',
    "An unsent cycle that came with another location code was removed. If it is this campus's own, load it again.",
  ],
  ssnNeverIssued: ['FSA-220', 'warning', 'No SSN that starts or ends like this one is ever issued.'],
  strayCharacters: [
    'FSA-221',
    'warning',
    'The text has characters that do not belong in it, or has lost some.',
  ],
  runOnFraction: ['FSA-222', 'warning', 'The house number seems to run into a fraction.'],
  unknownState: [
    'FSA-223',
    'warning',
    'The state is no postal code of a state, a territory or a forces address.',
  ],
  notAZip: ['FSA-224', 'warning', 'The ZIP code is not five or nine digits, or is below 00500.'],
  zipOfOtherState: ['FSA-225', 'warning', 'The ZIP code belongs to another state. It may have lost a digit.'],
  unknownForeignFlag: [
    'FSA-226',
    'warning',
    'The flag is neither F nor blank. The address is taken as domestic.',
  ],
  foreignButUnflagged: [
    'FSA-227',
    'warning',
    'The employee has a pppfad row, but no flag F. The address is taken as domestic.',
  ],
  flaggedButDomestic: [
    'FSA-228',
    'warning',
    'The address is flagged as foreign, but has a domestic state and ZIP code, and no country in pppfad.',
  ],
  unlikelyDate: ['FSA-229', 'warning', 'The date is too early or too late to be likely in this plan year.'],
  bornAfterHire: ['FSA-230', 'warning', 'The birth date is not before the hire date.'],
  startsBeforeYear: [
    'FSA-231',
    'warning',
    'Coverage starts before the plan year, so the vendor may reject it.',
  ],
  negativeElection: ['FSA-232', 'warning', 'The annual election is negative.'],
  codeLeftOut: ['FSA-233', 'warning', 'A code is too long for its field, and was left out.'],
  onlyABalance: [
    'FSA-234',
    'warning',
    "The employee has a pppdbl row, but no election and no effective date, so the file enrolls them for 0.00. They may not have enrolled again, and the balance may be the old year's.",
  ],
  vendorOff: [
    'FSA-218',
    'warning',
    'Money was deducted for a vendor that gets no file. It is an item, until a run with that vendor in FSA_VENDORS sends it.',
  ],
  ownYearWaits: [
    'FSA-219',
    'warning',
    "This run is for another plan year, so the money of the period's own year waits for the next period.",
  ],
  overLimit: [
    'FSA-240',
    'warning',
    "The election or the year's deductions are over the plan year's limit. The money still goes. fsa report YEAR has the figures.",
  ],
  overElection: [
    'FSA-241',
    'warning',
    "The year's deductions are over the election. The money still goes. fsa report YEAR has the figures.",
  ],
  afterTermination: [
    'FSA-242',
    'warning',
    'Money was deducted for a pay period that began after the termination date. The money still goes. fsa report YEAR has the figures.',
  ],
  belowZero: [
    'FSA-243',
    'warning',
    'More was refunded this year than deducted. The money still goes. fsa report YEAR has the figures.',
  ],
  limitUnknown: [
    'FSA-244',
    'notice',
    "The plan year's limit is unknown, so nobody was checked against it. Set it in FSA_LIMITS.",
  ],
  emptyFile: [
    'FSA-245',
    'warning',
    'The CONEXIS file has no records. Check the export of pppdbl. If the campus does not use CONEXIS, set FSA_VENDORS.',
  ],
  laterYearWaits: ['FSA-301', 'notice', 'A cycle paid in a later year waits for that year.'],
  cycleAbsent: [
    'FSA-302',
    'notice',
    'An unprocessed cycle has no ppppir row, so it waits until it is loaded again.',
  ],
  purgedCycleCarried: [
    'FSA-303',
    'notice',
    'A purged cycle is carried exactly as the replaced files carried it.',
  ],
  goesWithDecember: [
    'FSA-304',
    'notice',
    "A cycle paid in the old year waits for December's S2, which has not run yet.",
  ],
  electionCarried: [
    'FSA-305',
    'notice',
    "Payroll no longer has this plan year's election. It is reported as earlier files last carried it.",
  ],
  recovered: [
    'FSA-306',
    'notice',
    "This revision was booked from UCOP's copies after a restore. Its warnings are lost, and its delivery times are those of the recovery.",
  ],
  cycleMissing: ['FSA-401', 'finding', 'A regular pay cycle is due and not loaded. Load it, then retry.'],
  cyclesOverlap: [
    'FSA-402',
    'finding',
    'Two cycles of one kind overlap or share a check date. Remove a mistaken one with fsa purge --cycle, then retry.',
  ],
  unlikelyPeriod: [
    'FSA-403',
    'finding',
    'This may not be the period or the plan year that was meant. If not, drop the run with fsa cancel.',
  ],
  cycleFarFromUsual: [
    'FSA-404',
    'finding',
    "A cycle's head count or total is far from the usual. Check the export of pppdrc.",
  ],
  electionsFarFromLast: [
    'FSA-406',
    'finding',
    "The participants or annual elections are far from the last file's. Check the export of pppdbl.",
  ],
  cycleExceedsElections: [
    'FSA-407',
    'finding',
    'A cycle deducts more than all the annual elections. Check that the amounts are in dollars.',
  ],
  paidLongAfter: [
    'FSA-408',
    'finding',
    'A cycle is paid far from the period. Check its check date, and the period.',
  ],
  lastYearsElections: [
    'FSA-409',
    'finding',
    "The new plan year's file would carry many of last year's elections. Load open enrollment, then retry.",
  ],
  lastYearsRefund: [
    'FSA-410',
    'finding',
    "An employee would be refunded more than they have paid in this plan year, or money that last year's files carried. Ask Benefits which year the refund belongs to.",
  ],
  everyPeriodReviewed: ['FSA-411', 'finding', 'FSA_REVIEW is always, so every period waits for an approval.'],
  manyChangedSsns: [
    'FSA-412',
    'finding',
    'Many SSNs have changed since money last went to them. Check the export of ppppay.',
  ],
  balancesDiffer: [
    'FSA-413',
    'finding',
    "The deductions do not add up to payroll's year-to-date balances. Check that pppdrc and pppdbl are whole, and of the same day.",
  ],
  otherLocation: [
    'FSA-414',
    'finding',
    "The location code is not the last file's. If this is another campus's export, load your own, then retry.",
  ],
  mostlyUnelected: [
    'FSA-415',
    'finding',
    "Most employees with a deduction have no election for this plan year. Load that year's pppdbl and pppbrs, then retry. In December, use an export from before open enrollment.",
  ],
  periodNeverRan: [
    'FSA-416',
    'finding',
    'That period has no files here, so somebody else may have sent this money: ask UCOP whether they have its files. If the mainframe sent them, book a new export of its PPPSHP with fsa init-cycles --from FILE --last-period PERIOD, then retry. If this campus did, before a restore, book their copies with fsa recover --from. If nobody did, approve.',
  ],
  straddlesCutOver: [
    'FSA-417',
    'finding',
    "The mainframe sends a cycle before it is paid, so it may have sent this one. Ask the mainframe's operators for an export of PPPSHP, and book it with fsa init-cycles --from, then retry. If they confirm that this cycle is N there, you can approve instead.",
  ],
  startWasMissed: [
    'FSA-418',
    'finding',
    'The Schedule started this run late, and nothing here was running at its time. A restored machine looks like this. Ask UCOP whether they have files of this period. If they do, book their copies with fsa recover --from. If not, approve.',
  ],
  notAskedFor: [
    'FSA-419',
    'finding',
    'The files would carry money that is not new, and that no correction asked for in this plan year. If an old or short export was loaded, load the right one, then retry. If payroll corrected the cycle, reprocess it. A refund goes for the plan year that has its deposit.',
  ],
  notInTable: [
    'FSA-420',
    'finding',
    'The mainframe may have sent this cycle, although it is not booked from its table. Get a whole export of PPPSHP from after its last run, book it with fsa init-cycles --from FILE --last-period PERIOD, then retry. If it is held again, ask the vendors. Approve only if they lack the cycle; if they have it and it is an item, settle that.',
  ],
  yearNeedsSignatures: [
    'FSA-421',
    'finding',
    'The run was started with a choice of plan year, and this campus requires two signatures. Ask Benefits which year the money belongs to.',
  ],
  heldByVendor: [
    'FSA-422',
    'finding',
    "The files would send money again that the vendor's statement says it has. Ask the vendor. If it has the money, withdraw the correction with fsa cancel --correction, or settle the item of whoever was held back. Approve only if it lacks it.",
  ],
} as const satisfies Record<string, readonly [code: string, severity: Severity, text: string]>;

export type MessageName = keyof typeof MESSAGES;

/** By number, as people look them up. */
export const CATALOG = Object.fromEntries(Object.values(MESSAGES).map(([code, ...entry]) => [code, entry]));

export const isMessage = ({ code }: Message, name: MessageName): boolean => code === MESSAGES[name][0];

/** A warning that payroll can end by mending one employee's details. FSA-220 to FSA-239 are kept for those. */
export const isAboutDetails = (m: Message): boolean =>
  /^FSA-2[23]\d$/.test(m.code) || isMessage(m, 'blankField') || isMessage(m, 'sharedSsn');

export const SAMPLE_SIZE = 20;

export function message(name: MessageName, detail = '', employeeIds: string[] = []): Message {
  const [code, severity, text] = MESSAGES[name];
  return {
    code,
    severity,
    text,
    detail,
    employeeCount: employeeIds.length,
    employeeIds: employeeIds.slice(0, SAMPLE_SIZE),
  };
}

export const stopsIn = (messages: readonly Message[]): Message[] =>
  messages.filter((m) => m.severity === 'stop');

export const findingsIn = (messages: readonly Message[]): Message[] =>
  messages.filter((m) => m.severity === 'finding');

/** `FSA-202 (LAST_NAME) Text was cut to fit its field.` */
export function messageHeading({ code, detail, text }: Message): string {
  return `${code}${detail && ` (${detail})`} ${text}`;
}

export function employeeList({
  employeeIds,
  employeeCount,
}: Pick<Message, 'employeeIds' | 'employeeCount'>): string {
  const more = employeeCount - employeeIds.length;
  return `${employeeIds.join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
}

export function messageLine(m: Message): string {
  return m.employeeCount > 0 ? `${messageHeading(m)} Employees: ${employeeList(m)}.` : messageHeading(m);
}

/** People are told of two kinds of message: those that hold a run, and those that do not. */
export const kindOfMessage = ({ severity }: Message): 'hold' | 'warning' =>
  severity === 'stop' || severity === 'finding' ? 'hold' : 'warning';

/** Each warning once, although both files may have it. */
export const warningLines = (messages: readonly Message[]): string[] => [
  ...new Set(messages.filter((m) => kindOfMessage(m) === 'warning').map(messageLine)),
];

/** What each file that has a problem says of it. Even a delivered one may: a hidden copy of it can be left on the drop. */
export const problemsOf = (files: DeliveryReport[]): string[] =>
  files.flatMap(({ name, problem }) => (problem ? [`${name}: ${problem}`] : []));
