// The corrections that a command carries out by itself, since they must work before there is a worker.
import { correct } from '../database/ledger/corrections/requests.js';
import type { RequestOf, ResultOf, Setting } from '../database/ledger/corrections/requests.js';
import { InputError } from '../payroll/errors.js';
import type { Environment } from '../runtime/setting-reader.js';
import { withTemporal } from './connections.js';
import { operatorName, say } from './terminal.js';

/** With a campus in the settings, the witness must agree first, and is told afterwards. */
export async function correctHere<Name extends 'purge' | 'cutOver'>(
  env: Environment,
  connected: Setting,
  name: Name,
  request: RequestOf<Name>,
  reason: string,
): Promise<ResultOf<Name>> {
  async function carryOut(): Promise<ResultOf<Name>> {
    const { outcome, result } = await correct(connected, name, request, {
      requestedBy: operatorName(),
      reason,
    });
    if (!result) throw new InputError(outcome.outcome);
    return result;
  }
  if (!env.FSA_CAMPUS_ID?.trim()) return carryOut();

  const [{ consultWitness }, { TemporalUnreachable }] = await Promise.all([
    import('../runtime/witness.js'),
    import('../runtime/temporal.js'),
  ]);
  return withTemporal(env, async (temporal) => {
    await consultWitness(temporal, connected.db, 'command');
    const result = await carryOut();
    // If this fails, the worker tells it.
    await consultWitness(temporal, connected.db, 'command').catch(() => {});
    return result;
  }).catch((error: unknown) => {
    if (!(error instanceof TemporalUnreachable)) throw error;
    say(`It was not checked that this is the campus's latest database. ${error.message}`);
    return carryOut();
  });
}
