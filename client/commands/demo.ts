import { readFile } from 'node:fs/promises';
import { inBackground } from '../../database/in-background.js';
import { packageFile } from '../../database/package-files.js';
import { withStack, type Stack } from '../../dev/stack.js';
import type { FileReport, RunResult, RunStatus } from '../../interface/types.js';
import { FsaError } from '../../payroll/errors.js';
import { findingsIn } from '../../payroll/messages.js';
import { VENDORS } from '../../payroll/plans.js';
import { dollars } from '../../payroll/wording/money.js';
import { startLogging } from '../../runtime/logging.js';
import { indented, table, wrapped } from '../format/text-layout.js';
import { EXIT, interruption, printText, quietly, say, type Result } from '../terminal.js';
import { cancel } from './cancel.js';
import { explain } from './explain.js';
import { initCycles } from './init-cycles.js';
import { load } from './load.js';
import { reconcile } from './reconcile.js';
import { reprocess } from './reprocess.js';
import { run } from './run.js';
import path from 'node:path';

const INTRODUCTION = `Employees set aside pay for health care and dependent care. Twice a month, a campus reports
those deductions to the two vendors that keep the accounts: SHPS and CONEXIS.
This demo does so for eleven invented employees, on a real PostgreSQL, Temporal and SFTP server.
To try the commands yourself afterwards, with the Temporal UI, run: fsa dev --sample`;

export async function demo(_env: unknown, flags: { json?: boolean }): Promise<Result> {
  const tell = flags.json ? (text: string): void => void process.stderr.write(`${text}\n`) : printText;
  const interrupted = inBackground(
    interruption().then(() => Promise.reject(new FsaError('The demo was interrupted.'))),
  );
  tell(INTRODUCTION);
  const options = { settings: { FSA_CAMPUS_ID: '1' }, logger: startLogging('silent'), say };
  const json = await withStack(options, (stack) =>
    Promise.race([interrupted, quietly(() => story(stack, tell))]),
  );
  return { json, text: '' };
}

async function story({ env, dropFolder }: Stack, tell: (text: string) => void): Promise<unknown> {
  const scene = (title: string): void => tell(`\n${title}`);
  const type = (command: string): void => tell(`  $ fsa ${command}`);
  const show = (lines: string[]): void => tell(indented(indented(lines)).join('\n'));
  const lastLine = ({ text }: Result): string[] => wrapped(String(text).split('\n').at(-1)!, 76);

  async function deliver(period: string, runDate: string): Promise<RunResult> {
    type(`run ${period} --run-date ${runDate}`);
    const { json, text, exitCode } = await run(env, period, { runDate });
    if (exitCode) throw new FsaError(String(text));
    const result = json as RunResult;
    for (const { name } of result.files) {
      const [sent, expected] = await Promise.all([
        readFile(path.join(dropFolder, name)),
        readFile(packageFile('example/expected', name)),
      ]);
      if (!sent.equals(expected)) throw new FsaError(`${name} on the drop is not the expected file.`);
    }
    return result;
  }

  scene('1. Load payroll and run the first half of January');
  type('load example/first-load');
  await load(env, packageFile('example/first-load'), {});
  const first = await deliver('2009-01-S1', '2009-01-16');
  show(filesTable(first.files));

  scene('2. Run it again by mistake');
  type('run 2009-01-S1');
  const again = await run(env, '2009-01-S1', {});
  show(String(again.text).split('\n', 1));

  scene('3. Type the wrong year. Review holds the run before any money leaves');
  type('run 2008-01-S2');
  const slip = await run(env, '2008-01-S2', {});
  if (slip.exitCode !== EXIT.waiting) throw new FsaError('The mistaken run was not held.');
  show(
    findingsIn((slip.json as RunStatus).stops).flatMap(({ code, detail }) =>
      wrapped(`${code}: ${detail}.`, 76),
    ),
  );
  type('cancel 2008-01-S2 --reason "wrong year"');
  show(lastLine(await cancel(env, '2008-01-S2', { reason: 'wrong year' })));

  scene('4. Payroll corrects a cycle that was already sent');
  type('load example/second-load');
  show(lastLine(await load(env, packageFile('example/second-load'), {})));
  type('reprocess MO 2008-12-31 --reason "corrected compute"');
  show(lastLine(await reprocess(env, 'MO', '2008-12-31', { reason: 'corrected compute' })));

  scene("5. The next files carry the new cycle, and only the corrected one's difference");
  const second = await deliver('2009-01-S2', '2009-02-01');
  show([...filesTable(second.files), 'All four files on the drop equal example/expected.']);

  scene("6. Follow one employee's corrected deduction");
  type('explain 000050001');
  show(
    String((await explain(env, '000050001')).text)
      .split('\n\n')
      .find((part) => part.includes('GTN 226'))
      ?.split('\n') ?? [],
  );

  scene("7. Record that the mainframe sent last year's cycle, then check every cent");
  type('init-cycles --before 2009-01-01 --update');
  show(lastLine(await initCycles(env, { before: '2009-01-01', update: true })));
  type('reconcile --strict');
  const books = await reconcile(env, { strict: true });
  if (books.exitCode !== EXIT.done) throw new FsaError(String(books.text));
  show(String(books.text).split('\n').filter(Boolean));
  return { runs: [first, second], reconciliation: books.json };
}

function filesTable(files: FileReport[]): string[] {
  const rows = files.map(({ name, program, employees, records, totals }) => [
    name,
    VENDORS[program].name,
    String(employees),
    String(records),
    dollars(totals.health.activityCents),
    dollars(totals.dependentCare.activityCents),
  ]);
  return table(['Delivered', 'For', 'Employees', 'Records', 'Health $', 'Dependent care $'], rows);
}
