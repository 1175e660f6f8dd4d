import type { OpenItem } from '../../interface/types.js';
import { employeeList } from '../../payroll/messages.js';
import { dollars } from '../../payroll/wording/money.js';
import { itemLine } from '../../payroll/wording/open-items.js';
import { GTN_NAMES, GTNS } from '../../payroll/plans.js';
import { block, indented, wrapped } from './text.js';

/** Each item with its employees and the ways to end it. */
export const openItemLines = (items: OpenItem[], heading = 'Open items'): string[] =>
  block(
    heading,
    items.flatMap((item) => [
      ...wrapped(itemLine(item), 76),
      ...indented([
        ...wrapped(
          GTNS.filter((gtn) => item.centsByGtn[gtn] !== 0)
            .map((gtn) => `${GTN_NAMES[gtn]} ${dollars(item.centsByGtn[gtn])}`)
            .join('; '),
          74,
        ).filter(Boolean),
        ...(item.employeeCount > 0 && item.kind !== 'undelivered'
          ? wrapped(`Employees: ${employeeList(item)}`, 74)
          : []),
        ...item.endWith.flatMap(({ when, command }) => [...wrapped(`${when}:`, 74), `  ${command}`]),
      ]),
    ]),
  );
