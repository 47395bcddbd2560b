import { classOf, entryFor, isSameClass, isSameDiameter, ratingOf } from '../../core/network/pipe-classes.js';
import { laidAlong, type LaidSegment, type Plan, type RenewalKind } from '../../core/network/plan.js';
import type { Link, PipeClass, Problem } from '../../core/network/problem.js';
import { liningFor } from '../../core/network/renewals.js';

/** The pipe of one size and class, in SI. */
export interface Quantity extends PipeClass {
  /** Absent: new pipe that replaces none. */
  renewal?: RenewalKind;
  diameter: number;
  length: number;
  cost: number;
  examplePrice?: true;
}

const isSameItem = (a: PipeClass & { diameter: number }, b: Quantity): boolean =>
  isSameDiameter(a.diameter, b.diameter) && isSameClass(a, b);

/** Each material and class together, the weakest first. */
const byClassAndSize = (a: Quantity, b: Quantity): number =>
  (a.material ?? '').localeCompare(b.material ?? '', 'en') || ratingOf(a) - ratingOf(b) || a.diameter - b.diameter;

export function segmentCost(problem: Problem, link: Link, segment: LaidSegment): number {
  if (segment.renewal === 'LINED') return (liningFor(problem, segment)?.cost ?? NaN) * segment.length;
  const price = entryFor(problem, segment)?.cost ?? NaN;
  return price * (link.costFactor ?? 1) * segment.length;
}

const ORDER = [undefined, 'REPLACED', 'LINED'] as const;

/** New pipe, then replacements, then linings, each with its smallest size first. */
export function billOfQuantities(problem: Problem, plan: Plan): Quantity[] {
  const planned = new Map(
    plan.links.map((link) => [link.id, [...laidAlong(link), ...link.standbySegments] as LaidSegment[]]),
  );
  const bill: Quantity[] = [];
  for (const link of problem.links) {
    for (const segment of planned.get(link.id) ?? []) {
      const { diameter, length, renewal } = segment;
      let item = bill.find((other) => other.renewal === renewal && isSameItem(segment, other));
      if (!item) {
        const isExample = renewal !== 'LINED' && entryFor(problem, segment)?.examplePrice;
        item = { ...(renewal && { renewal }), ...classOf(segment), diameter, length: 0, cost: 0 };
        bill.push(Object.assign(item, isExample && { examplePrice: true }));
      }
      item.length += length;
      item.cost += segmentCost(problem, link, segment);
    }
  }
  return bill.sort((a, b) => ORDER.indexOf(a.renewal) - ORDER.indexOf(b.renewal) || byClassAndSize(a, b));
}

/** The pipe to buy, whether or not it replaces any. Smallest size first. */
export function newPipeIn(bill: Quantity[]): Quantity[] {
  const sizes: Quantity[] = [];
  for (const item of bill.filter(({ renewal }) => renewal !== 'LINED')) {
    const { diameter, length, cost } = item;
    const same = sizes.find((other) => isSameItem(item, other));
    if (same) Object.assign(same, { length: same.length + length, cost: same.cost + cost });
    else sizes.push({ ...classOf(item), diameter, length, cost });
  }
  return sizes.sort(byClassAndSize);
}
