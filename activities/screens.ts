// What the workflows show in Current Details, beyond their own state. None of it grows with the campus or its age.
import { asyncLocalStorage } from '@temporalio/activity';
import { atOneInstant } from '../database/transactions.js';
import type { RunStatus } from '../interface/types.js';
import { pendingCorrections } from '../ledger/cycles/corrections.js';
import { campusTime } from '../payroll/dates.js';
import { safeMessage } from '../payroll/errors.js';
import { correctionLine } from '../payroll/requests/plan-words.js';
import { headlineAmong, moneyIn } from '../payroll/verdict.js';
import { folded } from '../payroll/wording/concern-words.js';
import { firstFew } from '../payroll/wording/forecast-words.js';
import type { ListedConcern } from '../reports/concerns/kind.js';
import { KINDS, ownFirst, withStanding } from '../reports/concerns/list.js';
import { leftUnsent } from '../reports/left-unsent.js';
import type { Step } from './step.js';

const LAST_PERIODS = 4;
const MOST_LISTED = 10;

const inBrief = (concerns: ListedConcern[]): ListedConcern[] =>
  concerns.map((concern) => ({ ...concern, lines: firstFew(concern.lines) }));

export async function readFrontPage(step: Step, _input: object) {
  const deployment = await step.describeDeployment();
  return withStanding(
    step.db,
    step,
    { deployment },
    async ({ now, concerns: all, periods, forecast, view, offer }) => {
      const concerns = folded(all);
      const isItem = ({ kind }: ListedConcern): boolean => kind === 'open-item';
      const items = concerns.filter(isItem);
      const shown = [
        ...concerns.filter((concern) => !isItem(concern)).slice(0, 2 * MOST_LISTED),
        ...items.slice(0, MOST_LISTED),
      ];
      const begun = periods
        .filter(({ state }) => state !== 'not run')
        .map(({ period, state, verdict, revision, files }) => ({
          period,
          state,
          verdict,
          revision,
          files: files.map((file) => ({ name: file.name, cents: moneyIn([file]) })),
        }));
      return {
        at: campusTime(now),
        campus: step.id,
        headline: headlineAmong(begun),
        concerns: await offer(inBrief(shown)),
        moreConcerns: concerns.length - shown.length,
        itemsSummary: items.length > 0 ? KINDS['open-item']!.alertHeading!(items) : '',
        forecast,
        corrections: firstFew((await pendingCorrections(view.tx)).map(correctionLine)),
        // A coming run that follows from another concern has its line there.
        atRisk: all.filter(({ kind }) => kind === 'run-at-risk').map(({ subject }) => subject),
        lastPeriods: begun.slice(-LAST_PERIODS),
      };
    },
  );
}

export type FrontPage = Awaited<ReturnType<typeof readFrontPage>>;

export type RunConcerns = Pick<RunStatus, 'concerns' | 'concernsRead' | 'verdict'>;

/** For a run's page. A run goes on without it, so a failure to read it is no failure of the step. */
export async function readConcerns(step: Step, { period }: { period: string }): Promise<RunConcerns> {
  try {
    const deployment = await step.describeDeployment();
    return await withStanding(
      step.db,
      step,
      { deployment, depth: 'after a run' },
      async ({ now, concerns, periods, offer }) => {
        const shown = ownFirst(concerns, period).slice(0, MOST_LISTED);
        return {
          verdict: periods.find((status) => status.period === period)?.verdict,
          concerns: await offer(inBrief(shown)),
          concernsRead: { at: campusTime(now), more: concerns.length - shown.length },
        };
      },
    );
  } catch (error) {
    asyncLocalStorage
      .getStore()
      ?.log.warn("What needs a person could not be read for a run's page.", { error: safeMessage(error) });
    return {};
  }
}

export const readLeftUnsent = ({ db, rules }: Step, { year }: { year: number }): Promise<string[]> =>
  atOneInstant(db, 'read', (tx) => leftUnsent(tx, year, rules.recordTypes));
