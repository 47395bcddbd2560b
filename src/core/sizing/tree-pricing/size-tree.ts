// The pipes behind a tree's price.
import type { Model } from '../../network/model.js';
import { emptySizing, NO_PIPE, pipeOfShares, type Pipe, type Sizing } from '../sizing.js';
import { FLOW_NOISE } from '../tree-flows.js';
import { HEAD_NOISE } from './cost-curve.js';
import { isPricedExactly } from './design-loading.js';
import { TreePricer } from './tree-pricer.js';

/** The cheapest sizing of a forest. Undefined where there is none, or where `isPricedExactly` does not hold. */
export function sizeTreeExactly(model: Model, edges: number[]): Sizing | undefined {
  return isPricedExactly(model) ? sizeTreeAsPriced(model, edges) : undefined;
}

/** The sizing behind a forest's price, which where that is not exact is only a start. Undefined where there is none. */
export function sizeTreeAsPriced(model: Model, edges: number[]): Sizing | undefined {
  const pricer = new TreePricer(model);
  if (pricer.price(edges) === Infinity) return undefined;
  pricer.settle();

  const { graph, problem } = model;
  const { tree, point } = pricer;
  const sizing = emptySizing(model);
  sizing.raises = problem.sources.map(({ head }, source) => beyondNoise(point.heads[source] - head));
  for (let node = graph.sourceCount; node < graph.nodeCount; node++) {
    if (!tree.isBuilt(node) || tree.parent[node] < 0) continue;
    const edge = tree.edge[node];
    const drop = Math.abs(point.heads[tree.parent[node]] - point.heads[node]);
    const pump = edge - graph.linkCount;
    if (pump < 0) sizing.pipes[edge] = pipeLosing(pricer, edge, rateOf(tree.flowInto(node)), drop);
    else if (problem.pumps.at(pump)?.site) sizing.pumpHeads[0][pump] = beyondNoise(drop);
  }
  return sizing;
}

/** The two neighbours on the link's hull, mixed so as to lose this head. */
function pipeLosing({ model, costs }: TreePricer, link: number, rate: number, drop: number): Pipe {
  const hull = costs.choicesOf(link, rate);
  const larger = hull.findLast((choice) => choice.drop <= drop + HEAD_NOISE) ?? hull[0];
  const smaller = hull.at(hull.indexOf(larger) + 1);
  const { length } = model.problem.links[link];
  if (!larger.size) return NO_PIPE;
  if (!smaller?.size || smaller.size.renewal !== larger.size.renewal) return pipeOfShares([larger.size], [1], length);
  const share = beyondNoise(drop - larger.drop) / (smaller.drop - larger.drop);
  return pipeOfShares([larger.size, smaller.size], [1 - share, share], length);
}

/** Demands that cancel leave a trace of flow, at which every size seems to lose the same. */
function rateOf(flow: number): number {
  return Math.abs(flow) > FLOW_NOISE ? Math.abs(flow) : 0;
}

function beyondNoise(head: number): number {
  return head > HEAD_NOISE ? head : 0;
}
