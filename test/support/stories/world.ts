// All that lies outside the product, as plain data that can be copied: payroll, the mainframe, UCOP and the vendors.
import { expect } from 'vitest';
import { idOf, people, ssnOf } from '../payroll.js';
import { plus, scheduledPeriods, universityCalendar } from '../simulation/university-calendar.js';
import { accountKey, createVendors, sumByKey } from '../simulation/vendors.js';

export const PERIODS = scheduledPeriods(2025, 2026);
const CALENDAR = universityCalendar(2025, 2026, 'UCPath');
/** Not the six days that the product guesses. */
const COMPUTED_DAYS_EARLY = 3;
/** Two people pay the same, so that only their IDs tell their money apart. */
const ROWS = {
  BW: [
    [1, '226', 5000],
    [1, '338', 700],
    [2, '226', 5000],
    [2, '338', 700],
  ],
  MO: [[3, '226', 9000]],
};

/** Employee 1 may be given this ID, and keeps their SSN. */
const NEW_ID = 9;
export const ssnOfId = (id) => ssnOf(Number(id) === NEW_ID ? 1 : Number(id));
export const idIn = ({ isRenamed }, n) => idOf(isRenamed && n === 1 ? NEW_ID : n);

export const nameOf = ({ code, endDate }) => `${code} ${endDate}`;

export const newWorld = () => ({
  /** Cycles paid before this day are left out, to keep the campus small. */
  from: '',
  /** The period whose run day has come, and whether anyone has run it. */
  at: -1,
  isRun: true,
  /** What payroll deducted, and what was last loaded, by cycle. */
  payroll: {},
  loaded: { cycles: {}, lacksSsn: false, isRenamed: false },
  /** What was loaded before the latest export that changed anything. */
  older: null,
  vendors: ['ppp466', 'ppp467'],
  /** Each file that has arrived, with the SSNs that the vendor `rejected`, and those that an operator has `takenBack`. */
  ucop: [],
  /** The options of each run that waits. */
  runOptions: {},
  /** By SSN and GTN, how much of 2025's money an operator has chosen to send for 2026. */
  mayMove: {},
  /** Statements are part of this story. */
  hasStatements: false,
  /** By cycle, what the mainframe sent and people arranged by hand, as [account, cents]. */
  withoutFile: {},
  /** Its PPPSHP after each run, the latest last. */
  tables: [],
  sentByMainframe: [],
  /** The operator has booked the latest table in answer to a screen, and does not do so twice. */
  isTableBooked: false,
});

/** The next period's run day comes. Returns the cycles that payroll has computed meanwhile. */
export function nextRunDay(world) {
  const { runDate } = PERIODS[++world.at];
  world.isRun = false;
  const computed = CALENDAR.filter(
    (cycle) =>
      cycle.checkDate >= world.from &&
      plus(cycle.checkDate, -COMPUTED_DAYS_EARLY) <= runDate &&
      !world.payroll[nameOf(cycle)],
  ).map(({ code, beginDate, endDate, checkDate, staff, share }) => [
    nameOf({ code, endDate }),
    { code, beginDate, endDate, checkDate, rows: share ? ROWS[staff] : [] },
  ]);
  Object.assign(world.payroll, Object.fromEntries(computed));
  return Object.fromEntries(computed);
}

export const negated = (terms) => terms.map(([account, cents]) => [account, -cents]);

export const termsOf = ({ checkDate, rows }) =>
  rows.map(([n, gtn, cents]) => [accountKey(ssnOf(n), checkDate.slice(0, 4), gtn), cents]);
export const deducted = (cycles) => sumByKey(Object.values(cycles).flatMap(termsOf));

/** With `takenBack`, the vendors as an operator who has seen no statement takes them to be. */
export function vendorsIn({ ucop, withoutFile }, unposted = 'rejected') {
  const vendors = createVendors();
  for (const file of ucop.filter(({ isDiscarded }) => !isDiscarded)) {
    vendors.receive({ name: file.name, bytes: Buffer.from(file.text, 'latin1') });
    vendors.reject(file.name, file[unposted]);
  }
  for (const term of Object.values(withoutFile).flat()) vendors.adjust(...term);
  return vendors;
}

export const vendorAccounts = (world, unposted) => vendorsIn(world, unposted).accounts();

export const minus = (accounts, others) =>
  sumByKey([...Object.entries(accounts), ...negated(Object.entries(others))]);

/** A run is to include the prior year. Whatever the vendors lack of it may go for the new one, and nobody else's may. */
export function chooseNewYear(world, { toSend, items }) {
  const waiting = [...toSend, ...items.flatMap(({ kind, terms }) => (kind === 'difference' ? [] : terms))];
  for (const [account, cents] of waiting.filter(([key]) => key.includes('/2025/')))
    world.mayMove[account] = (world.mayMove[account] ?? 0) + Math.abs(cents);
}

/** Each account is judged by its plan year, apart from what an operator chose to move. */
export function expectAccounts({ mayMove }, actual, expected, what) {
  const wrong = minus(actual, expected);
  const moved = Object.entries(mayMove).flatMap(([old, most]) => {
    const [cents, next] = [wrong[old], old.replace('/2025/', '/2026/')];
    return Math.abs(cents) <= most && wrong[next] === -cents
      ? [
          [old, -cents],
          [next, cents],
        ]
      : [];
  });
  expect(sumByKey([...Object.entries(actual), ...moved]), what).toEqual(expected);
}

/** It sends every cycle of the plan year that is not among `ours`, which its operators have marked. */
export function mainframeRuns(world, ours) {
  const { id, reportingYear } = PERIODS[world.at];
  for (const [name, cycle] of Object.entries(world.payroll))
    if (cycle.checkDate.startsWith(reportingYear) && ![...ours, ...world.sentByMainframe].includes(name)) {
      world.sentByMainframe.push(name);
      world.withoutFile[name] = termsOf(cycle);
    }
  const table = Object.entries(world.payroll).map(([name, { code, endDate, checkDate }]) => ({
    code,
    endDate,
    checkDate,
    sent: [...ours, ...world.sentByMainframe].includes(name),
  }));
  world.tables.push({ lastPeriod: id, table });
  world.isRun = true;
}

/** The rows to load. The people are exported only when they have changed. */
export function exportRows(cycles, loaded, withPeople) {
  const staff = people([1, 2, 3].map((n) => Number(idIn(loaded, n))));
  const all = Object.values(cycles);
  return {
    ...(withPeople && {
      ...staff,
      ppppay: staff.ppppay.map((row) =>
        row.replace(ssnOf(NEW_ID), ssnOf(1)).replace(ssnOf(1), loaded.lacksSsn ? '' : '$&'),
      ),
    }),
    ...(all.length > 0 && {
      ppppir: all.map(({ endDate, code, checkDate, beginDate }) =>
        [endDate, code, checkDate, beginDate].join(),
      ),
      pppdrc: all.flatMap(({ endDate, code, rows }) =>
        rows.map(([n, gtn, cents]) =>
          [endDate, code, idIn(loaded, n), 70, gtn, (cents / 100).toFixed(2), '', ''].join(),
        ),
      ),
    }),
  };
}
