// Every command and flag. A command's code is loaded only when it runs, so that each starts quickly.
import { readFileSync } from 'node:fs';
import { Command, InvalidArgumentError, Option } from 'commander';
import { packageFile } from '../database/package-files.js';
import { withDevSettings } from '../dev/published-settings.js';
import type { Environment } from '../runtime/setting-reader.js';
import { print } from './terminal.js';
import type { Result } from './terminal.js';

const PERIOD = ['<period>', 'such as 2009-01-S1 (1st to 15th), 2009-01-S2 (the rest) or 2009-12-S3'] as const;
const FILE = ['<file>', "a sealed file's name, such as FSA467.S1JAN09"] as const;
const OUT = ['--out <dir>', 'the folder to write to'] as const;
const RUN_DATE = [
  '--run-date <date>',
  'the pay run date in the CONEXIS file, as 2009-01-16 (default: today)',
] as const;
const REASON = ['--reason <text>', 'why, for the audit table; no names or SSNs'] as const;
const REVEAL = ['--reveal', 'show names, addresses, birth dates and SSNs'] as const;

const EPILOGUE = `
Settings are environment variables; see docs/settings.md. Without DATABASE_URL, commands use a running fsa dev.
Exit codes: 0 done, 1 failed, 2 bad usage or input, 3 the run is waiting for an operator.`;

/** The action gets the settings, then the command's arguments, then its flags. */
function does<Args extends unknown[]>(
  command: Command,
  action: (env: Environment, ...args: Args) => Promise<Result>,
): void {
  command.action(async (...args: unknown[]) => {
    const result = await action(await withDevSettings(process.env), ...(args as Args));
    print(result, result.json !== undefined && command.opts<{ json?: boolean }>().json);
  });
}

/** An action that is the export `name` of a module not loaded yet. */
function lazily<Name extends string>(
  load: () => Promise<Record<NoInfer<Name>, (env: Environment, ...args: never[]) => Promise<Result>>>,
  name: Name,
) {
  return async (env: Environment, ...args: never[]): Promise<Result> => (await load())[name](env, ...args);
}

function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

const reporting = (parent: Command, name: string, description: string): Command =>
  parent.command(name).description(description).option('--json', 'print the result as JSON');

const withRunFlags = (command: Command): Command =>
  command
    .argument(...PERIOD)
    .option(...RUN_DATE)
    .option('--year <year>', "the reporting year (default: the period's)")
    .option('--spec <file>', 'take the reporting year from a UPAY929 card, such as PPP467-SPEC2010')
    .option('--early', 'allow a period that has not ended')
    .option('--include-prior-year', 'also take cycles paid in an earlier year');

export function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };
  const fsa = new Command('fsa')
    .description("Writes and delivers the University of California's flexible spending account vendor files.")
    .version(version)
    .exitOverride()
    .showHelpAfterError('Add --help to see how the command is used.')
    .addHelpText('after', EPILOGUE);
  for (const add of [tryingOut, running, correcting, looking, otherFiles, deploying]) add(fsa);
  return fsa.commandsGroup('Help:').helpCommand(true);
}

function tryingOut(fsa: Command): void {
  fsa.commandsGroup('Try it out:');
  does(
    reporting(fsa, 'demo', 'run invented payroll through an embedded stack, and show the result'),
    lazily(() => import('./commands/demo.js'), 'demo'),
  );
  does(
    reporting(fsa, 'dev', 'keep the embedded stack and the Temporal UI running'),
    lazily(() => import('./commands/dev.js'), 'dev'),
  );
}

function running(fsa: Command): void {
  fsa.commandsGroup('Run a period:');
  does(
    reporting(fsa, 'load', 'load payroll exports and register their pay cycles (PPP465)')
      .argument('<dir>', 'a folder of files such as pppper.csv; see docs/input.md')
      .option(
        '--encoding <name>',
        'for files without a byte-order mark (default: UTF-8, or else Windows-1252)',
      )
      .addOption(
        new Option(
          '--date-order <order>',
          'of dates such as 1/2/2009 (default: as the file shows, or else mdy)',
        ).choices(['mdy', 'dmy']),
      )
      .option('--allow-empty', 'let a file with no rows empty its table'),
    lazily(() => import('./commands/load.js'), 'load'),
  );
  does(
    withRunFlags(reporting(fsa, 'preview', 'write both files locally, and change nothing')).requiredOption(
      ...OUT,
    ),
    lazily(() => import('./commands/preview.js'), 'preview'),
  );
  does(
    withRunFlags(reporting(fsa, 'run', 'run a period and wait for its delivery; safe to repeat')),
    lazily(() => import('./commands/run.js'), 'run'),
  );
  does(
    reporting(fsa, 'retry', 'make a waiting run look again')
      .argument(...PERIOD)
      .option('--hold-back <ids...>', 'leave these blocking employees for a later run'),
    lazily(() => import('./commands/run.js'), 'retry'),
  );
  const answers = {
    confirm: 'record that UCOP has a file, or that you deliver it by hand',
    resend: 'send an unconfirmed or conflicting file that UCOP does not have',
  };
  for (const [name, description] of Object.entries(answers)) {
    does(
      reporting(fsa, name, description)
        .argument(...FILE)
        .option(...REASON),
      lazily(() => import('./commands/export.js'), name as keyof typeof answers),
    );
  }
}

