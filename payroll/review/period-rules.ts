// The findings about which period was asked for. Each returns the figures of what it found.
import { monthOf, yearOf } from '../dates.js';
import { wasMainframes } from '../hand-over.js';
import { parsePeriod } from '../periods.js';
import type { Draft } from './facts.js';

const monthsSinceYearZero = (period: string): number =>
  yearOf(period) * 12 + monthOf(period) + (period.endsWith('S1') ? 0 : 0.5);

export function unlikelyPeriod({
  period,
  replacing,
  workflowId,
  history: { cutOver, handOver, newestDelivered },
}: Draft): string[] {
  const { to } = parsePeriod(period);
  const named = /\d{4}-\d\d-S\d/.exec(workflowId.toUpperCase())?.[0];
  const found: string[] = [];
  if (named && named !== period) found.push(`the workflow ID names ${named}, and its input ${period}`);
  if (replacing) return found;
  if (cutOver && to < cutOver) found.push(`${period} ended ${to}, before the cut-over on ${cutOver}`);
  else if (wasMainframes(parsePeriod(period), handOver))
    found.push(`the mainframe's PPPSHP table accounts for ${period}, so UCOP may have files of that name`);
  if (newestDelivered && monthsSinceYearZero(newestDelivered) - monthsSinceYearZero(period) > 2)
    found.push(`${period} is over two months older than ${newestDelivered}, which is delivered`);
  return found;
}

/** A period runs only once, and this would use it up with no money. */
export function unlikelyYear({ period, year, carriesMoney = true }: Draft): string[] {
  const own = parsePeriod(period).reportingYear;
  return year !== own && !carriesMoney
    ? [`plan year ${year} was given for a period of ${own}, and no money of that year waits to be sent`]
    : [];
}

export const otherLocation = ({ location, history }: Draft): string[] =>
  location && history.location && location !== history.location
    ? [`${location}, and was ${history.location}`]
    : [];
