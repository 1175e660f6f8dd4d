// Tries every short story from a start, shortest first, and ends each in three ways.
import { createHash } from 'node:crypto';
import { createDatabase } from '../database.js';
import { scratchFolder } from '../files.js';
import { actionsOn, STARTS } from './actions.js';
import { putEverythingRight } from './operator.js';
import { recoverWithoutWitness, recoverWithWitness } from './recoveries.js';
import { expectEveryCentNamed, look } from './screen.js';
import { createStage } from './stage.js';

const MOST_FAILURES = 25;

const ENDINGS = {
  'follow the screen': async () => {},
  'restore with the witness': recoverWithWitness,
  'restore without the witness': recoverWithoutWitness,
};

/** Moments with the same world and the same screen are alike. Only a correction's ID is random. */
function likeness({ record: _record, since: _since, older: _older, ...world }, screen, ...more) {
  const concerns = screen.concerns.map(({ sentence, lines }) => [sentence, lines]);
  const files = screen.files.map(({ name, state, sha256 }) => [name, state, sha256]);
  const all = [
    world,
    concerns,
    files,
    screen.toSend,
    screen.standings,
    screen.statements,
    screen.untold,
    more,
  ];
  const text = screen.corrections.reduce((words, { id }) => words.replaceAll(id, ''), JSON.stringify(all));
  return createHash('sha256').update(text).digest('hex');
}

async function search(start, stage, length, only, found) {
  // Of moments that are alike, only the first is followed to its end, and only the first is continued.
  const [ended, continued] = [new Set(), new Set()];

  async function check(story, act) {
    try {
      await act();
      return true;
    } catch (error) {
      const { actual, expected = {} } = error;
      const keys = Object.keys({ ...actual, ...expected }).filter((key) => actual?.[key] !== expected[key]);
      const wrong =
        typeof actual === 'object'
          ? keys.map((key) => `\n  ${key}: ${actual[key]}, not ${expected[key]}`).join('')
          : ` ${actual ?? error.stack}`;
      found.failures.push(`From ${start}: ${story.join('; ')}\n  ${error.message.split(':')[0]}${wrong}`);
      process.stdout.write(`${found.failures.at(-1)}\n`);
      return false;
    }
  }

  /** Returns the moment, if the story is sound. */
  async function finish(story, earlier) {
    await stage.witness();
    const moment = await stage.save();
    const screen = await look(stage);
    const state = likeness(stage.world, screen, stage.world.older, stage.backup.files, stage.backup.loaded);
    const isSeen = story.length < length && continued.has(state);
    continued.add(state);
    found.seen[story.length] += Number(isSeen);
    const actions = story.length < length && !isSeen ? await actionsOn(stage, screen, earlier) : [];
    for (const [ending, begin] of Object.entries(ENDINGS)) {
      const isSound = await check([...story, ending], async () => {
        let now = screen;
        if (ending !== 'follow the screen') {
          Object.assign(stage, { world: structuredClone(moment.world), backup: moment.backup });
          await begin(stage);
          now = await look(stage);
        }
        expectEveryCentNamed(stage.world, now);
        const like = likeness(stage.world, now);
        if (ended.has(like)) return;
        ended.add(like);
        await putEverythingRight(stage, now, ending !== 'follow the screen');
      });
      if (!isSound) return undefined;
    }
    return { story, moment, actions };
  }

  const queue = [await finish([], [])].filter(Boolean);
  for (const { story, moment, actions } of queue)
    for (const action of actions) {
      const longer = [...story, action.name];
      if (found.failures.length >= MOST_FAILURES) return;
      if (!only(longer)) {
        found.skipped++;
        continue;
      }
      await stage.returnTo(moment);
      let didAnything;
      if (!(await check(longer, async () => (didAnything = await action.act())))) continue;
      found.stories[longer.length]++;
      if (didAnything === false) found.refused++;
      else {
        if (action.offer) found.requests.add(action.offer.request);
        const next = await finish(longer, actions);
        if (next && longer.length < length) queue.push(next);
      }
    }
}

/** `only` picks the stories to try. It prints each failure as it is found, and the counts by length at the end. */
export async function searchFromEveryStart(defer, length, only = () => true) {
  const found = {
    stories: Array(length + 1).fill(0),
    seen: Array(length + 1).fill(0),
    refused: 0,
    skipped: 0,
    requests: new Set(),
    failures: [],
  };
  await Promise.all(
    Object.entries(STARTS)
      .filter(([start]) => start.includes(process.env.FSA_STORIES_FROM ?? ''))
      .map(async ([start, reach]) => {
        const stage = await createStage(await createDatabase(defer), scratchFolder(defer));
        await reach(stage);
        await search(start, stage, length, only, found);
      }),
  );
  const { stories, seen, refused, skipped } = found;
  process.stdout.write(
    `Stories by length: ${stories.slice(1).join(', ')}. In ${refused} the last action changed nothing. Not continued, as their state had been seen: ${seen.slice(1, -1).join(', ')}. Not tried: ${skipped}.\n`,
  );
  return found;
}
