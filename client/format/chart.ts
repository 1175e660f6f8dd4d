import type { Program } from '../../interface/types.js';
import { dollars } from '../../payroll/wording/money.js';
import { PLAN_NAMES, PLANS } from '../../payroll/plans.js';
import type { PeriodTotals } from './comparison.js';
import { html } from './markup.js';
import type { Markup } from './markup.js';

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [720, 190, 76, 10, 50];

/** A round number of cents that gives about four grid lines. */
function gridStep(range: number): number {
  const magnitude = 10 ** Math.floor(Math.log10(range / 4));
  return ([1, 2, 5].find((factor) => factor * magnitude >= range / 4) ?? 10) * magnitude;
}

/** One vendor's deductions by period, as paired bars. A correction can make a bar negative. */
export function deductionChart(periods: PeriodTotals[], program: Program): Markup {
  const amounts = periods.map(({ files }) =>
    PLANS.map((plan) => files.find((file) => file.program === program)?.totals[plan].activityCents ?? 0),
  );
  const [least, most] = [Math.min(0, ...amounts.flat()), Math.max(400, ...amounts.flat())];
  const step = gridStep(most - least);
  const [low, high] = [Math.floor(least / step) * step, Math.ceil(most / step) * step];
  const y = (cents: number): number =>
    Number((TOP + ((high - cents) / (high - low)) * (HEIGHT - TOP - BOTTOM)).toFixed(1));
  const slot = (WIDTH - LEFT) / Math.max(periods.length, 6);
  const bar = slot * 0.36;

  const grid = Array.from({ length: (high - low) / step + 1 }, (_, index) => low + index * step).map(
    (cents) =>
      html`<line
          x1="${LEFT}"
          x2="${WIDTH}"
          y1="${y(cents)}"
          y2="${y(cents)}"
          class="${cents === 0 ? 'axis' : 'grid'}"
        />
        <text x="${LEFT - 6}" y="${y(cents) + 4}" text-anchor="end">${dollars(cents).slice(0, -3)}</text>`,
  );
  const bars = periods.map(({ period }, index) => {
    const middle = LEFT + slot * (index + 0.5);
    const pair = PLANS.map((plan, side) => {
      const cents = amounts[index]?.[side] ?? 0;
      return html`<rect
        class="${plan}"
        x="${middle + (side - 1) * bar}"
        y="${y(Math.max(cents, 0))}"
        width="${bar}"
        height="${Math.abs(y(cents) - y(0))}"
        ><title>${period} ${PLAN_NAMES[plan]}: ${dollars(cents)}</title></rect
      >`;
    });
    const tilt = periods.length > 12;
    return html`${pair}<text
        transform="translate(${middle} ${HEIGHT - BOTTOM + 16}) rotate(${tilt ? -45 : 0})"
        text-anchor="${tilt ? 'end' : 'middle'}"
        >${period.slice(5)}</text
      >`;
  });
  const legend = PLANS.map(
    (plan, side) =>
      html`<span class="key ${plan}"></span>${PLAN_NAMES[plan]}
        ${dollars(amounts.reduce((sum, pair) => sum + (pair[side] ?? 0), 0))}`,
  );
  return html`<figure>
    <figcaption>Dollars in our files of the plan year so far ${legend}</figcaption>
    <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="Deductions by period">${grid}${bars}</svg>
  </figure>`;
}
