// Anyone can signal the witness, and an entry that the database lacks stops every seal. So the witness keeps only what
// has the shape of a real entry, from any release.
import * as z from 'zod';

const has = z.looseObject;
const [text, count] = [z.string(), z.number()];
const cycle = has({ code: text, endDate: text });
const centsByGtn = z.record(text, count);
const controls = has({ sha256: text });
const revision = has({ period: text, revision: count });
const correction = has({ id: text, kind: text, subject: text, requestedBy: text, cycles: z.array(cycle) });
const signed = has({ logins: z.array(text).optional(), correction: correction.optional() });

const SHAPES: Record<string, z.ZodType> = {
  seal: revision.extend({
    spec: has({ year: count }),
    heldBack: z.array(text),
    cycles: z.array(cycle.extend({ centsByGtn })),
    files: z.array(has({ program: text, name: text, version: count, controls })).min(1),
  }),
  file: has({ name: text, version: count, state: text }),
  send: has({ file: has({ name: text, subject: text }), version: count, controls }),
  adjust: has({ cycle }),
  replace: revision,
  cancel: has({ period: text }),
  withdrawal: has({ withdrawn: text }),
  voiding: revision,
  void: revision,
  rejected: has({ period: text, name: text, version: count, employees: z.array(text) }),
  settle: has({ item: has({ id: text, subject: text, centsByGtn }), cycles: z.array(cycle) }),
  'cut-over': z.union([has({ before: text }), has({ booked: z.array(cycle) })]),
  purge: has({ cycle }),
};

export function isWellFormed(entry: unknown): boolean {
  const { mark, event } = Object(entry) as { mark?: unknown; event?: { kind?: unknown } | null };
  const kind = String(event?.kind);
  return (
    typeof mark === 'string' &&
    Object.hasOwn(SHAPES, kind) &&
    [SHAPES[kind]!, signed].every((shape) => shape.safeParse(event).success)
  );
}
