// The tanks and heads behind a tree's price, found from the sources down.
import { HEAD_NOISE, type CostCurve } from '../tree-pricing/cost-curve.js';
import { FLOW } from '../tree-pricing/hanging-tree.js';
import type { FallingCurve } from './falling-curve.js';
import { ON_MAINS, type Siting, type TankPricer } from './tank-pricer.js';

/** Where a limit cannot be met, it goes on below as if the head were there. */
export function sitingOf(pricer: TankPricer): Siting {
  const { tree, choices } = pricer;
  const floors = new Map<number, number>();
  const fedBy = new Int32Array(tree.root).fill(ON_MAINS);
  const [inletHeads, drops] = [NaN, 0].map((value) => new Float64Array(tree.root).fill(value));
  const order = choices.childrenOf(tree.root);
  for (const source of order) inletHeads[source] = 0;
  for (const node of order) {
    const isMain = fedBy[node] === ON_MAINS;
    const below = (isMain ? choices.onMains(node) : choices.inZone(node)).endAt(pricer.reducedHeads[node]);
    const options = (isMain ? pricer.filling : pricer.drawing).of(
      tree.edge[node],
      node,
      tree.sum(node, FLOW),
      pricer.tolerance === 0,
    );
    const { head, drop } = cheapestHead(below, options, inletHeads[node]);
    drops[node] = drop;
    const { outlets = [], floor } = isMain ? choices.cheapest(node, head) : {};
    if (floor !== undefined) floors.set(node, floor);
    for (const child of choices.childrenOf(node)) {
      const isOutlet = floor !== undefined && outlets.includes(child);
      fedBy[child] = isOutlet ? node : fedBy[node];
      inletHeads[child] = isOutlet ? floor : head;
      order.push(child);
    }
  }
  return { floors, fedBy, inletHeads, drops };
}

/** The least of two piecewise-linear costs added lies at a corner of one of them. */
function cheapestHead(below: FallingCurve, options: CostCurve[], inletHead: number): { head: number; drop: number } {
  let [best, least] = [{ head: below.lowest, drop: options[0].lowest }, Infinity];
  for (const option of options) {
    const cheapest = option.corners[option.cheapestCorner(0)];
    const offer = (head: number): void => {
      const drop = Math.min(inletHead - head, cheapest);
      const cost = drop < option.lowest - HEAD_NOISE ? Infinity : below.costAt(head) + option.costAt(drop);
      if (cost < least) [best, least] = [{ head, drop }, cost];
    };
    for (let at = 0; at < below.length; at += 3) offer(below.corners[at]);
    for (let at = 0; at < option.length; at += 3) offer(inletHead - option.corners[at]);
  }
  return best;
}