function correcting(fsa: Command): void {
  fsa.commandsGroup('Correct what was sent:');
  does(
    reporting(fsa, 'reprocess', "send a corrected cycle's difference with the next files")
      .argument('<code>', 'the pay cycle code, such as MO')
      .argument('<end-date>', "the cycle's end date, such as 2008-12-31")
      .requiredOption(...REASON)
      .option(
        '--send-in-full',
        'send all of a cycle that is marked processed but unknown to the ledger; if the vendor has it, use init-cycles instead',
      ),
    lazily(() => import('./commands/reprocess.js'), 'reprocess'),
  );
  does(
    reporting(fsa, 'replace', 'rebuild and deliver a period whose files UCOP has discarded')
      .argument(...PERIOD)
      .requiredOption(...REASON)
      .option(...RUN_DATE)
      .option('--yes', 'UCOP has discarded both earlier files; do not ask'),
    lazily(() => import('./commands/reprocess.js'), 'replace'),
  );
}

function looking(fsa: Command): void {
  fsa.commandsGroup('See what happened:');
  does(
    reporting(fsa, 'status', 'periods, deliveries, unprocessed cycles, and anything late or waiting').option(
      '--all',
      'list every period and request, not only the latest',
    ),
    lazily(() => import('./commands/status.js'), 'status'),
  );
  does(
    reporting(fsa, 'report', "print a period's control report")
      .argument(...PERIOD)
      .addOption(new Option('--html', 'as one printable page').conflicts(['json', 'accounting']))
      .addOption(
        new Option('--accounting <format>', "only the campus's Benefits Accounting line")
          .choices(['fixed', 'csv', 'tsv'])
          .conflicts('json'),
      )
      .option('--revision <number>', 'an earlier revision (default: the latest)', wholeNumber)
      .option('--all-employees', 'list every employee behind a warning, not only the first 20'),
    lazily(() => import('./commands/report.js'), 'report'),
  );
  does(
    reporting(
      fsa,
      'reconcile',
      'check payroll against the ledger, and the ledger against the files; exits 1 on a difference',
    ),
    lazily(() => import('./commands/reconcile.js'), 'reconcile'),
  );
  does(
    reporting(fsa, 'explain', "trace an employee's deductions to the files that carried them").argument(
      '<employee-id>',
      'such as 000050001',
    ),
    lazily(() => import('./commands/reconcile.js'), 'explain'),
  );
  does(
    reporting(fsa, 'export', "write a sealed file's stored bytes, readable only by you")
      .argument(...FILE)
      .option(...OUT, '.'),
    lazily(() => import('./commands/export.js'), 'exportFile'),
  );
  does(
    reporting(fsa, 'inspect', 'check a vendor file and show its totals and records; exits 1 on a problem')
      .argument('<path>', 'a SHPS or CONEXIS file')
      .option('--record <numbers...>', 'show these records, such as 2 or 2-5,9')
      .option('--employee <ids...>', "show these employees' records (CONEXIS only)")
      .option(...REVEAL),
    lazily(() => import('./commands/inspect.js'), 'inspect'),
  );
  does(
    reporting(fsa, 'diff', 'compare two vendor files by employee and field; exits 1 on a difference')
      .argument('<a>', 'a SHPS or CONEXIS file')
      .argument('<b>', 'another for the same vendor')
      .option('--limit <count>', 'the most records to list', wholeNumber, 100)
      .option(...REVEAL),
    lazily(() => import('./commands/inspect.js'), 'diff'),
  );
}

function otherFiles(fsa: Command): void {
  fsa.commandsGroup('Other files:');
  does(
    reporting(fsa, 'enrollment', 'write a SHPS file of elections, with no contributions')
      .option('--open-enrollment <year>', 'dated January 1 and 2 of that year')
      .option('--weekly', 'dated the day of creation and the day after')
      .option('--run-date <date>', 'the day of creation, as 2009-01-23 (default: today)')
      .requiredOption(...OUT),
    lazily(() => import('./commands/preview.js'), 'enrollment'),
  );
  does(
    reporting(fsa, 'consolidate', "at UCOP, merge the campuses' files and write Benefits Accounting")
      .argument(...PERIOD)
      .requiredOption('--from <dir>', 'the folder that holds ftpusr*/put/car')
      .requiredOption(...OUT)
      .option('--expect <ids>', 'campuses that must be there, such as 1,3,10')
      .addOption(
        new Option('--accounting <format>', 'the delimited form written beside the fixed record')
          .choices(['csv', 'tsv'])
          .default('csv'),
      ),
    lazily(() => import('./commands/consolidate.js'), 'consolidate'),
  );
}

function deploying(fsa: Command): void {
  fsa.commandsGroup('Deploy:');
  does(
    reporting(fsa, 'migrate', 'create or upgrade the database schema'),
    lazily(() => import('./commands/init-cycles.js'), 'migrate'),
  );
  does(
    reporting(
      fsa,
      'init-cycles',
      'cut over from the mainframe: book earlier cycles as already sent (PPOTRRRR)',
    )
      .requiredOption('--before <date>', 'cycles with an earlier check date were sent by the mainframe')
      .option('--update', 'make the change; without it, only report'),
    lazily(() => import('./commands/init-cycles.js'), 'initCycles'),
  );
  does(
    fsa.command('worker').description('run the Temporal worker until SIGTERM or Ctrl-C'),
    lazily(() => import('./commands/worker.js'), 'worker'),
  );

  const schedule = fsa
    .command('schedule')
    .description('apply, show, pause or resume the twice-monthly Schedule');
  const actions = {
    apply: 'create or update it; safe to repeat',
    show: 'list the next runs, with their periods and due dates',
    pause: 'stop it from starting runs',
    resume: 'let it start runs again',
  };
  for (const [name, description] of Object.entries(actions)) {
    does(reporting(schedule, name, description), async (env) =>
      (await import('./commands/schedule.js')).schedule(env, name as keyof typeof actions),
    );
  }
  does(
    reporting(fsa, 'doctor', 'check the settings and every connection, and say how to fix them'),
    lazily(() => import('./commands/doctor.js'), 'doctor'),
  );
}
