import {
  readPeriod,
  recordCancellation,
  recordStop,
  sealPeriod,
  snapshotPayroll,
  writeFile,
} from './build.js';
import type { Campus } from './campus.js';
import { deliverFile, readSubmitted } from './delivery/deliver.js';
import { serveRequest } from './desk.js';
import { answerFile, approveRun } from './requests.js';
import { sendAlerts } from './send-alerts.js';
import { asActivity } from './step.js';

/** Histories record these names, so a released one may not change. Every one of them is safe to repeat. */
export function createActivities(campus: Campus) {
  return {
    readPeriod: asActivity(campus, readPeriod),
    snapshotPayroll: asActivity(campus, snapshotPayroll),
    writeFile: asActivity(campus, writeFile),
    sealPeriod: asActivity(campus, sealPeriod),
    recordStop: asActivity(campus, recordStop),
    recordCancellation: asActivity(campus, recordCancellation),
    approveRun: asActivity(campus, approveRun),
    readSubmitted: asActivity(campus, readSubmitted),
    deliverFile: asActivity(campus, deliverFile),
    answerFile: asActivity(campus, answerFile),
    reprocess: asActivity(campus, serveRequest),
    sendAlerts: asActivity(campus, sendAlerts),
  };
}

export type Activities = ReturnType<typeof createActivities>;
