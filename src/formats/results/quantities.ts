import { isSameDiameter } from '../../core/network/model.js';
import { laidAlong, type LaidSegment, type Plan, type RenewalKind } from '../../core/network/plan.js';
import type { Link, Problem } from '../../core/network/problem.js';
import { liningFor } from '../../core/network/renewals.js';

/** The pipe of one size, in SI. */
export interface Quantity {
  /** Absent: new pipe that replaces none. */
  renewal?: RenewalKind;
  diameter: number;
  length: number;
  cost: number;
}

export function segmentCost(problem: Problem, link: Link, segment: LaidSegment): number {
  if (segment.renewal === 'LINED') return (liningFor(problem, segment)?.cost ?? NaN) * segment.length;
  const price = problem.catalogue.find((size) => isSameDiameter(size.diameter, segment.diameter))?.cost ?? NaN;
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
      let item = bill.find((other) => other.renewal === renewal && isSameDiameter(other.diameter, diameter));
      if (!item) bill.push((item = { ...(renewal && { renewal }), diameter, length: 0, cost: 0 }));
      item.length += length;
      item.cost += segmentCost(problem, link, segment);
    }
  }
  return bill.sort((a, b) => ORDER.indexOf(a.renewal) - ORDER.indexOf(b.renewal) || a.diameter - b.diameter);
}

/** The pipe to buy, whether or not it replaces any. Smallest size first. */
export function newPipeIn(bill: Quantity[]): Quantity[] {
  const sizes: Quantity[] = [];
  for (const { diameter, length, cost } of bill.filter(({ renewal }) => renewal !== 'LINED')) {
    const same = sizes.find((other) => isSameDiameter(other.diameter, diameter));
    if (same) Object.assign(same, { length: same.length + length, cost: same.cost + cost });
    else sizes.push({ diameter, length, cost });
  }
  return sizes.sort((a, b) => a.diameter - b.diameter);
}
