// One size a link on a tree, by dynamic programming from the leaves up. The split design says where to look closely.
import { NONE } from '../../graph/graph.js';
import type { Model } from '../../network/model.js';
import type { CatalogueEntry } from '../../network/problem.js';
import { linkChoices } from '../link-choices.js';
import { emptySizing, wholePipe, type Sizing } from '../sizing.js';
import { HEAD_NOISE } from './cost-curve.js';
import { isPricedExactly } from './design-loading.js';
import { PRICE } from './hanging-tree.js';
import { TreePricer } from './tree-pricer.js';

/** One way to size a branch: the head that it needs at its top, its cost, and what it is made of. */
interface Way {
  head: number;
  cost: number;
  link?: number;
  size?: CatalogueEntry;
  first?: Way;
  second?: Way;
}

/** By rising head and falling cost, so that none is beaten on both. */
type Front = Way[];

interface EdgeChoice {
  size?: CatalogueEntry;
  cost: number;
  drop: number;
}

/** A front keeps one way for each slot of head. Half of the slots lie within this many metres of the split design's head. */
const NEAR_METRES = 1.5;
const SLOTS = { fewest: 200, most: 2000, timesNodes: 2e5 };

export function hasWholeSizePricer(model: Model): boolean {
  return isPricedExactly(model) && model.problem.pumps.every((pump) => !pump.site);
}

/** Its sizings keep every limit but the maximum heads, and are the cheapest or within a hair of it. */
export class WholeSizePricer {
  private readonly split: TreePricer;
  private readonly slotCount: number;

  constructor(private readonly model: Model) {
    this.split = new TreePricer(model);
    this.slotCount = Math.ceil(Math.max(SLOTS.fewest, Math.min(SLOTS.most, SLOTS.timesNodes / model.graph.nodeCount)));
  }

  /** Undefined where the tree has no sizing, or its split cost already shows that none is cheaper than `toBeat`. */
  price(edges: number[], toBeat = Infinity): { cost: number; sizing: Sizing } | undefined {
    if (this.split.price(edges) >= toBeat) return undefined;
    this.split.settle();
    const fronts = this.frontsOfNodes();
    const sizing = emptySizing(this.model);
    let cost = 0;
    for (const [source, { head, raiseCost }] of this.model.problem.sources.entries()) {
      const raise = (way: Way): number => (way.head > head + HEAD_NOISE ? way.head - head : 0);
      const total = (way: Way): number => way.cost + raise(way) * (raiseCost ?? 0);
      if (fronts[source].length === 0) return undefined;
      const cheapest = fronts[source].reduce((best, way) => (total(way) < total(best) ? way : best));
      sizing.raises[source] = raise(cheapest);
      cost += total(cheapest);
      this.lay(cheapest, sizing);
    }
    return { cost, sizing };
  }

  private frontsOfNodes(): Front[] {
    const { graph, problem, loadings } = this.model;
    const { tree } = this.split;
    const order = [...problem.sources.keys()];
    const highest = problem.sources.map(({ head, raiseCost }) => (raiseCost === undefined ? head : Infinity));
    const choices: EdgeChoice[][] = [];
    for (const node of order) {
      for (let child = tree.firstChild[node]; child !== NONE; child = tree.nextSibling[child]) {
        order.push(child);
        choices[child] = this.choicesInto(child);
        highest[child] = highest[node] - Math.min(...choices[child].map(({ drop }) => drop));
      }
    }
    const fronts = Array.from(loadings[0].minHead, (head, node): Front => [
      { head: node < graph.sourceCount ? -Infinity : head, cost: 0 },
    ]);
    for (const node of order.slice(graph.sourceCount).reverse()) {
      const parent = tree.parent[node];
      fronts[parent] = sideBySide(fronts[parent], this.throughEdge(node, fronts[node], choices[node], highest[parent]));
      fronts[node] = [];
    }
    return fronts;
  }

  private choicesInto(node: number): EdgeChoice[] {
    const { tree, point } = this.split;
    const edge = tree.edge[node];
    if (edge >= this.model.graph.linkCount) {
      return [{ cost: 0, drop: point.heads[tree.parent[node]] - point.heads[node] }];
    }
    return linkChoices(this.model, edge, [tree.flowInto(node)])
      .filter(({ overload }) => overload === 0)
      .map(({ size, cost, losses }) => ({ size, cost, drop: losses[0] }));
  }

  /** The branch as seen from above its edge. Within a slot, head is traded for cost at the split design's price. */
  private throughEdge(node: number, below: Front, choices: EdgeChoice[], highest: number): Front {
    const { tree, point } = this.split;
    const [centre, price] = [point.heads[tree.parent[node]], Math.max(0, tree.sum(node, PRICE))];
    const slots = new Array<Way | undefined>(this.slotCount + 1).fill(undefined);
    for (const { size, cost: added, drop } of choices) {
      for (const way of below) {
        const head = way.head + drop;
        if (head > highest + HEAD_NOISE) break;
        const cost = way.cost + added;
        const offset = head - centre - HEAD_NOISE;
        const slot = Math.floor((this.slotCount / 2) * (1 + offset / (Math.abs(offset) + NEAR_METRES)));
        const rival = slots[slot];
        if (rival && rival.cost - cost + price * (rival.head - head) <= 0) continue;
        slots[slot] = { head, cost, link: tree.edge[node], size, first: way };
      }
    }
    const front: Front = [];
    for (const way of slots) if (way && way.cost < (front.at(-1)?.cost ?? Infinity)) front.push(way);
    return front;
  }

  private lay(top: Way, sizing: Sizing): void {
    for (let pending = [top], way = pending.pop(); way; way = pending.pop()) {
      const { link, size, first, second } = way;
      if (size && link !== undefined) sizing.pipes[link] = wholePipe(size, this.model.problem.links[link].length);
      if (first) pending.push(first);
      if (second) pending.push(second);
    }
  }
}

/** Two branches at one node: at each head, the cheapest way of each. */
function sideBySide(a: Front, b: Front): Front {
  const front: Front = [];
  const headOf = (ways: Front, index: number): number => ways.at(index)?.head ?? Infinity;
  for (let i = 0, j = 0, head = Math.max(headOf(a, 0), headOf(b, 0)); head < Infinity;) {
    while (headOf(a, i + 1) <= head) i++;
    while (headOf(b, j + 1) <= head) j++;
    front.push({ head, cost: a[i].cost + b[j].cost, first: a[i], second: b[j] });
    head = Math.min(headOf(a, i + 1), headOf(b, j + 1));
  }
  return front;
}
