import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { userInfo } from 'node:os';
import { createInterface } from 'node:readline';
import { stringifyChunked } from '@discoveryjs/json-ext';

export const EXIT = { done: 0, failed: 1, badInput: 2, waiting: 3 } as const;

/** What a command hands back: `json` is printed with --json, and `text` without. */
export interface Result {
  json?: unknown;
  text: string | Buffer;
  exitCode?: number;
}

const muted = new AsyncLocalStorage<true>();

/** Progress and questions go to stderr, so that stdout holds only the result. */
export function say(text: string): void {
  if (!muted.getStore()) process.stderr.write(`${text}\n`);
}

/** Runs a command as a step of something else, which shows only its result. */
export const quietly = <T>(command: () => Promise<T>): Promise<T> => muted.run(true, command);

/** In pieces, since a large campus's books come to over 100 MB. */
async function printJson(json: unknown): Promise<void> {
  for (const piece of stringifyChunked(json, null, 2))
    if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
  process.stdout.write('\n');
}

export function printText(text: Result['text']): void {
  if (text.length > 0) process.stdout.write(typeof text === 'string' ? `${text}\n` : text);
}

export async function print({ json, text, exitCode = EXIT.done }: Result, asJson = false): Promise<void> {
  process.exitCode = exitCode;
  if (asJson) await printJson(json);
  else printText(text);
}

/** The next line of standard input; empty if there is none. */
export async function askLine(question: string): Promise<string> {
  process.stderr.write(question);
  const lines = createInterface({ input: process.stdin });
  for await (const line of lines) {
    lines.close();
    return line.trim();
  }
  say('');
  return '';
}

/** A line that rewrites itself on a terminal. Elsewhere it is written every few seconds. */
export function progressLine(): { show(text: string): void; clear(): void } {
  const { isTTY } = process.stderr;
  let shownAt = isTTY ? 0 : Date.now();
  return {
    show(text) {
      if (muted.getStore() || Date.now() - shownAt < (isTTY ? 100 : 2000)) return;
      shownAt = Date.now();
      process.stderr.write(isTTY ? `\r\x1b[K${text}` : `${text}\n`);
    },
    clear() {
      if (isTTY) process.stderr.write('\r\x1b[K');
    },
  };
}

/** Resolves on Ctrl-C, SIGTERM or a closed terminal. From this call on, only a second Ctrl-C ends the process. */
export function interruption(): Promise<unknown> {
  const interrupted = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => interrupted.abort());
  // npm passes Ctrl-C on as well, so only one that comes well after the first means "now".
  interrupted.signal.onabort = () =>
    setTimeout(() => process.on('SIGINT', () => process.exit(130)), 2000).unref();
  return once(interrupted.signal, 'abort');
}

/** Who the audit table names. */
export function operatorName(): string {
  try {
    return process.env.FSA_OPERATOR?.trim() || process.env.SUDO_USER || userInfo().username;
  } catch {
    return `user ${process.getuid?.()}`; // a container's user may have no name
  }
}
