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
import type { Sent } from '../activities/campus.js';
import type { Outcome } from '../interface/types.js';
import { campusTime } from '../payroll/dates.js';
import { check } from '../payroll/requests/fields.js';
import { deskInput, formOf, REQUEST_NAMES, requestBehind } from '../payroll/requests/forms.js';
import { inTodaysWords } from '../payroll/wording/placeholders.js';
import { activity, causeOf, requireInput, sendAlerts, signalCounter } from './activities.js';
import { refreshSignal } from './interface.js';
import { deskDetails, type DeskView } from './ui/desk-details.js';
import { escaped, verbatim } from './ui/markdown.js';
import { historyIsLong } from './waiting.js';

/** What the desk hands on when its history has grown long. */
interface DeskMemory {
  signals: number;
  answers: string[];
}

const ANSWERS_SHOWN = 20;
const ALERT_CHECK_MS = 15 * 60_000;

const FIRST_SIGNALS = ['reprocessCycle', 'cancelPeriod', 'voidPeriod', 'settleItem', 'purge', 'initCycles'];

/** An earlier release refused these with no step, so its history must do the same when it is replayed. */
function isNewIn130(signal: string, given: unknown): boolean {
  const { only, ...fields } = Object(given) as Record<string, unknown>;
  return (
    !FIRST_SIGNALS.includes(signal) ||
    ['dryRun', 'ticket', 'file', 'table', 'lastPeriod', 'employees', 'proposal'].some(
      (field) => field in fields,
    ) ||
    (only !== undefined && (signal !== 'reprocessCycle' || (only !== 'shps' && only !== 'conexis')))
  );
}

const NOT_TAKEN_YET: Outcome = { accepted: false, outcome: 'The desk did not take that yet.' };

/** A request that fails must fail neither the desk nor the requests behind it. */
function asRefusal(error: unknown): Outcome {
  if (isCancellation(error)) throw error;
  return { accepted: false, outcome: causeOf(error) };
}

/** Takes requests for corrections, one at a time, shows the front page, and watches the due dates. It runs for ever. */
export async function opsDesk(carried?: DeskMemory): Promise<never> {
  let signals = Number(carried?.signals) || 0;
  let answers = Array.isArray(carried?.answers) ? carried.answers : [];
  let queue: Promise<unknown> = Promise.resolve();
  const view: DeskView = {};
  let isStale = true;
  const draw = (): void => setCurrentDetails(deskDetails(view, answers));

  function show(subject: string, outcome: Outcome, signal?: string): Outcome {
    const time = campusTime(new Date());
    const verdict = outcome.dryRun
      ? 'dry run'
      : outcome.accepted
        ? 'accepted'
        : outcome.proposed
          ? 'proposed'
          : 'refused';
    const toPaste = outcome.input
      ? ` To do exactly this, send ${verbatim(signal!)} with ${verbatim(JSON.stringify(outcome.input))}`
      : '';
    answers = [
      `${time}, ${subject}: **${verdict}**. ${escaped(inTodaysWords(outcome.outcome))}${toPaste}`,
      ...answers,
    ].slice(0, ANSWERS_SHOWN);
    view.answeredAt = time;
    draw();
    return outcome;
  }

  async function serve(
    signal: string,
    given: unknown,
    arrivalOf: () => string,
    sent: Sent,
  ): Promise<Outcome> {
    if (isNewIn130(signal, given) && !patched('plans')) {
      if (FIRST_SIGNALS.includes(signal)) arrivalOf();
      return show(signal, NOT_TAKEN_YET);
    }
    const arrival = arrivalOf();
    const name = requestBehind(signal, given);
    if (name === 'withdraw' && !patched('withdraw')) return show(signal, NOT_TAKEN_YET);
    const checked = check(deskInput(name), given);
    if (checked.problem !== undefined) return show(signal, { accepted: false, outcome: checked.problem });
    const request = checked.value;
    const { title, isAnnounced, ...form } = formOf(name);
    const subject = form.subject(request);
    const turn = queue
      .then(() =>
        activity(`${title} ${subject}`)[patched('serve-request') ? 'serveRequest' : 'reprocess']({
          name: signal,
          request,
          arrival,
          sent,
        }),
      )
      .catch(asRefusal);
    queue = turn;
    const outcome = show(
      `${title} ${subject}${request.reason ? ` for ${verbatim(request.reason)}` : ''}`,
      await turn,
      signal,
    );
    if (outcome.accepted && !outcome.dryRun && isAnnounced && patched('announce-request'))
      await sendAlerts(subject);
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
  const names = [...new Set(REQUEST_NAMES.map((name) => formOf(name).signal))];
  const counters = new Map(names.map((signal) => [signal, signalCounter(signal)]));
  async function takeSignal(signal: string, given: unknown): Promise<void> {
    const next = counters.get(signal);
    if (next) await serve(signal, given, () => `${firstExecutionRunId}/${++signals}`, next());
    else if (signal === refreshSignal.name) isStale = true;
    else
      show(verbatim(signal.slice(0, 40)), {
        accepted: false,
        outcome: `The desk takes only the signals ${names.join(', ')} and refresh.`,
      });
  }
  // Signals that are waiting go to the first handler that can take them. Only the default one gets them in their order.
  if (patched('signals-in-order')) setDefaultSignalHandler(takeSignal);
  for (const signal of names) {
    const description = `To ${formOf(requestBehind(signal, {})).purpose}. The input is under User Metadata, Current Details.`;
    setHandler(defineSignal<[unknown]>(signal), (given) => takeSignal(signal, given), { description });
    setHandler(
      defineUpdate<Outcome, [unknown]>(signal),
      (given) =>
        serve(signal, given, () => `update/${currentUpdateInfo()?.id}`, {
          updateId: currentUpdateInfo()!.id,
        }),
      {
        description,
        validator: (given) => void requireInput(deskInput(requestBehind(signal, given)), given),
      },
    );
  }
  setHandler(refreshSignal, () => void (isStale = true), {
    description: 'Bring Current Details up to date now. It needs no input.',
  });
  setDefaultSignalHandler(takeSignal);

  draw();

  await Promise.race([watchDueDates(), keepPageFresh()]);
  await condition(allHandlersFinished);
  return continueAsNew<typeof opsDesk>({ signals, answers });
}
