import { expect, test } from 'vitest';
import { isFar, isFewPeople, usualLevels } from '../../../payroll/review/movement.js';

const of = (employees, cents = employees * 100, year = 2009) => ({ employees, cents, year });
const holds = (now, sent) =>
  usualLevels(sent).every((level) => isFar(now, level) && !isFewPeople(now, level));
const STEADY = [of(200), of(204), of(198)];

test.for([
  ['15% fewer people', of(170), STEADY, false],
  ['15% more money', of(200, 23_000), STEADY, false],
  ['35% fewer people', of(130, 20_000), STEADY, true],
  ['35% more money', of(200, 27_000), STEADY, true],
  ['15% up after 15% down', of(230), [...STEADY, of(170)], false],
  ['35% down after 15% down', of(130), [...STEADY, of(170)], true],
  ['the level that was approved', of(410), [...STEADY, of(400)], false],
  ['the old level, after one approved cycle', of(200), [...STEADY, of(400)], false],
  ['the old level, after two at the new', of(200), [...STEADY, of(400), of(400)], true],
  ['two leavers of five', of(3), [of(5)], false],
  ['every row of five people twice', of(5, 1000), [of(5)], true],
  ['five people at a hundredth', of(5, 5), [of(5)], true],
  ['the last two leavers', of(0), [of(2)], false],
  ['five people in cents', of(5, 50_000), [of(5)], true],
])('%s', ([, now, sent, expected]) => {
  expect(holds(now, sent)).toBe(expected);
});
