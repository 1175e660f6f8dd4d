// A statement says what an account holds, and not which record is missing. So a record is offered to be taken back
// only where no other records of that person could explain the difference, and nothing else is in doubt.
import type { Cents, Plan } from '../interface/types.js';
import { PLANS } from './plans.js';

export type PlanCents = Record<Plan, Cents>;

/** One person's account of a plan year, where the statement differs in either plan. */
export interface Differing {
  employeeId: string;
  /** Those that its money was sent under. */
  ids: string[];
  expected: PlanCents;
  /** Null for a plan in which the statement lacks the account. */
  stated: Record<Plan, Cents | null>;
  /** The part of `expected` that rests on an accepted gap. */
  opening: PlanCents;
  /** Money that was settled for them and is not in `expected`, since the statement may have come before it. */
  optional: PlanCents;
}

/** What one file carried under one employee ID. A void takes back all of it, in both plans. */
export interface CarriedRecord extends PlanCents {
  /** The file's place in the list. It is negative for a cycle that the mainframe sent. */
  file: number;
  employeeId: string;
}

export interface Evidence {
  /** Those that the statement has. */
  plans: Plan[];
  /** A later statement is kept. */
  isOutdated: boolean;
  /** In the order of their runs. `canBeResent` is false if no run would book their cycles to the same plan year. */
  files: {
    name: string;
    period: string;
    isCovered: boolean;
    isDelivered: boolean;
    canBeResent: boolean;
    people: number;
  }[];
  /** The first few thousand of `peopleInAll`. */
  people: Differing[];
  /** In the order of the files, including those after the statement's period. */
  recordsOf: (person: Differing) => CarriedRecord[];
  peopleInAll: number;
  /** Whether the vendor holds too much in another account of theirs: under another SSN, or for another plan year. */
  holdsMoreElsewhere(person: Differing): boolean;
}

/** Why no void is offered. */
export type WhyNoVoid =
  | 'other-period'
  | 'no-file'
  | 'changed-since'
  | 'file-in-doubt'
  | 'not-listed'
  | 'accepted-gap'
  | 'held-elsewhere'
  | 'cannot-resend'
  | 'several-files';

export interface Cause {
  person: Differing;
  /** Each file whose record could explain the difference, alone or with others. */
  files: string[];
  takeBack: CarriedRecord[];
  doubt?: WhyNoVoid;
}

export interface Causes {
  /** The period with which more accounts would agree, or null for none of our files. Absent if it is the statement's own. */
  seemsThrough?: string | null;
  /** Files that the vendor may not have had yet. */
  filesInDoubt: string[];
  causes: Cause[];
}

export const differenceOf = ({ expected, stated }: Differing, plan: Plan): Cents =>
  (stated[plan] ?? 0) - expected[plan];

export const hasSurplus = (person: Differing): boolean =>
  PLANS.some((plan) => differenceOf(person, plan) > 0);

/** If a file has no more people than this, the vendor may have rejected them all. */
const FEW = 3;
/** With more different sums than this, nearly every amount has several explanations. */
const MOST_SUMS = 20_000;

/** The records that are in any set which adds up to `wanted`, and whether there is only one such set. */
function setsAddingUpTo(
  wanted: Cents[],
  records: { amounts: Cents[] }[],
): { members: bigint; isOnly: boolean } | undefined {
  const hasRefunds = records.some(({ amounts }) => amounts.some((cents) => cents < 0));
  const none = wanted.map(() => 0);
  const sums = new Map([[none.join(), { sum: none, members: 0n, isOnly: true }]]);
  for (const [at, { amounts }] of records.entries()) {
    if (sums.size > MOST_SUMS) return { members: -1n, isOnly: false };
    for (const before of Array.from(sums.values())) {
      const sum = before.sum.map((cents, plan) => cents + amounts[plan]!);
      if (!hasRefunds && sum.some((cents, plan) => cents > wanted[plan]!)) continue;
      const other = sums.get(sum.join());
      const members = before.members | (1n << BigInt(at)) | (other?.members ?? 0n);
      sums.set(sum.join(), { sum, members, isOnly: before.isOnly && !other });
    }
  }
  return sums.get(wanted.join());
}

