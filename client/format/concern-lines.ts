// Concerns and open items as text, each with the ways to end it.
import type { Concern, OpenItem, RunForecast } from '../../interface/types.js';
import { conditionOf } from '../../payroll/requests/remedies.js';
import { forecastOf } from '../../payroll/wording/forecast-words.js';
import { itemDetails, itemLine } from '../../payroll/wording/item-words.js';
import { block, indented, wrapped } from './text-layout.js';

export const concernLines = ({
  sentence,
  lines,
  remedies,
}: Pick<Concern, 'sentence' | 'lines' | 'remedies'>): string[] => [
  ...wrapped(sentence, 76),
  ...indented([
    ...lines.flatMap((line) => wrapped(line, 74)),
    ...remedies.flatMap((way) => [...wrapped(`${conditionOf(way)}:`, 74), `  ${way.command}`]),
  ]),
];

export const openItemLines = (items: OpenItem[], heading = 'Items'): string[] =>
  block(
    heading,
    items.flatMap((item) =>
      concernLines({ sentence: itemLine(item), lines: itemDetails(item), remedies: item.endWith }),
    ),
  );

export const forecastLines = (forecast: RunForecast[]): string[] =>
  forecast.map((run) => forecastOf(run)).flatMap(({ heading, lines }) => [heading, ...indented(lines)]);
