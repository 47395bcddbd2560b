// A convex function that is never above what a part of the network costs, against the head at its top.
import { lowerHull } from '../../sizing/tree-pricing/cost-curve.js';
import type { Passage } from '../link-ways.js';

/** Each metre below `head` costs `price` more. */
interface Step {
  head: number;
  price: number;
}

export interface HeadCost {
  /** With any amount of head. */
  floor: number;
  /** Highest first, and all above `least`. */
  steps: Step[];
  /** No less will do. */
  least: number;
}

/** The cost is at least `value - price * head`. */
export interface Tangent {
  price: number;
  value: number;
}

/** Joining two steps only lowers the function, and by very little while there are so many. */
const MOST_STEPS = 400;

export function needing(least: number, floor = 0): HeadCost {
  return { floor, steps: [], least };
}

/** The least, at any head, of the cost plus this price for each metre. */
export function valueAt({ floor, steps, least }: HeadCost, price: number): number {
  let [value, left] = [floor, price];
  for (let at = 0; at < steps.length && left > 0; at++) {
    value += steps[at].head * Math.min(left, steps[at].price);
    left -= steps[at].price;
  }
  return left > 0 ? value + left * least : value;
}

/** With `head` for nothing, and more at this price a metre. */
export function costFrom({ floor, steps, least }: HeadCost, head: number, raiseCost = Infinity): number {
  let [cost, left] = [floor, raiseCost];
  for (let at = 0; at < steps.length && left > 0 && steps[at].head > head; at++) {
    cost += (steps[at].head - head) * Math.min(left, steps[at].price);
    left -= steps[at].price;
  }
  return left > 0 && least > head ? cost + left * (least - head) : cost;
}

/** Of parts that hang from one head. */
export function together(costs: HeadCost[]): HeadCost {
  if (costs.length === 1) return costs[0];
  const least = costs.reduce((most, cost) => Math.max(most, cost.least), -Infinity);
  const steps = costs.flatMap((cost) => cost.steps).filter(({ head }) => head > least);
  const floor = costs.reduce((sum, cost) => sum + cost.floor, 0);
  return { floor, steps: thinned(steps.sort((a, b) => b.head - a.head)), least };
}

/** Seen from above a link that may be any mixture of these. */
export function through(passages: Passage[], below: HeadCost): HeadCost {
  const hull = lowerHull(passages);
  const cheapest = hull.reduce((best, each, at) => (each.cost < hull[best].cost ? at : best), 0);
  const floor = below.floor + hull[cheapest].cost;
  const steps: Step[] = [];
  let [corner, at, price, reached] = [cheapest, 0, 0, 0];
  while (corner > 0 || at < below.steps.length) {
    const [narrow, wide] = [hull[corner], hull[corner - 1]];
    const widens = corner > 0 ? (wide.cost - narrow.cost) / (narrow.drop - wide.drop) : Infinity;
    const turns = reached + (below.steps.at(at)?.price ?? Infinity);
    const [head, next] = [(below.steps.at(at)?.head ?? below.least) + narrow.drop, Math.min(widens, turns)];
    if (head === -Infinity) break;
    if (next > price) steps.push({ head, price: next - price });
    price = Math.max(price, next);
    if (widens < turns) corner--;
    else [at, reached] = [at + 1, turns];
  }
  return { floor, steps: thinned(steps), least: below.least + hull[0].drop };
}

/** The greater of the function and each of these lines. */
export function atLeast(cost: HeadCost, tangents: Tangent[]): HeadCost {
  const points = [{ price: 0, value: cost.floor }];
  for (const { head, price } of cost.steps) {
    const last = points[points.length - 1];
    points.push({ price: last.price + price, value: last.value + price * head });
  }
  const hull = lowerHull([...points, ...tangents].map(({ price, value }) => ({ drop: price, cost: -value })));
  const steps = hull.slice(1).map((point, at) => {
    const price = point.drop - hull[at].drop;
    return { head: (hull[at].cost - point.cost) / price, price };
  });
  return { floor: -hull[0].cost, steps: steps.filter(({ head }) => head > cost.least), least: cost.least };
}

/** Joins the neighbours that matter least, at their weighted mean. */
function thinned(steps: Step[]): Step[] {
  if (steps.length <= MOST_STEPS) return steps;
  const harm = (a: Step, b: Step): number => ((a.head - b.head) * a.price * b.price) / (a.price + b.price);
  const harms = Float64Array.from(steps.slice(1), (step, at) => harm(steps[at], step)).sort();
  const most = harms[harms.length >> 1];
  const kept: Step[] = [];
  for (let at = 0; at < steps.length; at++) {
    const [step, next] = [steps[at], steps.at(at + 1)];
    const isJoined = next !== undefined && harm(step, next) <= most;
    const price = step.price + (next?.price ?? 0);
    kept.push(isJoined ? { head: (step.head * step.price + next.head * next.price) / price, price } : step);
    if (isJoined) at++;
  }
  return thinned(kept);
}
