// How far a head count and a total may move before a person should look.
import { counted } from '../wording/counted.js';
import { dollars } from '../wording/money.js';
import type { Figures } from './facts.js';

/** Halfway between the 15% that must never hold a run and the 35% that always must. */
const FAR = 0.25;
/** 15%, and room for rounding to whole people. */
const SMALL_STEP = 0.16;
/** In a group this small, a few hires or leavers are a large share. */
const SMALL_GROUP = 20;
/** They do not explain twice or half the amount for each person, as when every row is there twice. */
const ABOUT_DOUBLE = 1.9;

const moved = (now: number, usual: number, limit = FAR): boolean =>
  Math.abs(now - usual) > limit * Math.abs(usual);

export const isFar = (now: Figures, usual: Figures): boolean =>
  moved(now.employees, usual.employees) || moved(now.cents, usual.cents);

/** Far, but no more than a few people's coming and going explains. */
export function isFewPeople(now: Figures, usual: Figures): boolean {
  const each = ({ cents, employees }: Figures): number => Math.abs(cents) / Math.max(employees, 1);
  const [less, more] = [Math.min(each(now), each(usual)), Math.max(each(now), each(usual))];
  const eachDiffers = now.employees > 0 && usual.employees > 0 && more >= ABOUT_DOUBLE * less;
  return (
    Math.min(now.employees, usual.employees) < SMALL_GROUP &&
    Math.abs(now.employees - usual.employees) <= 5 &&
    !eachDiffers
  );
}

/** `112 employees, usually 204; 9,310.00, usually 17,005.50` */
export function movement(
  now: Figures,
  usual: Figures,
  { noun = 'employee', earlier = 'usually' } = {},
): string {
  return `${counted(now.employees, noun)}, ${earlier} ${usual.employees.toLocaleString('en-US')}; ${dollars(now.cents)}, ${earlier} ${dollars(usual.cents)}`;
}

function median(all: Figures[]): Figures {
  const middle = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;
  return {
    employees: middle(all.map(({ employees }) => employees)),
    cents: middle(all.map(({ cents }) => cents)),
  };
}

/** A step that must never hold a run, however many like it came before. */
export const isSmallStep = (now: Figures, last: Figures): boolean =>
  !moved(now.employees, last.employees, SMALL_STEP) && !moved(now.cents, last.cents, SMALL_STEP);

export interface Usual extends Figures {
  year: number;
}

/**
 * What is usual after these cycles were sent: the median of the last three. A large change that was sent, or a new
 * plan year, starts afresh. After only one cycle at a new level, a return to the old level is usual too.
 */
export function usualLevels(sent: Usual[]): Usual[] {
  let level: Usual[] = [];
  let before: Usual[] = [];
  for (const cycle of sent) {
    const fits = (some: Usual[]): boolean => some[0]?.year === cycle.year && !isFar(cycle, median(some));
    if (fits(level)) level = [...level, cycle].slice(-3);
    else if (level.length === 1 && fits(before)) level = [...before, cycle].slice(-3);
    else {
      before = level;
      level = [cycle];
    }
  }
  const levels = level.length === 1 && before.length > 0 ? [level, before] : [level];
  return levels.flatMap((some) => (some[0] ? [{ ...median(some), year: some[0].year }] : []));
}
