// Pay calendars other than the University's, with other paydays and other ways of moving a check.
import { addDays, endOfMonth, yearOf } from '../../../payroll/dates.js';
import { onOrAfter } from '../../../payroll/working-days.js';

const HOLIDAYS = ['01-01', '07-04', '11-11', '12-24', '12-25', '12-31'];
const isDayOff = (date) => [0, 6].includes(new Date(date).getUTCDay()) || HOLIDAYS.includes(date.slice(5));
const moved = (date, direction) => (isDayOff(date) ? moved(addDays(date, direction), direction) : date);

/** The cycles that are paid from `firstYear` to `lastYear`, in the order of their checks. */
export function payCalendar(random, firstYear, lastYear) {
  const [monthlyLag, direction] = random.pick([
    [1, -1],
    [1, -1],
    [1, 1],
    [0, -1],
  ]);
  const biweeklyLag = random.pick([6, 11, 11]);
  const thirdCheck = random.pick(['deducts', 'deducts nothing', 'deducts nothing', 'is not exported']);
  const cycles = [];

  for (
    let endDate = `${firstYear - 1}-12-31`;
    yearOf(endDate) <= lastYear;
    endDate = endOfMonth(addDays(endDate, 1))
  ) {
    const payday = addDays(endDate, monthlyLag);
    // New Year's check is never moved into the old tax year.
    const checkDate = moved(payday, payday.endsWith('01-01') ? 1 : direction);
    cycles.push({
      code: 'MO',
      staff: 'MO',
      endDate,
      checkDate,
      beginDate: `${endDate.slice(0, 8)}01`,
      share: 12,
    });
  }
  const saturday = onOrAfter(`${firstYear - 1}-12-${random.pick(['08', '15'])}`, 6);
  for (let at = 0; yearOf(addDays(saturday, 14 * at)) <= lastYear; at++) {
    const endDate = addDays(saturday, 14 * at);
    const checkDate = moved(addDays(endDate, biweeklyLag), -1);
    const earlier = cycles.filter(
      (other) => other.staff === 'BW' && other.checkDate.startsWith(checkDate.slice(0, 7)),
    );
    const share = thirdCheck === 'deducts' ? 26 : earlier.length < 2 ? 24 : 0;
    cycles.push({
      code: `B${1 + (at % 2)}`,
      staff: 'BW',
      endDate,
      checkDate,
      beginDate: addDays(endDate, -13),
      share,
    });
  }
  return cycles
    .filter(
      ({ checkDate, share }) =>
        yearOf(checkDate) >= firstYear && (share > 0 || thirdCheck !== 'is not exported'),
    )
    .toSorted((a, b) => a.checkDate.localeCompare(b.checkDate));
}
