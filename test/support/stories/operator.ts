// An operator who does what a remedy says, and knows of the world only what the remedy tells them to ask.
import { expect } from 'vitest';
import { paste } from './pasting.js';
import { followStatement } from './rejections.js';
import { expectEveryCentNamed, look, ucopHas } from './screen.js';
import { deducted, expectAccounts, minus, negated, PERIODS, vendorAccounts } from './world.js';

const mainframeSentMore = ({ untold }) => Object.values(untold).some(({ isBooked }) => !isBooked);
const asksOfMainframe = ({ lines }) => /FSA-4(16|17|20)/.test(lines.join());
const hasFile = ({ world, screen, remedy }) =>
  ucopHas(
    world,
    screen.files.find(({ name }) => name === remedy.ask.file),
  );
const vendorsLackIt = ({ screen, concern }) => !screen.untold[concern.subject];

/** What the vendor holds beyond what the operator takes it to. Only the vendor can say. */
const unseen = (world) => Object.values(minus(vendorAccounts(world), vendorAccounts(world, 'takenBack')));
const wouldPayTwice = (world) => unseen(world).some((cents) => cents > 0);
const isShortUnseen = (world) => unseen(world).some((cents) => cents < 0);

/** Whether a remedy's condition is met: for a sound reason, `by mistake`, or not at all. */
const CONDITIONS = [
  [
    /^Once the cause is corrected|load the right data, then$|^To finish the delivery|^To follow the run/,
    () => false,
  ],
  [
    /^Or, to send everyone else|^To undo the hold-back|^If this run is a mistake|loaded by mistake$/,
    () => 'by mistake',
  ],
  [
    /^If the figures are right/,
    ({ world, screen, concern }) =>
      !(asksOfMainframe(concern) && mainframeSentMore(screen)) &&
      !(/FSA-422/.test(concern.lines.join()) && wouldPayTwice(world)),
  ],
  [/^If the vendor has the money of correction/, ({ world }) => wouldPayTwice(world)],
  [/confirms that it has not posted this money/, ({ world }) => isShortUnseen(world)],
  // The operator comes back to a statement when nothing else is left.
  [/what it did not post|compare a later statement$|^If (the|every) difference is right/, () => false],
  // What the vendor lacks is also an item, whose own remedy makes the correction again.
  [/make that correction again/, () => true],
  [/If they have it$/, hasFile],
  [/^If they do not$/, (facts) => !hasFile(facts)],
  [/^If payroll is right and its export complete$/, () => true],
  [/the vendors.* If they (lack this|have none of it)/, vendorsLackIt],
  [/^If the vendor has it by other means$/, (facts) => !vendorsLackIt(facts) || 'by mistake'],
  [/^If the mainframe sent it as it is loaded/, (facts) => !vendorsLackIt(facts)],
  [
    /^First ask whether the mainframe ran it, or any later period/,
    ({ world, concern }) => world.tables.at(-1).lastPeriod >= concern.subject && !world.isTableBooked,
  ],
  [
    /^If nobody else has sent it|If nobody did, begin/,
    ({ world, concern }) => world.tables.every(({ lastPeriod }) => lastPeriod !== concern.subject),
  ],
  [/^To send it for \d{4}, pause/, () => true],
  [/approve the run that takes it/, () => false],
  // Each ending begins by loading the right export, with both vendors on.
  [/orrect what held the run|^To send it, first load|add it to FSA_VENDORS/, () => false],
];

function isMet(facts) {
  const [, answer] = CONDITIONS.find(([words]) => words.test(facts.remedy.when)) ?? [];
  if (!answer) throw new Error(`The operator does not understand "${facts.remedy.when}"`);
  return answer(facts);
}

/** The screen's remedies whose conditions are met. */
export const remediesOn = ({ world }, screen) =>
  screen.concerns.flatMap((concern) =>
    concern.remedies.flatMap((remedy) => {
      const met = isMet({ world, screen, concern, remedy });
      const held = screen.untold[concern.subject]?.terms ?? [];
      const settling = remedy.request === 'settle' &&
        met && {
          cycle: concern.subject,
          lacking: [...concern.item.terms, ...negated(held)],
        };
      return met
        ? { plan: { files: [] }, ...remedy, ...settling, about: concern.subject, isSound: met === true }
        : [];
    }),
  );

const bookTable = (stage) => paste(stage, { request: 'cutOver', ask: stage.world.tables.at(-1) });

const isOfStatement = ({ sentence }) => sentence.includes('statement for');

/** Does the one thing that the screen asks for next. False if it asks for nothing. */
async function takeNextStep(stage, screen) {
  const { world } = stage;
  const hold = screen.concerns.find(({ kind }) => kind === 'held');
  const remedy = remediesOn(stage, screen).find(({ isSound }) => isSound);
  const mayBeTheirs = hold && asksOfMainframe(hold) && mainframeSentMore(screen) && !world.isTableBooked;
  if (remedy?.errand === 'bookTable' || mayBeTheirs) {
    await bookTable(stage);
    world.isTableBooked = true;
  } else if (remedy?.request) {
    expect(await paste(stage, remedy), `${remedy.request} is accepted`).toBe(true);
  } else if (remedy) {
    while (PERIODS.findIndex(({ id }) => id === remedy.run.period) > world.at)
      await runNext(stage, remedy.run);
    await stage.run(remedy.run.period, remedy.run);
  } else if (screen.concerns.some((concern) => !isOfStatement(concern))) {
    const again = screen.concerns.flatMap(({ remedies }) => remedies).find(({ run, retry }) => run ?? retry);
    if (!again) return false;
    await stage.run(again.retry ?? again.run.period);
  } else if (screen.toSend.length > 0) await runNext(stage);
  else return false;
  return true;
}

export async function runNext(stage, { period, ...options } = {}) {
  await stage.untilDue();
  const { id } = PERIODS[stage.world.at];
  await stage.run(id, id === (period ?? id) ? options : {});
}

const MOST_STEPS = 20;

/** Loads the right export, and follows the screen until it is clear. Every account must then equal payroll. */
export async function putEverythingRight(stage, screen, wasRestored) {
  const { world } = stage;
  const wasOff = world.vendors.length < 2;
  world.vendors = ['ppp466', 'ppp467'];
  // A recovery says to compare the statements again.
  const compared = world.hasStatements && wasRestored && (await stage.compareStatement());
  const changed = (await stage.load(world.payroll, false)) || compared;
  if (screen.waiting) await stage.run(screen.waiting);
  if (changed || screen.waiting) screen = await look(stage);
  if (wasOff && !screen.waiting && screen.items.some(({ kind }) => kind === 'vendor-off')) {
    await runNext(stage);
    screen = await look(stage);
  }
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    expectEveryCentNamed(world, screen);
    if (!(await takeNextStep(stage, screen))) {
      // Whom a run has held back, the next one sends.
      if (screen.items.some(({ kind }) => ['held-back', 'vendor-off', 'unknown-to-ledger'].includes(kind)))
        await runNext(stage);
      else if (screen.concerns.some(isOfStatement) || isShortUnseen(world)) await followStatement(stage);
      else break;
    }
    screen = await look(stage);
  }
  expect(
    screen.concerns.flatMap(({ sentence, lines }) => [sentence, ...lines]),
    'left open',
  ).toEqual([]);
  expectAccounts(world, vendorAccounts(world), deducted(world.payroll), 'held at the end');
}
