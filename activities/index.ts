import { sendAlerts } from './alerts.js';
import { readPeriod, recordStop, sealPeriod, snapshotPayroll, writeFile } from './build.js';
import type { Campus } from './campus.js';
import { deliverFile } from './delivery/deliver.js';
import { answerFile, reprocess } from './requests.js';
import { asActivity } from './step.js';

/** Histories record these names, so a released one may not change. Every one of them is safe to repeat. */
export function createActivities(campus: Campus) {
  return {
    readPeriod: asActivity(campus, readPeriod),
    snapshotPayroll: asActivity(campus, snapshotPayroll),
    writeFile: asActivity(campus, writeFile),
    sealPeriod: asActivity(campus, sealPeriod),
    recordStop: asActivity(campus, recordStop),
    deliverFile: asActivity(campus, deliverFile),
    answerFile: asActivity(campus, answerFile),
    reprocess: asActivity(campus, reprocess),
    sendAlerts: asActivity(campus, sendAlerts),
  };
}

export type Activities = ReturnType<typeof createActivities>;
