export const CHECKS = [
  'settings',
  'database',
  'schema',
  'Temporal',
  'worker',
  'Schedule',
  'witness',
  'SFTP host key',
  'SFTP login',
  'SFTP folder',
  'SFTP rehearsal',
  'alert',
] as const;

export type CheckName = (typeof CHECKS)[number];

/** Runs a check that returns what it found, or throws the cause and the fix. True if it passed. */
export type Check = (name: CheckName, look: () => Promise<string> | string) => Promise<boolean>;
