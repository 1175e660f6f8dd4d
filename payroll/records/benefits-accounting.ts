// The Benefits Accounting record: Service Request 80286, Attachment B. It has no dependent care annual total.
import { ccyymmdd, code, constant, zoned } from './kinds.js';
import { defineLayout } from './layout.js';

// prettier-ignore
export const accountingRecord = defineLayout('Benefits Accounting record', 54, [
  ['FILE_TYPE',           1,  3, constant('FSA')],
  ['FROM_DATE',           4,  8, ccyymmdd],
  ['TO_DATE',            12,  8, ccyymmdd],
  ['HCRA_TOTAL',         20, 11, zoned],
  ['DCRA_TOTAL',         31, 11, zoned],
  ['HCRA_ANNUAL_TOTAL',  42, 11, zoned],
  ['LOCATION',           53,  2, code('two digits', /^\d\d$/)],
]);
