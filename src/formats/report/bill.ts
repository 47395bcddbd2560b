import type { Design } from '../../core/network/design.js';
import type { Problem } from '../../core/network/problem.js';
import { billOfQuantities, newPipeIn } from '../results/quantities.js';
import { round } from '../results/scales.js';
import { quantitiesTable } from '../results/sheets.js';
import { converterOf } from '../shared/units.js';
import type { Sheet } from '../tables/table.js';
import { rateHeading, sumOf } from './basis.js';

/** The most by which a quantity in the bill is rounded. */
const ROUNDING = 0.005;

/** The roundest that the rounded quantity allows, so that a listed price of 500 does not come back as 500.26. */
function rateOf(cost: number, quantity: number, rounding: number): number {
  const rates = [1, 2, 3, 4, 5, 6].map((digits) => Number((cost / quantity).toPrecision(digits)));
  return rates.find((rate) => Math.abs(cost / rate - quantity) <= rounding) ?? cost / quantity;
}

/** The bill of quantities with a rate before each cost. */
export function pricedBill(problem: Problem, design: Design): Sheet['rows'] {
  const [headings, ...rows] = quantitiesTable(problem, design).rows;
  const quantityAt = headings.indexOf('Quantity');
  const unitAt = headings.indexOf('Unit');
  const costAt = headings.findIndex((heading) => String(heading).startsWith('Cost'));
  // Pipes come first, and their rates are not to suffer from the rounding of a short length.
  const rates = billOfQuantities(problem, design).map(({ cost, length }) =>
    converterOf(problem).fromSi('perLength', cost / length),
  );
  return [
    headings.toSpliced(costAt, 0, rateHeading(problem, 'Rate')),
    ...rows.map((row, at) => {
      const rate =
        rates[at] ?? rateOf(Number(row[costAt]), Number(row[quantityAt]), row[unitAt] === 'each' ? 0 : ROUNDING);
      return row.toSpliced(costAt, 0, Number.isFinite(rate) ? round(rate, 2) : undefined);
    }),
  ];
}

/** In metres. */
export const newPipeLength = (problem: Problem, design: Design): number =>
  sumOf(newPipeIn(billOfQuantities(problem, design)), ({ length }) => length);
