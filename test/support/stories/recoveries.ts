// The two ways back from a restore, as docs/recovery.md gives them.
import { expect } from 'vitest';
import { forgottenEntries } from '../../../database/journal.js';
import { pendingCorrections } from '../../../ledger/cycles/corrections.js';
import { catchUp } from '../../../ledger/recovery/catch-up.js';
import { planRecovery } from '../../../ledger/recovery/recovery-plan.js';
import { liveRevision } from '../../../ledger/sealing/revisions.js';
import { namedBy } from '../../../payroll/plans.js';
import { inPieces } from '../files.js';
import { WHO } from '../simulation/living-campus.js';

const copyOf = ({ name, sha256, text }) => ({
  ...namedBy(name),
  name,
  sha256,
  bytes: () => inPieces(Buffer.from(text, 'latin1'), 1e6),
});
const recover = async (stage, evidence) =>
  (await catchUp(stage.db, evidence, stage.settings().rules, { ...WHO, subject: 'test' })).refusal;

/** The operator asks UCOP only for the copies that a refusal names, and for any file that would be sent again. */
export async function recoverWithWitness(stage) {
  const { db, world, backup } = stage;
  await stage.restore(backup.dump);
  const folder = [];
  const fetch = (words) =>
    folder.push(...world.ucop.filter((file) => !file.isDiscarded && words.includes(file.name)).map(copyOf));
  const findCopy = async (name, hash) =>
    folder.find((copy) => copy.name === name && copy.sha256 === hash)?.bytes;
  async function attempt() {
    const forgotten = await forgottenEntries(db, world.record);
    if (forgotten.length === 0) return undefined;
    const plan = () => planRecovery(db, world.record, forgotten, findCopy);
    fetch(
      await plan().then(
        () => '',
        ({ message }) => message,
      ),
    );
    fetch((await plan()).takenAsUnsent.join());
    return recover(stage, { plan: await plan(), copies: folder });
  }

  let loaded = await stage.show(world.loaded, backup.loaded);
  let refusal = await attempt();
  for (const then of [backup, ...world.since].filter((step) => step.loaded))
    if (refusal) {
      loaded = await stage.show(then.loaded, loaded);
      refusal = await attempt();
    }
  expect(refusal?.message).toBeUndefined();
  await loadLatest(stage, loaded);
}

/** A purge that was restored has removed its cycle, so the latest export is loaded whole. */
async function loadLatest(stage, loaded) {
  const { world } = stage;
  const wasPurged = world.since.some(({ offer }) => offer?.request === 'purge');
  await stage.show(world.loaded, wasPurged ? { cycles: {}, isRenamed: loaded.isRenamed } : loaded);
  if (wasPurged) {
    const present = await stage.store.indicators();
    const gone = Object.entries(loaded.cycles).filter(
      ([name]) => !world.loaded.cycles[name] && present[name],
    );
    world.loaded = { ...world.loaded, cycles: { ...world.loaded.cycles, ...Object.fromEntries(gone) } };
  }
}

/** The operator goes through the days in order: each export, the files that followed it, and each correction. */
export async function recoverWithoutWitness(stage) {
  const { world, backup } = stage;
  await stage.restore(backup.dump);
  let { loaded, files: booked } = backup;
  world.vendors = backup.vendors;
  async function bookUpTo(files) {
    const copies = world.ucop.slice(booked, files).map(copyOf);
    booked = files;
    if (copies.length > 0) expect((await recover(stage, { copies }))?.message).toBeUndefined();
  }
  for (const { offer, loaded: exported, vendors, files } of world.since) {
    await bookUpTo(files);
    if (exported) loaded = await stage.show(exported, loaded);
    else if (vendors) world.vendors = vendors;
    else await repeat(stage, offer, world.ucop.slice(files));
  }
  await bookUpTo(world.ucop.length);
  await loadLatest(stage, loaded);
}

/** With no ticket, and with nothing more to ask of UCOP or the vendors. */
async function repeat(stage, { request, ask, plan }, laterFiles) {
  const revision = ask.period && (await liveRevision(stage.db, ask.period))?.revision;
  const isReplaced = laterFiles.some(({ name }) => namedBy(name).period.id === ask.period);
  // A correction that was made again has a new ID.
  const same = ({ kind, subject }) => subject === plan.subject && plan.summary.includes(` ${kind}`);
  const again = {
    withdraw: request === 'withdraw' && {
      correction: (await pendingCorrections(stage.db)).findLast(same)?.id ?? ask.correction,
    },
    void: { ...ask, revision },
    replace: !isReplaced && { ...ask, replaceRevision: revision },
    approve: false,
    resend: false,
  }[request];
  if (again !== false) await stage.request({ request, ask: again ?? ask }, undefined, false);
}
