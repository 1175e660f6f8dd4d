// The commands, whose flags are in usage/. A command's code is loaded only when it runs, so that each starts quickly.
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { packageFile } from '../database/package-files.js';
import { withDevSettings } from '../dev/published-settings.js';
import type { Environment } from '../runtime/setting-reader.js';
import { print, say } from './terminal.js';
import type { Result } from './terminal.js';
import { correcting } from './usage/correcting.js';
import { deploying } from './usage/deploying.js';
import { loading } from './usage/loading.js';
import { looking } from './usage/looking.js';
import { otherFiles } from './usage/other-files.js';
import { running } from './usage/running.js';
import { tryingOut } from './usage/trying-out.js';
import { vendorFiles } from './usage/vendor-files.js';

const EPILOGUE = `
Settings are environment variables; see docs/settings.md. Without DATABASE_URL, commands use a running fsa dev.
Exit codes: 0 done, 1 failed, 2 bad usage or input, 3 the run is waiting for an operator.`;

type Action = (env: Environment, ...args: unknown[]) => Promise<Result>;

/**
 * A command's code is the one function that `commands/<name>.ts` exports. It gets the settings, the command's
 * arguments and then its flags. A subcommand's name is its parent's first argument.
 */
function attachAction(command: Command, [name, ...subcommands]: string[] = [command.name()]): void {
  if (command.commands.length > 0) {
    for (const child of command.commands) attachAction(child, [command.name(), child.name()]);
    return;
  }
  command.action(async (...args: unknown[]) => {
    const [action] = Object.values((await import(`./commands/${name}.js`)) as Record<string, Action>);
    const result = await action!(await withDevSettings(process.env, say), ...subcommands, ...args);
    print(result, result.json !== undefined && command.opts<{ json?: boolean }>().json);
  });
}

export function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };
  const fsa = new Command('fsa')
    .description("Writes and delivers the University of California's flexible spending account vendor files.")
    .version(version)
    .exitOverride()
    .showHelpAfterError('Add --help to see how the command is used.')
    .addHelpText('after', EPILOGUE);
  for (const add of [tryingOut, loading, running, correcting, looking, vendorFiles, otherFiles, deploying])
    add(fsa);
  for (const command of fsa.commands) attachAction(command);
  return fsa.commandsGroup('Help:').helpCommand(true);
}
