import type { Cents, Gtn, GtnAmounts, Plan, PlanTotals, Program } from '../interface/types.js';
import { MONTH_NAMES } from './dates.js';
import { parsePeriod, PERIOD_PATTERN, type Period } from './periods.js';

/** The two programs, in the order they run. */
export const PROGRAMS = ['ppp466', 'ppp467'] as const;

export const PLANS = ['health', 'dependentCare'] as const;

export const PLAN_NAMES: Record<Plan, string> = { health: 'Health', dependentCare: 'Dependent care' };

/**
 * The vendor table, by the program that writes each one's file. Payroll knows a deduction by its gross-to-net (GTN)
 * number, and each vendor has one per plan. A file's layout and the way to read it back are in records/kinds.ts.
 */
export const VENDORS = {
  ppp466: { id: 'shps', name: 'SHPS', filePrefix: 'SHPS466', gtn: { health: '338', dependentCare: '335' } },
  ppp467: {
    id: 'conexis',
    name: 'CONEXIS',
    filePrefix: 'FSA467',
    gtn: { health: '226', dependentCare: '227' },
  },
} as const;

export const GTNS = ['338', '335', '226', '227'] as const;

export const GTN_NAMES: Record<Gtn, string> = {
  338: 'SHPS health',
  335: 'SHPS dependent care',
  226: 'CONEXIS health',
  227: 'CONEXIS dependent care',
};

export function zeroTotals(): PlanTotals {
  return {
    health: { annualCents: 0, activityCents: 0 },
    dependentCare: { annualCents: 0, activityCents: 0 },
  };
}

/** `FSA467.S1JAN09` */
export function fileName(program: Program, period: Period): string {
  return `${VENDORS[program].filePrefix}.${period.fileSuffix}`;
}

/** The program and the period of a file whose name starts as a vendor file's does. */
export function namedBy(name: string): { program: Program; period: Period } | undefined {
  const [, prefix, half, month = '', year] = /^(\w+)\.(S\d)([A-Z]{3})(\d\d)/.exec(name.toUpperCase()) ?? [];
  const program = PROGRAMS.find((known) => VENDORS[known].filePrefix === prefix);
  const id = `20${year}-${String(MONTH_NAMES.indexOf(month) + 1).padStart(2, '0')}-${half}`;
  return program && PERIOD_PATTERN.test(id) ? { program, period: parsePeriod(id) } : undefined;
}

/** Which deduction record types PPP467 takes: our reading of its design, or the literal one. */
export const RECORD_TYPE_RULES = ['except-65', 'up-to-65'] as const;
export type RecordTypeRule = (typeof RECORD_TYPE_RULES)[number];

export const sumOf = (amounts: GtnAmounts): Cents => GTNS.reduce((sum, gtn) => sum + amounts[gtn], 0);

/** As commands and signals name them. */
export const VENDOR_PROGRAMS = { shps: 'ppp466', conexis: 'ppp467' } as const;
export const gtnsOf = (program: Program): Gtn[] => PLANS.map((plan) => VENDORS[program].gtn[plan]);
export const programsOtherThan = (some: readonly Program[]): Program[] =>
  PROGRAMS.filter((program) => !some.includes(program));
export const otherProgram = (program: Program): Program => (program === 'ppp466' ? 'ppp467' : 'ppp466');

export const hasAmounts = (totals: PlanTotals): boolean =>
  PLANS.some((plan) => totals[plan].activityCents !== 0 || totals[plan].annualCents !== 0);

/** Those that get a file. Before 1.3.0 all did, and nothing said so. */
export const vendorsOf = ({ vendors }: { vendors?: Program[] }): Program[] => vendors ?? [...PROGRAMS];

/** The names of the vendors that these amounts concern. */
export const vendorsWith = (amounts: GtnAmounts): string =>
  PROGRAMS.filter((program) => gtnsOf(program).some((gtn) => amounts[gtn] !== 0))
    .map((program) => VENDORS[program].name)
    .join(' and ') || 'a vendor';
