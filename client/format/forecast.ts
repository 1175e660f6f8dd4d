import type { RunForecast } from '../../interface/types.js';
import { forecastOf } from '../../payroll/wording/forecast.js';
import { indented } from './text.js';

export const forecastLines = (forecast: RunForecast[]): string[] =>
  forecast.map((run) => forecastOf(run)).flatMap(({ heading, lines }) => [heading, ...indented(lines)]);
