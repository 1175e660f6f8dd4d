import { expect, test } from 'vitest';
import { matchCycles } from '../../payroll/recovery/match-cycles.js';

test('a file that ends a hold-back of twenty cycles is matched', () => {
  const cycles = Array.from({ length: 20 }, () => new Map([['000000001/226', 100]]));
  const match = matchCycles(new Map([['000000001/226', 2000]]), new Set(['000000001']), cycles);
  expect(match).toEqual({ taken: cycles.map((_, at) => at), heldBack: [] });
});