/** How many of the files the statement seems to include: the number with which the most people would agree. */
function likeliestCover(
  { plans, files, people, peopleInAll, recordsOf }: Evidence,
  covered: number,
  agreeing: number[],
): number {
  const others = [...Array(files.length + 1).keys()]
    .filter((count) => count !== covered)
    .toSorted((a, b) => Math.abs(a - covered) - Math.abs(b - covered));
  let best = { count: covered, gain: 0 };
  for (const count of others) {
    const [from, to] = [Math.min(count, covered), Math.max(count, covered)];
    const wouldAgree = people.filter((person) => {
      const between = recordsOf(person).filter(({ file }) => file >= from && file < to);
      const sumOf = (plan: Plan): Cents => between.reduce((sum, record) => sum + record[plan], 0);
      return plans.every((plan) => sumOf(plan) === Math.sign(count - covered) * differenceOf(person, plan));
    });
    const [agree, differ] = [
      (wouldAgree.length * peopleInAll) / people.length,
      Math.max(...agreeing.slice(from, to)),
    ];
    // A file of which the vendor has many records has been posted, however many it rejected.
    if (differ <= agree / 10 && agree - differ > best.gain) best = { count, gain: agree - differ };
  }
  return best.count;
}

export function explainDifferences(evidence: Evidence): Causes {
  const { plans, files, people, peopleInAll } = evidence;
  const agreeing = files.map((file, at) => {
    const differing = people.filter((person) =>
      evidence.recordsOf(person).some((record) => record.file === at),
    );
    return Math.max(0, file.people - (differing.length * peopleInAll) / people.length);
  });
  const covered = files.findLastIndex(({ isCovered }) => isCovered) + 1;
  const cover = likeliestCover(evidence, covered, agreeing);
  // A file that agrees for hardly anybody may not have been posted yet, unless it is tiny and a later one has been.
  const isInDoubt = (
    { isCovered, isDelivered, people: count }: Evidence['files'][number],
    at: number,
  ): boolean =>
    isCovered &&
    count > 0 &&
    (!isDelivered ||
      (agreeing[at]! <= count / 10 && (count > FEW || !agreeing.slice(at + 1, covered).some(Boolean))));
  const inDoubt = files.filter(isInDoubt);

  function causeFor(person: Differing): Cause {
    const records = evidence
      .recordsOf(person)
      .filter(
        (record) =>
          (record.file < 0 || files[record.file]!.isCovered) && plans.some((plan) => record[plan] !== 0),
      )
      .map((record) => ({ record, amounts: plans.map((plan) => record[plan]) }));
    const hasOptional = plans.some((plan) => person.optional[plan] !== 0);
    // If the vendor has that money, it hides as much of a missing record.
    const hidden = hasOptional ? [{ amounts: plans.map((plan) => -person.optional[plan]) }] : [];
    const sets = setsAddingUpTo(
      plans.map((plan) => -differenceOf(person, plan)),
      [...records, ...hidden],
    );
    const explaining = records
      .filter((_, at) => sets && (sets.members >> BigInt(at)) & 1n)
      .map(({ record }) => record);
    const could = explaining.filter(({ file }) => file >= 0);
    // Only a first record, if it is rejected, leaves the vendor with no account. Otherwise its row was left out.
    const lacksRow = (plan: Plan): boolean =>
      person.stated[plan] === null &&
      (plans.includes(plan)
        ? records.filter(({ record }) => record[plan] !== 0).length > 1
        : could.some((record) => record[plan] !== 0));
    const doubts: [WhyNoVoid, boolean][] = [
      ['other-period', cover !== covered],
      ['no-file', could.length === 0],
      ['changed-since', evidence.isOutdated || hasOptional],
      ['file-in-doubt', records.some(({ record }) => inDoubt.includes(files[record.file]!))],
      ['not-listed', PLANS.some(lacksRow)],
      [
        'accepted-gap',
        plans.some((plan) => person.opening[plan] !== 0) &&
          plans.every((plan) => person.opening[plan] === -differenceOf(person, plan)),
      ],
      ['held-elsewhere', evidence.holdsMoreElsewhere(person)],
      ['cannot-resend', could.every(({ file }) => !files[file]!.canBeResent)],
      ['several-files', !sets?.isOnly || could.length < explaining.length],
      ['cannot-resend', could.some(({ file }) => !files[file]!.canBeResent)],
    ];
    const [doubt] = doubts.find(([, applies]) => applies) ?? [];
    return {
      person,
      files: [...new Set(could.map(({ file }) => files[file]!.name))],
      takeBack: doubt ? [] : could,
      doubt,
    };
  }

  return {
    seemsThrough: cover === covered ? undefined : (files[cover - 1]?.period ?? null),
    filesInDoubt: cover === covered ? inDoubt.map(({ name }) => name) : [],
    causes: people.map(causeFor),
  };
}
