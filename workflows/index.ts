// Everything exported here is a workflow type.
export { opsDesk } from './ops-desk.js';
export { periodRun } from './period-run.js';
export { ppp466, ppp467 } from './programs.js';
export { semiMonthly } from './semi-monthly.js';

export { witness } from './witness.js';

export { sendFile } from './send-file.js';
