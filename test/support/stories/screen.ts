// What the product shows: its concerns, their remedies, and the money that it says the vendors lack.
import { entriesOf, sumByEmployee } from '../../../ledger/amounts/entries.js';
import { pendingCorrections } from '../../../ledger/cycles/corrections.js';
import { pendingEntries } from '../../../ledger/open-items/owed-items.js';
import { withTickets } from '../../../ledger/requests/table.js';
import { byRunOrder } from '../../../payroll/periods.js';
import { withStanding } from '../../../reports/concerns/list.js';
import { accountKey, sumByKey } from '../simulation/vendors.js';
import { deducted, expectAccounts, nameOf, negated, PERIODS, ssnOfId, vendorAccounts } from './world.js';

/** Each of `parts` as [account, cents], in one query. */
async function termsIn(tx, parts) {
  const selects = parts.map(
    ({ entries }, at) => `select ${at} as at, * from (${sumByEmployee(entries)}) amounts`,
  );
  const rows = parts.length > 0 ? await tx.query(selects.join(' union all ')) : [];
  return parts.map(({ cycle }, at) =>
    rows
      .filter((row) => row.at === at)
      .flatMap((row) =>
        ['226', '227', '335', '338'].flatMap((gtn) =>
          row[`cents_${gtn}`]
            ? [[accountKey(ssnOfId(row.employee_id), cycle.checkDate.slice(0, 4), gtn), +row[`cents_${gtn}`]]]
            : [],
        ),
      ),
  );
}

export function look(stage) {
  const { world } = stage;
  const now = new Date(`${PERIODS[world.at].runDate}T20:00Z`);
  return withStanding(stage.db, stage.settings(), { deployment: {}, depth: 'now', now }, async (standing) => {
    const { view: books, periods } = standing;
    const { tx, cycles } = books;
    const listed = (await books.items()).filter(({ found }) => found.cycles.length > 0);
    const pending = pendingEntries(books);
    const theirs = cycles.filter((cycle) => world.sentByMainframe.includes(nameOf(cycle)));
    const byHand = ({ bookings }) => bookings.filter(({ period }) => !period).map(({ id }) => id);
    const terms = await termsIn(tx, [
      ...listed.map(({ found }) => ({ cycle: found.cycles[0], entries: found.entries })),
      ...pending,
      ...theirs.map((cycle) => ({ cycle, entries: entriesOf(byHand(cycle)) })),
    ]);
    const items = listed.map(({ item }) => ({ ...item, terms: terms.shift() }));
    const toSend = pending.flatMap(() => terms.shift());
    // What only the vendors can tell: how far the mainframe's money is from what the product was told of it.
    const untold = {};
    for (const cycle of theirs) {
      const rest = Object.entries(sumByKey([...world.withoutFile[nameOf(cycle)], ...negated(terms.shift())]));
      const weSentItToo = cycle.booked && byHand(cycle).length === 0;
      if (rest.length > 0 && !weSentItToo) untold[nameOf(cycle)] = { terms: rest, isBooked: cycle.booked };
    }
    for (const name of world.sentByMainframe)
      if (!theirs.some((cycle) => nameOf(cycle) === name))
        untold[name] = { terms: world.withoutFile[name], isBooked: false };
    const sealed = periods
      .filter(({ revision }) => revision)
      .toSorted((a, b) => byRunOrder(a.period, b.period));
    const concerns = [];
    for (const concern of standing.concerns)
      concerns.push({
        ...concern,
        item: items.find(({ id }) => concern.id.endsWith(id)),
        remedies: await withTickets(books, concern.remedies),
      });
    return {
      concerns,
      items,
      toSend,
      untold,
      booked: cycles.filter(({ booked }) => booked).map(nameOf),
      standings: cycles.map(({ standing: its, corrections }) => [
        its,
        corrections.map(({ kind, boundTo, payrollDigest }) => [kind, boundTo, payrollDigest]),
      ]),
      corrections: await pendingCorrections(tx),
      statements: (await books.statements()).map(({ through, people }) => [through, people]),
      sealed,
      latest: sealed.at(-1),
      waiting: concerns.find(({ kind }) => kind === 'held' || kind === 'stopped')?.subject,
      files: periods.flatMap(({ files }) => files),
    };
  });
}

export const ucopHas = ({ ucop }, { sha256 }) =>
  ucop.some((file) => file.sha256 === sha256 && !file.isDiscarded);

/** Each vendor account equals payroll as it is loaded, or the product names the difference to the cent. */
export function expectEveryCentNamed(world, { items, toSend, untold, files }) {
  // A file that waits for UCOP's word may have arrived.
  const isInDoubt = ({ kind, subject }) =>
    kind === 'undelivered' &&
    files.some((file) => file.name === subject && file.state === 'unconfirmed' && ucopHas(world, file));
  const named = [...toSend, ...items.filter((item) => !isInDoubt(item)).flatMap(({ terms }) => terms)];
  const excused = negated(Object.values(untold).flatMap(({ terms }) => terms));
  const believed = sumByKey([...Object.entries(vendorAccounts(world, 'takenBack')), ...named, ...excused]);
  expectAccounts(world, believed, deducted(world.loaded.cycles), 'held or named');
}
