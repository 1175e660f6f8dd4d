import { expect } from 'vitest';
import { namedBy } from '../../payroll/plans.js';
import { request } from './requests.js';

/** Pastes each command that a comparison offers. */
export async function followOffers({ db }, { endWith }) {
  for (const { signal } of endWith)
    expect(await request(db, 'void', { ...signal.input, reason: 'rejected' })).toMatchObject({
      accepted: true,
    });
}

/**
 * For a difference that several files could explain, the vendor cannot say which. So the operator takes back the last of
 * those files, for one person after another. Returns how many were taken back.
 */
export async function takeBackAny({ db }, { vendor, differences }) {
  const open = differences.filter(({ doubt }) => doubt === 'several-files');
  const people = new Map(open.map(({ employeeId, files }) => [employeeId, files.at(-1)]));
  for (const [employeeId, file] of people) {
    const ask = { period: namedBy(file).period.id, revision: 1, only: vendor, employees: [employeeId] };
    expect(await request(db, 'void', ask)).toMatchObject({ accepted: true });
  }
  return people.size;
}

/** Compares, and acts on what it says, until there is nothing more to do. Returns how many requests that took. */
export async function actOnStatement(store, compare) {
  for (let all = 0; ;) {
    const found = await compare();
    await followOffers(store, found);
    const made = found.endWith.length + (await takeBackAny(store, found));
    if (made === 0) return all;
    all += made;
  }
}
