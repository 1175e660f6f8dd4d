// The requests that the desk takes. Each example has placeholders, so that pasting it does no harm.
import * as z from 'zod';
import type { DeskRequests, ReprocessRequest } from '../interface/types.js';
import { date, flag, matching, note, object, period, whole } from './inputs.js';
import type { Input } from './inputs.js';

const cycleCode = matching(/^[0-9A-Z]{1,2}$/, 'a cycle code such as MO');
const asker = {
  reason: note,
  requestedBy: note.optional(),
  requestId: note.optional(),
  proven: flag.optional(),
};

const reprocessInput: Input<ReprocessRequest> = {
  example: '{"cycleCode":"MO","cycleEndDate":"YYYY-MM-DD","reason":"TEXT"}',
  schema: object({
    cycleCode: cycleCode.optional(),
    cycleEndDate: date.optional(),
    replaceRevision: whole(1, 1_000_000, 'the number of the revision to replace').optional(),
    period: period.optional(),
    runDate: date.optional(),
    sendInFull: flag.optional(),
    only: z.enum(['shps', 'conexis'], 'must be "shps" or "conexis"').optional(),
    addCycles: flag.optional(),
    year: whole(1000, 9999, 'a four-digit number').optional(),
    ...asker,
  })
    .refine(
      (r) => (r.cycleCode && r.cycleEndDate) || (r.period && !r.cycleCode && !r.cycleEndDate),
      'needs cycleCode and cycleEndDate',
    )
    .refine(
      (r) => r.replaceRevision || !(r.period || r.runDate || r.only || r.addCycles || r.year),
      'has period, runDate, only, addCycles or year, which need replaceRevision',
    )
    .refine((r) => !(r.only && r.year), 'cannot have both only and year, since a period has one plan year')
    .refine((r) => !(r.replaceRevision && r.sendInFull), 'cannot have both replaceRevision and sendInFull'),
};

export interface DeskService<Request> extends Input<Request> {
  /** Completes "To ..., send the signal". */
  purpose: string;
  subject(request: Request): string;
  /** For a request that is announced once it is accepted: what the alert is about. */
  alertAbout?(request: Request): string;
}

export const DESK_SERVICES: { [Name in keyof DeskRequests]: DeskService<DeskRequests[Name]> } = {
  reprocessCycle: {
    ...reprocessInput,
    purpose: "send a corrected cycle's difference with the next files",
    subject: (request) =>
      `${request.replaceRevision ? 'Replace' : 'Reprocess'} ${request.period ?? `${request.cycleCode} ${request.cycleEndDate}`}`,
  },
  cancelPeriod: {
    example: '{"period":"YYYY-MM-S1","reason":"TEXT"}',
    schema: object({ period, ...asker }),
    purpose: 'drop a run or a replacement that is not sealed',
    subject: (request) => `Cancel ${request.period}`,
  },
  voidPeriod: {
    example: '{"period":"YYYY-MM-S1","revision":1,"reason":"TEXT"}',
    schema: object({
      period,
      revision: whole(1, 1_000_000, "the number of the period's current revision"),
      ...asker,
    }),
    purpose:
      'take back a period once UCOP has discarded both its files, so that the next run sends its money',
    subject: (request) => `Void ${request.period}`,
    alertAbout: (request) => request.period,
  },
  settleItem: {
    example: '{"item":"0123abcd","cents":500,"reason":"TEXT"}',
    schema: object({
      item: matching(/^[0-9A-F]{8}$/, "an open item's ID, in quotes").toLowerCase(),
      cents: z.int('must be whole cents').optional(),
      ...asker,
    }),
    purpose: 'close an open item that was put right by other means',
    subject: (request) => `Settle ${request.item}`,
    alertAbout: (request) => request.item,
  },
  purge: {
    example: '{"before":"YYYY-MM-DD","reason":"TEXT"}',
    schema: object({
      before: date.optional(),
      cycleCode: cycleCode.optional(),
      cycleEndDate: date.optional(),
      ...asker,
    }).refine(
      (r) => (r.before ? !r.cycleCode && !r.cycleEndDate : r.cycleCode && r.cycleEndDate),
      'needs before, or else cycleCode and cycleEndDate',
    ),
    purpose:
      "delete old payroll and old files' bytes, or (with cycleCode and cycleEndDate) one cycle loaded by mistake",
    subject: (request) =>
      `Purge ${request.before ? `before ${request.before}` : `${request.cycleCode} ${request.cycleEndDate}`}`,
  },
  initCycles: {
    example: '{"before":"YYYY-MM-DD","reason":"TEXT"}',
    schema: object({ before: date, ...asker }),
    purpose: 'set or correct the date of the cut-over',
    subject: (request) => `Cut over before ${request.before}`,
  },
};
