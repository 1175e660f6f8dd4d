import { Option, type Command } from '@commander-js/extra-typings';
import type { Environment } from '../../runtime/setting-reader.js';
import type { StatementFlags } from '../commands/reconcile-statement.js';
import type { Result } from '../terminal.js';
import { handledBy } from './handled-by.js';
import { reporting } from './shared.js';

/** Any flag of a statement asks for that comparison, which says so if another is missing. */
async function eitherComparison(
  env: Environment,
  flags: StatementFlags & { strict?: boolean },
): Promise<Result> {
  const { statement, vendor, through, column, encoding, dateOrder, impliedDecimals, header } = flags;
  return header === false ||
    [statement, vendor, through, column, encoding, dateOrder, impliedDecimals].some(
      (flag) => flag !== undefined,
    )
    ? (await import('../commands/reconcile-statement.js')).reconcileStatement(env, flags)
    : (await import('../commands/reconcile.js')).reconcile(env, flags);
}

export function reconciling(fsa: Command): void {
  fsa.commandsGroup('See what happened:');
  handledBy(
    () => Promise.resolve(eitherComparison),
    reporting(
      fsa,
      'reconcile',
      'check payroll against the ledger and the files, and list what is open; exits 1 on a difference',
    )
      .addOption(new Option('--strict', 'exit 1 on any item too').conflicts('statement'))
      .option('--year <year>', 'only this plan year; also the year of a statement that names none')
      .optionsGroup("To compare a vendor's statement with what was sent instead:")
      .option('--statement <file>', 'in any form that fsa load reads; see docs/statements.md')
      .option('--vendor <vendor>', 'whose it is: shps or conexis')
      .option('--through <period>', 'the last period whose file it includes')
      .option(
        '--column <ours=theirs...>',
        "the vendor's heading for ssn, employee_id, plan, plan_year or contributions",
      )
      .option('--encoding <name>', 'as for fsa load')
      .addOption(new Option('--date-order <order>').choices(['mdy', 'dmy']).hideHelp())
      .option('--no-header', 'read a file that has no header as ssn, plan, plan_year and contributions')
      .option('--implied-decimals', 'read amounts as cents in a file that has no decimal points'),
  );
}
