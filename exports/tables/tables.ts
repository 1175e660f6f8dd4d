import { amount } from './amounts.js';
import { code, identifier, postalCode, ssn, text, upperText, zip, type CellReader } from './cells.js';
import { date } from './date-cells.js';

export interface Column {
  name: string;
  read: CellReader;
  required: boolean;
}

export interface Table {
  name: string;
  columns: Column[];
  /** Empty where rows may repeat. */
  key: string[];
}

/** Key columns are required too. */
function table(name: string, columns: Record<string, CellReader | [CellReader, 'key' | 'required']>): Table {
  const specs = Object.entries(columns);
  return {
    name,
    columns: specs.map(([column, spec]) => ({
      name: column,
      read: Array.isArray(spec) ? spec[0] : spec,
      required: Array.isArray(spec),
    })),
    key: specs.filter(([, spec]) => Array.isArray(spec) && spec[1] === 'key').map(([column]) => column),
  };
}

export const employeeId = identifier(9, 'letters or digits');
export const cycleCode = identifier(2, 'letters or digits');
const department = identifier(6, 'letters or digits');
const gtn = identifier(3, 'digits');
const flag = code(1);
const shortCode = code(10);

/** In loading order: `ppppir` names the cycles that `pppdrc` may hold. */
export const TABLES: Table[] = [
  table('pppccr', { location_code: identifier(2, 'digits') }),
  table('ppphme', { dept_code: [department, 'key'], location_ind: flag }),
  table('pppper', {
    employee_id: [employeeId, 'key'],
    first_name: text,
    middle_name: text,
    last_name: text,
    birth_date: date,
    hire_date: date,
    sex_code: flag,
    home_dept: department,
  }),
  table('ppppay', {
    employee_id: [employeeId, 'key'],
    ssn,
    address_line1: text,
    address_line2: text,
    address_city: text,
    address_state: upperText,
    address_zip: zip,
    foreign_address_ind: flag,
  }),
  table('pppfad', { employee_id: [employeeId, 'key'], country_code: shortCode, postal_code: postalCode }),
  table('pppben', {
    employee_id: [employeeId, 'key'],
    health_fsa_term_date: date,
    depcare_term_date: date,
    health_plan: shortCode,
    dental_plan: shortCode,
    vision_plan: shortCode,
    unit_code: shortCode,
    rep_code: shortCode,
  }),
  table('ppppcm', { employee_id: [employeeId, 'key'], pri_pay_sched: shortCode }),
  table('pppdbl', {
    employee_id: [employeeId, 'key'],
    gtn_number: [gtn, 'key'],
    gtn_ind: [flag, 'key'],
    gtn_amt: amount,
  }),
  table('pppbrs', { employee_id: [employeeId, 'key'], benrate_gtn: [gtn, 'key'], ded_eff_date: date }),
  table('ppppir', {
    pay_cycle_end_date: [date, 'key'],
    pay_cycle_code: [cycleCode, 'key'],
    pay_cycle_chk_date: [date, 'required'],
    pay_cycle_beg_date: date,
  }),
  table('pppdrc', {
    pay_cycle_end_date: [date, 'required'],
    pay_cycle_code: [cycleCode, 'required'],
    employee_id: [employeeId, 'required'],
    record_type: identifier(2, 'letters or digits'),
    gtn_number: [gtn, 'required'],
    gtn_amt: [amount, 'required'],
    ded_source_code: flag,
    trans_type: shortCode,
  }),
];

/** The mainframe's own, which a cut-over reads. It is never loaded. */
export const PPPSHP = table('pppshp', {
  shp_cycle_end_date: [date, 'key'],
  shp_cycle_code: [cycleCode, 'key'],
  shp_cycle_chk_date: [date, 'required'],
  shp_cycle_beg_date: date,
  shp_file_indicator: [flag, 'required'],
});

/** What stands beside an export, and may have its name: the query, a log, a checksum, an earlier copy. */
const COMPANION =
  /(?:\.(?:sql|jcl|ctl|sh|bat|py|log|msg|md|pdf|docx?|odt|pptx?|md5|sha\d*|sig|bak|old|orig)|~)$/i;
/** The system's own files, and the lock that Excel keeps beside an open workbook. `./` and `../` hide nothing. */
const HIDDEN = /(?:^|\/)(?:\.(?!\.?\/)|~\$|__MACOSX\/|Thumbs\.db$)/;

/** Why a file with this path is never an export, if it is not. */
export function whyNoExport(path: string): string | undefined {
  if (HIDDEN.test(path)) return 'is a hidden or system file';
  return COMPANION.test(path) ? 'is named as a script, log, document, checksum or backup' : undefined;
}

/** `pppdbl (1).csv`, `PPPDBL_20261216.csv` and the view's name `pppvzdbl_dbl` are all for `pppdbl`. */
export function tablesNamedIn(name: string): Table[] {
  return TABLES.filter((table) => new RegExp(`pp(?:vz)?${table.name.slice(3)}`, 'i').test(name));
}
