// CONEXIS rejects a record. The operator may learn of it from a statement, from a notice, or from both.
import { expect } from 'vitest';
import { idOf, ssnOf } from '../payroll.js';
import { paste, tryOut } from './pasting.js';
import { look } from './screen.js';
import { idIn, minus, vendorAccounts } from './world.js';

const postedFiles = ({ ucop }) =>
  ucop.filter(({ name, isDiscarded }) => name.startsWith('FSA467') && !isDiscarded);

/** Employee 1's, in the file at that place. False if there is none to reject. */
export function rejectRecord(world, at) {
  const file = postedFiles(world).at(at);
  if (!file || [...file.rejected, ...file.takenBack].includes(ssnOf(1))) return false;
  file.rejected.push(ssnOf(1));
  return true;
}

/** Pastes a dry run's command, whatever its cautions. The record was rejected earlier, or never was. */
async function takeBack(stage, { sealed }, name, ids) {
  const { period, revision } = sealed.find(({ files }) => files.some((file) => file.name === name)) ?? {};
  for (const id of period ? ids : []) {
    const offer = await tryOut(stage, 'void', { period, revision, only: 'conexis', employees: [id] });
    if (offer) return paste(stage, { ...offer, isNews: false });
  }
  return false;
}

export function actOnNotice(stage, screen) {
  const file = postedFiles(stage.world).find(({ rejected, takenBack }) => rejected.length > takenBack.length);
  return file !== undefined && takeBack(stage, screen, file.name, [idIn(stage.world.loaded, 1), idOf(1)]);
}

/** The vendor cannot say which file it was, so the operator takes back the last listed record that can be. False if the statement was refused. */
export async function followStatement(stage) {
  const found = await stage.compareStatement();
  if (!found) return false;
  const unseen = Object.keys(minus(vendorAccounts(stage.world, 'takenBack'), vendorAccounts(stage.world)));
  const screen = await look(stage);
  // What the mainframe sent unrecorded can hide a shortfall, until its table is booked.
  if (
    unseen.length > 0 &&
    Object.keys(screen.untold).length === 0 &&
    screen.files.every(({ state }) => state === 'delivered')
  )
    expect(screen.concerns.map(({ sentence }) => sentence).join(), 'a shortfall is listed').toContain(
      'statement',
    );
  for (const { employeeId, files, doubt } of found.differences)
    for (const file of doubt === 'other-period' ? [] : files.toReversed())
      if (await takeBack(stage, screen, file, [employeeId, idOf(1)])) break;

  return true;
}
