// Leaving employees out of a run that is not sealed, and putting them back.
import { InputError } from '../../payroll/errors.js';
import { MAX_HELD_BACK } from '../../payroll/requests/fields.js';
import { refusal } from '../../payroll/requests/remedies.js';
import { counted } from '../../payroll/wording/counted.js';
import type { Queryable } from '../../database/connection.js';
import { entriesWhere, isOneOf, type Entries } from '../amounts/entries.js';
import { movedBy, owedNow } from '../sealing/draft.js';
import { namedHoldBacks, nameHoldBacks } from '../sealing/named-hold-backs.js';
import { draftsOf, liveRevision, replacementOf } from '../sealing/revisions.js';
import { recordedRuns } from '../sealing/runs.js';
import type { Entry } from './entry.js';

/** A mistyped ID would otherwise hold nobody back, while its owner's money went. */
async function assertKnown(tx: Queryable, ids: string[], owed: Entries): Promise<void> {
  const known = await tx.query<{ id: string }>(
    ['pps.pppvzper_per', 'pps.pppvzdbl_dbl', `(${owed}) owed`]
      .map((from) => `select rtrim(employee_id) collate "C" as id from ${from} where ${isOneOf(ids)}`)
      .join(' union '),
  );
  const unknown = ids.filter((id) => !known.some((row) => row.id === id));
  // They are not repeated, in case an SSN was typed by mistake.
  if (unknown.length > 0)
    throw new InputError(
      `Nobody was held back, because payroll does not know ${unknown.length} of those IDs. Check them.`,
    );
}

export const holdingBack: Entry<'holdBack'> = {
  action: 'hold-back',

  async survey({ tx, rule }, { period, holdBack = [], release = [] }) {
    const live = await liveRevision(tx, period);
    const replacement = live && (await replacementOf(tx, live));
    if (live && !replacement)
      throw new InputError('The files are sealed, so nobody can be held back or released now.');
    if (!(await recordedRuns(tx)).some((run) => run.period === period))
      throw refusal(`${period} has no held run, so nobody can be held back.`, {
        when: 'To see where it stands',
        errand: 'status',
      });
    if (holdBack.some((id) => release.includes(id)))
      throw new InputError('Nobody can be both held back and released.');

    const draft = (await draftsOf(tx, period)).at(-1);
    const { holdBack: held } = await namedHoldBacks(tx, period, {
      holdBack: draft?.asked?.holdBack ?? draft?.heldBack ?? [],
    });
    const notHeld = release.filter((id) => !held.includes(id));
    if (notHeld.length > 0)
      throw new InputError(
        `No operator is holding back ${notHeld.length} of those employees, so nobody was released. Check the IDs.`,
      );
    const added = [...new Set(holdBack)].filter((id) => !held.includes(id));
    if (held.length + added.length - release.length > MAX_HELD_BACK)
      throw new InputError(`At most ${MAX_HELD_BACK} employees can be held back. Correct the data instead.`);

    const owed = await owedNow(
      tx,
      period,
      rule,
      { ...draft?.asked, year: draft?.spec.year, vendors: draft?.vendors, holdBack: [] },
      replacement,
    );
    await assertKnown(tx, added, owed.entries);
    const employees = [...added, ...release];
    const theirs = movedBy(owed).map((part) => ({
      ...part,
      entries: entriesWhere(part.entries, isOneOf(employees)),
    }));
    const said = (was: string): string =>
      [
        added.length > 0 && `${counted(added.length, 'employee')} ${was} held back from ${period}.`,
        release.length > 0 && `${counted(release.length, 'employee')} ${was} released, to go with ${period}.`,
      ]
        .filter(Boolean)
        .join(' ') || 'They are held back already. Nothing changed.';
    return {
      subject: period,
      summary: said('would be'),
      amounts: theirs,
      employees,
      terms: release.toSorted(),
      async apply({ requestedBy }) {
        await nameHoldBacks(tx, period, { holdBack: added, release }, requestedBy);
        return { outcome: said('will be'), wakes: period };
      },
    };
  },
};
