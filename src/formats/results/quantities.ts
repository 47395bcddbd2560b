import { isSameDiameter } from '../../core/network/model.js';
import type { Plan, Segment } from '../../core/network/plan.js';
import type { Link, Problem } from '../../core/network/problem.js';

/** The new pipe of one size, in SI. */
export interface Quantity {
  diameter: number;
  length: number;
  cost: number;
}

export function segmentCost({ catalogue }: Problem, link: Link, segment: Segment): number {
  const price = catalogue.find((size) => isSameDiameter(size.diameter, segment.diameter))?.cost ?? NaN;
  return price * (link.costFactor ?? 1) * segment.length;
}

/** Smallest size first. */
export function billOfQuantities(problem: Problem, plan: Plan): Quantity[] {
  const planned = new Map(plan.links.map((link) => [link.id, [...link.segments, ...link.standbySegments]]));
  const bill: Quantity[] = [];
  for (const link of problem.links) {
    for (const segment of planned.get(link.id) ?? []) {
      const { diameter, length } = segment;
      let item = bill.find((other) => isSameDiameter(other.diameter, diameter));
      if (!item) bill.push((item = { diameter, length: 0, cost: 0 }));
      item.length += length;
      item.cost += segmentCost(problem, link, segment);
    }
  }
  return bill.sort((a, b) => a.diameter - b.diameter);
}
