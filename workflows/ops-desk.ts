import {
  allHandlersFinished,
  condition,
  continueAsNew,
  currentUpdateInfo,
  defineSignal,
  defineUpdate,
  isCancellation,
  patched,
  setCurrentDetails,
  setDefaultSignalHandler,
  setHandler,
  workflowInfo,
} from '@temporalio/workflow';
import type { DeskRequests, Outcome } from '../interface/types.js';
import { campusTime } from '../payroll/dates.js';
import { inTodaysWords } from '../payroll/wording/requests.js';
import { activity, causeOf, sendAlerts } from './activities.js';
import { DESK_SERVICES } from './desk-inputs.js';
import { check } from './inputs.js';
import { refreshSignal } from './interface.js';
import { deskDetails } from './ui/desk-details.js';
import type { DeskView } from './ui/desk-details.js';
import { escaped, verbatim } from './ui/markdown.js';
import { historyIsLong } from './waiting.js';

/** What the desk hands on when its history has grown long. */
interface Carried {
  signals: number;
  answers: string[];
}

const ANSWERS_SHOWN = 20;
const ALERT_CHECK_MS = 15 * 60_000;

/** A request that fails must fail neither the desk nor the requests behind it. */
function asRefusal(error: unknown): Outcome {
  if (isCancellation(error)) throw error;
  return { accepted: false, outcome: causeOf(error) };
}

/** Takes requests for corrections, one at a time, shows the front page, and watches the due dates. It runs for ever. */
export async function opsDesk(carried?: Carried): Promise<never> {
  let signals = Number(carried?.signals) || 0;
  let answers = Array.isArray(carried?.answers) ? carried.answers : [];
  let queue: Promise<unknown> = Promise.resolve();
  const view: DeskView = {};
  let isStale = true;
  const draw = (): void => setCurrentDetails(deskDetails(view, answers));

  function show(subject: string, outcome: Outcome): Outcome {
    const line = `${campusTime(new Date())}, ${subject}: **${outcome.accepted ? 'accepted' : 'refused'}**. ${escaped(inTodaysWords(outcome.outcome))}`;
    answers = [line, ...answers].slice(0, ANSWERS_SHOWN);
    view.lastRefusal = outcome.accepted ? undefined : `${campusTime(new Date())}, ${subject}`;
    draw();
    return outcome;
  }

  async function serve<Name extends keyof DeskRequests>(
    name: Name,
    given: unknown,
    arrival: string,
  ): Promise<Outcome> {
    const service = DESK_SERVICES[name];
    const checked = check(service, given);
    if (checked.problem !== undefined) return show(name, { accepted: false, outcome: checked.problem });
    const request = checked.value;
    const subject = service.subject(request);
    const turn = queue
      .then(() =>
        activity(subject)[patched('serve-request') ? 'serveRequest' : 'reprocess']({
          name,
          request,
          arrival,
        }),
      )
      .catch(asRefusal);
    queue = turn;
    const outcome = show(`${subject} for ${verbatim(request.reason)}`, await turn);
    if (outcome.accepted && service.alertAbout && patched('announce-request'))
      await sendAlerts(service.alertAbout(request));
    return outcome;
  }

  async function keepPageFresh(): Promise<never> {
    for (;;) {
      await condition(() => isStale);
      isStale = false;
      if (!patched('front-page')) continue;
      try {
        view.page = await activity('Read the front page', 1).readFrontPage({});
        view.failure = undefined;
      } catch (error) {
        if (isCancellation(error)) throw error;
        view.failure = { at: campusTime(new Date()), cause: causeOf(error) };
      }
      draw();
    }
  }

  async function watchDueDates(): Promise<void> {
    while (!(await condition(historyIsLong, ALERT_CHECK_MS, { summary: 'Next check of the due dates' }))) {
      await sendAlerts();
      isStale = true;
    }
  }

  // A Reset presents old requests again, in their old order and with their old update IDs.
  const { firstExecutionRunId } = workflowInfo();
  const names = Object.keys(DESK_SERVICES) as (keyof DeskRequests)[];
  for (const name of names) {
    const description = `To ${DESK_SERVICES[name].purpose}. The input is under User Metadata, Current Details.`;
    setHandler(
      defineSignal<[unknown]>(name),
      async (given) => {
        await serve(name, given, `${firstExecutionRunId}/${++signals}`);
      },
      { description },
    );
    setHandler(
      defineUpdate<Outcome, [unknown]>(name),
      (given) => serve(name, given, `update/${currentUpdateInfo()?.id}`),
      { description },
    );
  }
  setHandler(refreshSignal, () => void (isStale = true), {
    description: 'Bring Current Details up to date now. It needs no input.',
  });
  setDefaultSignalHandler(
    (name) =>
      void show(verbatim(name.slice(0, 40)), {
        accepted: false,
        outcome: `The desk takes only the signals ${names.join(', ')} and refresh.`,
      }),
  );
  draw();

  await Promise.race([watchDueDates(), keepPageFresh()]);
  await condition(allHandlersFinished);
  return continueAsNew<typeof opsDesk>({ signals, answers });
}
