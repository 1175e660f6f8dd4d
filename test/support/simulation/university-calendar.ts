// How the University pays, from its campuses' payroll pages. Nothing here comes from the product.

const DAY = 86_400_000;
export const plus = (date, days) => new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 10);
const firstOf = (year, month) => new Date(Date.UTC(year, month - 1, 1)).toISOString().slice(0, 10);
const weekday = (date) => new Date(date).getUTCDay();
const HOLIDAYS = ['01-01', '07-04', '11-11', '12-24', '12-25'];
const isDayOff = (date) => [0, 6].includes(weekday(date)) || HOLIDAYS.includes(date.slice(5));

/** A day off moves a check earlier, but never into the old tax year. */
function paid(date, direction = date.endsWith('01-01') ? 1 : -1) {
  return isDayOff(date) ? paid(plus(date, direction), direction) : date;
}

/** The biweekly check that has no flat deductions is the third of its month, by one of these dates. */
export const HOLIDAY_RULES = { PPS: 'endDate', UCPath: 'checkDate' };

/** The cycles paid in these years, in the order of their checks. `share` is what part of an election each deducts. */
export function universityCalendar(firstYear, lastYear, holidayRule) {
  const cycles = [];
  for (let month = 0; month < 12 * (lastYear - firstYear + 1); month++) {
    const payday = firstOf(firstYear, month + 1);
    const dates = {
      beginDate: firstOf(firstYear, month),
      endDate: plus(payday, -1),
      checkDate: paid(payday),
    };
    cycles.push({ code: 'MO', staff: 'MO', share: 12, ...dates });
  }
  // 2025's twenty-seventh payday was December 31, for the period that ended on Saturday the 20th.
  const biweekly = Array.from({ length: 700 }, (_, at) => plus('2025-12-20', 14 * (at - 550))).map(
    (endDate, at) => ({
      code: `B${1 + (at % 2)}`,
      staff: 'BW',
      beginDate: plus(endDate, -13),
      endDate,
      checkDate: paid(plus(endDate, 11)),
    }),
  );
  const monthOf = (cycle) => cycle?.[HOLIDAY_RULES[holidayRule]].slice(0, 7);
  cycles.push(
    ...biweekly.map((cycle, at) => ({
      ...cycle,
      share: monthOf(cycle) === monthOf(biweekly[at - 2]) ? 0 : 24,
    })),
  );
  return cycles
    .filter(({ checkDate }) => checkDate >= `${firstYear}` && checkDate < `${lastYear + 1}`)
    .map((cycle) => ({ ...cycle, computedOn: plus(cycle.checkDate, -6) }))
    .toSorted((a, b) => a.checkDate.localeCompare(b.checkDate));
}

/** The periods of some years, in the order of their runs: on the 16th, the 1st, and December 28. */
export function scheduledPeriods(firstYear, lastYear) {
  return Array.from({ length: 12 * (lastYear - firstYear + 1) }, (_, month) => {
    const [first, next] = [firstOf(firstYear, month + 1), firstOf(firstYear, month + 2)];
    const year = Number(first.slice(0, 4));
    const name =
      'JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC'.slice(3 * (month % 12)).slice(0, 3) + first.slice(2, 4);
    const period = (half, from, to, runDate, reportingYear = year) => ({
      id: `${first.slice(0, 8)}${half}`,
      fileSuffix: half + name,
      from,
      to,
      runDate,
      reportingYear,
    });
    const last = plus(next, -1);
    return [
      period('S1', first, plus(first, 14), plus(first, 15)),
      ...(month % 12 === 11 ? [period('S3', last, last, plus(first, 27), year + 1)] : []),
      period('S2', plus(first, 15), last, next),
    ];
  }).flat();
}
