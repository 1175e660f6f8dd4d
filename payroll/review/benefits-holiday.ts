// Flat deductions come from 24 biweekly checks a year, so the other two or three have none. Under PPS such a holiday is
// the check for a month's third period end date. Under UCPath it is the month's third check.
import type { IsoDate, PayCycle } from '../../interface/types.js';
import { addDays, dayOf } from '../dates.js';
import { isWorkingDay } from '../working-days.js';
import type { KnownCycle } from './facts.js';

type Payday = (endDate: IsoDate) => IsoDate;

/** A date's place among its month's dates two weeks apart: 1, 2 or 3. */
const placeOf = (date: IsoDate): number => Math.ceil(dayOf(date) / 14);

const lastWorkingDay = (date: IsoDate): IsoDate =>
  isWorkingDay(date) ? date : lastWorkingDay(addDays(date, -1));

type Dated = Omit<PayCycle, 'code'>;
type Seen = Dated & { deducted: boolean };

/** The cycles that were sent, and those between them that nobody ever loaded, as a holiday's export may be left out. */
function seenAmong(cycles: KnownCycle[], payday: Payday): Seen[] {
  const sent = cycles.filter((cycle) => cycle.sent);
  return sent.flatMap((cycle, at) => {
    const most = Math.max(...sent.slice(Math.max(0, at - 3), at + 4).map((other) => other.sent!.employees));
    const before = addDays(cycle.endDate, -14);
    const wasLeftOut =
      sent[at - 1]?.endDate === addDays(before, -14) && !cycles.some(({ endDate }) => endDate === before);
    return [
      ...(wasLeftOut ? [{ endDate: before, checkDate: payday(before), deducted: false }] : []),
      ...(most > 0 ? [{ ...cycle, deducted: cycle.sent!.employees > most / 2 }] : []),
    ];
  });
}

/** Either rule may be the campus's until its history shows which. `payday` is a cycle's usual one. */
export function mayBeHoliday(cycle: PayCycle, biweekly: KnownCycle[], payday: Payday): boolean {
  const seen = seenAmong(biweekly, payday).filter(({ endDate }) => endDate < cycle.endDate);
  const earlierInMonth = ({ checkDate }: Dated): number =>
    seen.filter((other) => other.checkDate < checkDate && other.checkDate.startsWith(checkDate.slice(0, 7)))
      .length;
  const byEndDate = ({ endDate }: Dated): number[] => [placeOf(endDate)];
  // A day off can move a check into another month, and campuses differ in which date then counts.
  const byCheck = (dated: Dated): number[] => {
    const usual = payday(dated.endDate);
    return [...[dated.checkDate, usual, lastWorkingDay(usual)].map(placeOf), earlierInMonth(dated) + 1];
  };
  const rules = [byEndDate, byCheck].map((placesOf) => {
    const placesSeen = seen.map(placesOf);
    const at = (place: number): Seen[] => seen.filter((_, n) => placesSeen[n]!.every((its) => its === place));
    return { places: placesOf(cycle), at, lastThird: at(3).at(-1) };
  });
  const isKnown = rules.some(({ lastThird }) => lastThird?.deducted === false);
  return rules.some(({ places, at, lastThird }) =>
    places.some((place) => {
      if (place === 3) return lastThird ? !lastThird.deducted : !isKnown;
      // Los Angeles once deducted from one check a month.
      return (
        at(place).length >= 2 &&
        at(place)
          .slice(-2)
          .every(({ deducted }) => !deducted)
      );
    }),
  );
}
