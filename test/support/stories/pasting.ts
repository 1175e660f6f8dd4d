// Pasting a command, and what the operator does in the world along with it.
import { dryRun } from '../../../ledger/requests/carry-out.js';
import { InputError } from '../../../payroll/errors.js';
import { ssnOfId } from './world.js';

const named = ({ ucop }, { files }) =>
  files.flatMap(({ sha256 }) => ucop.findLast((file) => file.sha256 === sha256) ?? []);
const discarding =
  (isDiscarded) =>
  (world, { plan }) => {
    for (const file of named(world, plan)) file.isDiscarded = isDiscarded;
  };

/** What goes with each request in the world, by what its screen showed. */
const DEEDS = {
  replace: discarding(true),
  cancel: discarding(false),
  void(world, offer) {
    if (!offer.ask.only) return discarding(true)(world, offer);
    const ssns = offer.ask.employees.map(ssnOfId);
    for (const file of named(world, offer.plan)) {
      file.takenBack.push(...ssns);
      // Unless the operator has only now learned of an old rejection, the vendor rejects the record and says so.
      if (offer.isNews !== false && !offer.when) file.rejected = [...new Set([...file.rejected, ...ssns])];
    }
  },
  withdraw(world, offer) {
    if (!offer.plan.summary.includes('take-back')) return discarding(false)(world, offer);
    const others = (ssns) => ssns.filter((ssn) => !offer.plan.employeeIds.map(ssnOfId).includes(ssn));
    for (const file of named(world, offer.plan)) {
      file.takenBack = others(file.takenBack);
      // Unless a screen asked for it, the reason is that the vendor has posted the record by hand.
      if (!offer.when) file.rejected = others(file.rejected);
    }
  },
  settle(world, { cycle, lacking }) {
    (world.withoutFile[cycle] ??= []).push(...lacking);
  },
  purge(world, { ask }) {
    const { [`${ask.cycleCode} ${ask.cycleEndDate}`]: _gone, ...cycles } = world.loaded.cycles;
    world.loaded = { ...world.loaded, cycles };
  },
};

/** Pastes an offer, which may be from an earlier screen. False if it is refused. */
export async function paste(stage, given) {
  // A screen's remedy has no plan, and the command shows one before it acts.
  const needsPlan = given.when && (given.request === 'void' || given.request === 'withdraw');
  const offer = {
    ...given,
    ...(needsPlan && { plan: (await tryOut(stage, given.request, given.ask))?.plan }),
  };
  return stage.request(offer, (world) => {
    DEEDS[offer.request]?.(world, offer);
    stage.note({ offer });
  });
}

/** What `--dry-run` offers, if it does not refuse. */
export function tryOut(stage, request, ask) {
  return dryRun({ db: stage.db, ...stage.settings() }, { name: request, ask }).then(
    ({ plan }) => ({ request, ask, plan, ticket: plan.ticket }),
    (error) => (error instanceof InputError ? undefined : Promise.reject(error)),
  );
}
