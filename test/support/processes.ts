import { execFileSync } from 'node:child_process';

/** [ID, parent's ID] of every process that has not ended. */
const processes = () =>
  execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([pid, parent]) => [Number(pid), Number(parent)]);

export const descendantsOf = (ancestor, all = processes()) =>
  all.filter(([, parent]) => parent === ancestor).flatMap(([pid]) => [pid, ...descendantsOf(pid, all)]);

export const isRunning = (pid) => processes().some(([running]) => running === pid);
