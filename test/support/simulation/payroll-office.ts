// An invented campus's payroll as it lives: hires, leavers, checks, corrections and open enrollment.
import { endOfMonth, firstOfNextMonth, yearOf } from '../../../payroll/dates.js';
import { plainAmount } from '../../../payroll/wording/money.js';
import { idOf, ssnOf } from '../payroll.js';
import { payCalendar } from './pay-calendar.js';
import { plus, universityCalendar } from './university-calendar.js';
import { seeded } from './random.js';
import { accountKey, sumByKey } from './vendors.js';

export const FIRST_YEAR = 2009;
const GTNS_OF = { CONEXIS: { health: '226', care: '227' }, SHPS: { health: '338', care: '335' } };

/** A campus on the University's own calendar. Seeds differ in their years, holiday rule and habits. */
export const universityTraits = (seed, changes = {}) => ({
  firstYear: 2009 + (seed % 14),
  holidayRule: seed % 2 ? 'PPS' : 'UCPath',
  exportsHolidays: seed % 4 < 2,
  balances: true,
  /** Payroll sets its balances to zero when it computes January's first check, and not on January 1. */
  resetsEarly: seed % 3 > 0,
  ...changes,
});

export function payrollOffice(seed, size = 130, traits = {}) {
  const random = seeded(seed);
  const { firstYear = FIRST_YEAR, holidayRule } = traits;
  const calendar = holidayRule
    ? universityCalendar(firstYear, firstYear + 3, holidayRule).filter(
        ({ share }) => share > 0 || traits.exportsHolidays,
      )
    : payCalendar(random, firstYear, firstYear + 3);
  const adjustments = [];
  let today = `${firstYear}-01-01`;
  const shpsShare = random.pick([0, 0.4, 0.4]);
  const staff = [];
  const computed = [];
  let numbers = 0;

  /** Sets a person's elections for a plan year. Payroll then shows only these. */
  function elect(person, year, effective) {
    const { health, care } = GTNS_OF[person.vendor];
    const renewed = (gtn, least, most) =>
      Math.round(
        (person.elections[year - 1]?.[gtn] ?? random.between(least, most) * 1200) *
          (random.between(90, 115) / 100),
      );
    person.elections[year] = {
      [health]: renewed(health, 60, 160),
      ...(person.hasChildren && { [care]: renewed(care, 100, 200) }),
    };
    Object.assign(person, { shownYear: year, effective });
  }

  function hire(year, effective) {
    const n = ++numbers;
    const person = {
      id: idOf(n),
      ssn: ssnOf(n),
      formerIds: [],
      formerSsns: [],
      name: `Sample${n}`,
      elections: {},
      left: '',
      schedule: n % 2 ? 'MO' : 'BW',
      hasChildren: n % 5 === 0,
      nineMonths: holidayRule && n % 6 === 1,
      checksOnLeave: 0,
      arrears: [],
      vendor: n % 7 < shpsShare * 7 ? 'SHPS' : 'CONEXIS',
    };
    elect(person, year, effective);
    staff.push(person);
  }
  const covered = (year) => staff.filter((person) => !person.left && person.elections[year]);

  function compute({ share, ...cycle }) {
    const year = yearOf(cycle.checkDate);
    const paid =
      share === 0
        ? []
        : covered(year).filter(({ schedule }) => schedule === cycle.staff && random.chance(0.99));
    const isSummer = ['08', '09', '10'].includes(cycle.endDate.slice(5, 7));
    const rows = paid.flatMap((person) => {
      if (person.nineMonths && isSummer) return [];
      const due = Object.entries(person.elections[year]).map(([gtn, annual]) => ({
        person,
        gtn,
        year,
        cents: Math.round(annual / (person.nineMonths ? 9 : share)),
      }));
      if (holidayRule && random.chance(0.02)) person.checksOnLeave = random.between(1, 3);
      // After unpaid leave, the next check catches up on that year's deductions.
      if (person.checksOnLeave-- > 0) return (person.arrears.push(...due), []);
      const caughtUp = person.arrears.splice(0).filter((row) => row.year === year);
      return [...due, ...caughtUp.map((row) => ({ ...row, source: 'R' }))];
    });
    computed.push({ ...cycle, rows });
    return computed.at(-1);
  }

  function openEnrollment(year) {
    const people = covered(year - 1);
    for (const person of staff) person.shownYear = year;
    for (const person of people) if (random.chance(0.9)) elect(person, year, `${year - 1}-12-31`);
    for (let joined = covered(year).length; joined < size; joined++) hire(year, `${year - 1}-12-31`);
  }

  /** Payroll's year-to-date balances, as rows of pppdbl. */
  function balances() {
    const year = Math.max(
      yearOf(plus(today, -1)),
      traits.resetsEarly ? yearOf(computed.at(-1)?.checkDate ?? today) : 0,
    );
    const rows = [
      ...computed.filter(({ checkDate }) => yearOf(checkDate) === year).flatMap((cycle) => cycle.rows),
      ...adjustments.filter((row) => row.year === year),
    ];
    office.balanceYear = year;
    return Object.entries(sumByKey(rows.map(({ person, gtn, cents }) => [`${person.id},${gtn}`, cents]))).map(
      ([account, cents]) => `${account},Y,${plainAmount(cents)}`,
    );
  }

  for (let n = 0; n < size; n++) hire(firstYear, `${firstYear - 1}-12-31`);

  const office = {
    random,
    staff,
    computed,
    adjustments,
    firstYear,
    traits,

    /** Lives until a period's run. Returns the cycles computed meanwhile. */
    liveUntil({ id, from, to, reportingYear, runDate }) {
      today = runDate;
      if (id.endsWith('12-S1')) openEnrollment(reportingYear + 1);
      if (id.slice(5, 7) < '11') {
        for (let n = random.between(0, 2); n > 0; n--) hire(reportingYear, from);
        for (let n = random.between(0, 2); n > 0; n--)
          random.pick(covered(reportingYear)).left = endOfMonth(firstOfNextMonth(to));
      }
      const due = calendar.filter(({ checkDate, computedOn }) =>
        computedOn ? computedOn <= runDate : checkDate <= to,
      );
      // S3 takes January's first cycle early.
      if (id.endsWith('S3') && !holidayRule) due.push(calendar[due.length]);
      return calendar.splice(0, due.length).map(compute);
    },

    /** Changes a few people's deductions in a cycle. */
    correct(cycle) {
      for (let n = 0; n < 2 && cycle.rows.length > 0; n++)
        random.pick(cycle.rows).cents += random.between(-900, 900);
      return cycle;
    },
    /** Somebody changes a balance by hand, with no deduction. */
    adjustBalance() {
      const row = random.pick(computed.findLast(({ rows }) => rows.length > 0).rows);
      adjustments.push({ ...row, cents: random.between(100, 9000) });
    },
    correctSsn(person) {
      person.formerSsns.push(person.ssn);
      person.ssn = ssnOf(++numbers);
    },
    changeId(person) {
      person.formerIds.push(person.id);
      person.id = idOf(++numbers);
    },

    /** The export of the people and of `cycles`, as rows by table. */
    exportOf(cycles = []) {
      const each = (cells) => staff.flatMap((person) => cells(person).map((rest) => `${person.id},${rest}`));
      const elections = (person) => Object.entries(person.elections[person.shownYear] ?? {});
      const tables = {
        pppccr: ['01'],
        ppphme: ['000100,'],
        pppper: each(({ name }) => [`Ada,,${name},1960-02-11,2001-03-01,F,000100`]),
        ppppay: each(({ ssn, ssnIsMissing }) => [
          `${ssnIsMissing ? '' : ssn},1 Example Way,,Berkeley,CA,94704,`,
        ]),
        pppben: each(({ left }) => [`${left},${left},,,,TX,C`]),
        ppppcm: each(({ schedule }) => [schedule]),
        pppdbl: [
          ...each((person) => elections(person).map(([gtn, annual]) => `${gtn},U,${plainAmount(annual)}`)),
          ...(traits.balances ? balances() : []),
        ],
        pppbrs: each((person) => elections(person).map(([gtn]) => `${gtn},${person.effective}`)),
      };
      if (cycles.length === 0) return tables;
      return {
        ...tables,
        ppppir: cycles.map(({ endDate, code, checkDate, beginDate }) =>
          [endDate, code, checkDate, beginDate].join(','),
        ),
        pppdrc: cycles.flatMap(({ endDate, code, rows }) => [
          ...rows.map(
            ({ person, gtn, cents, source = '' }) =>
              `${endDate},${code},${person.id},70,${gtn},${plainAmount(cents)},${source},`,
          ),
          `${endDate},${code},${staff[0].id},70,004,55.00,,`,
        ]),
      };
    },

    /** What the vendors' accounts should hold. */
    accounts: () =>
      sumByKey(
        computed.flatMap(({ checkDate, rows }) =>
          rows.map(({ person, gtn, cents }) => [accountKey(person.ssn, yearOf(checkDate), gtn), cents]),
        ),
      ),
  };
  return office;
}
