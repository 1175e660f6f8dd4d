// Why a step that ran to its end did not do what its label in the Temporal UI says.
import type { FileReport, Message, Outcome } from '../interface/types.js';
import { messageLine, stopsIn } from '../payroll/messages.js';
import { firstFew } from '../payroll/wording/forecast-words.js';
import type { Stoppable } from './build.js';
import type { Delivery } from './delivery/deliver.js';

const because = (what: string, messages: Message[]): string | undefined =>
  messages.length > 0 ? [what, ...firstFew([...new Set(messages.map(messageLine))])].join('\n') : undefined;

export const ifStopped = ({ stops }: Stoppable<unknown>): string | undefined =>
  because('The run is held.', stops);

export const ifNotWritten = ({ stops, value }: Stoppable<FileReport>): string | undefined =>
  ifStopped({ stops: [...stops, ...stopsIn(value?.messages ?? [])] });

export function ifNotSealed({ value, stops }: Stoppable<boolean>): string | undefined {
  if (value) return undefined;
  return (
    because(`The run is held. Nothing was sealed, booked or marked.`, stops) ??
    'Nothing was sealed, because the period or a cycle changed meanwhile. The run looks again.'
  );
}

export const ifRefused = ({ accepted, proposed, outcome }: Outcome): string | undefined =>
  accepted ? undefined : proposed ? outcome : `Refused. ${outcome}`;

export const ifNotDelivered = ({ file }: Delivery): string | undefined =>
  file && file.state !== 'delivered'
    ? `${file.name} is not delivered (${file.state}). ${file.problem ?? ''}`.trim()
    : undefined;
