// The requests that the desk takes.
import type { DeskRequests, ReprocessRequest } from '../interface/types.js';
import { date, flag, matching, note, object, period, whole } from './inputs.js';
import type { Input } from './inputs.js';

const asker = { reason: note, requestedBy: note.optional(), requestId: note.optional() };

const reprocessInput: Input<ReprocessRequest> = {
  example: '{"cycleCode":"MO","cycleEndDate":"2008-12-31","reason":"corrected compute"}',
  schema: object({
    cycleCode: matching(/^[0-9A-Z]{1,2}$/, 'a cycle code such as MO').optional(),
    cycleEndDate: date.optional(),
    replaceRevision: whole(1, 1_000_000, 'the number of the revision to replace').optional(),
    period: period.optional(),
    runDate: date.optional(),
    sendInFull: flag.optional(),
    ...asker,
  })
    .refine(
      (r) => (r.cycleCode && r.cycleEndDate) || (r.period && !r.cycleCode && !r.cycleEndDate),
      'needs cycleCode and cycleEndDate',
    )
    .refine(
      (r) => r.replaceRevision || !(r.period || r.runDate),
      'has period or runDate, which need replaceRevision',
    )
    .refine((r) => !(r.replaceRevision && r.sendInFull), 'cannot have both replaceRevision and sendInFull'),
};

export interface DeskService<Request> extends Input<Request> {
  /** Completes "To ..., send the signal". */
  purpose: string;
  subject(request: Request): string;
}

export const DESK_SERVICES: { [Name in keyof DeskRequests]: DeskService<DeskRequests[Name]> } = {
  reprocessCycle: {
    ...reprocessInput,
    purpose: "send a corrected cycle's difference with the next files",
    subject: (request) =>
      `${request.replaceRevision ? 'Replace' : 'Adjust'} ${request.period ?? `${request.cycleCode} ${request.cycleEndDate}`}`,
  },
  cancelPeriod: {
    example: '{"period":"2009-01-S1","reason":"wrong period"}',
    schema: object({ period, ...asker }),
    purpose: 'drop a run or a replacement that is not sealed',
    subject: (request) => `Cancel ${request.period}`,
  },
};
