import type { Message } from '../interface/types.js';
import { yearOf } from './dates.js';
import { InputError } from './errors.js';
import { message, messageLine } from './messages.js';
import type { Period } from './periods.js';

export function parseYear(text: string): number {
  if (!/^[1-9]\d{3}$/.test(text)) throw new InputError(messageLine(message('badYear')));
  return Number(text);
}

/** Form UPAY929: `PPP467-SPEC` in columns 1-11 and the year in 12-15. Columns 73-80 may hold a sequence number. */
export function parseSpecCard(text: string): number {
  const [card, ...others] = text.split(/\r\n?|\n/).filter((line) => line.trim() !== '');
  const wellFormed =
    card?.startsWith('PPP467-SPEC') && card.slice(15, 72).trim() === '' && card.trimEnd().length <= 80;
  if (!card || !wellFormed || others.length > 0) throw new InputError(messageLine(message('badCard')));
  return parseYear(card.slice(11, 15));
}

export function yearMessages(period: Period, year: number): Message[] {
  const own = yearOf(period.from);
  return year === own || year === own + 1 ? [] : [message('unusualYear', String(year))];
}
