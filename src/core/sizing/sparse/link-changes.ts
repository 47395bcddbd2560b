// Lays and takes up links in batches. The duals propose; a drop is taken back if a case that had no price then breaks dearly.
import { edgesAt, NONE, otherEnd, walk } from '../../graph/graph.js';
import type { Model } from '../../network/model.js';
import type { Random } from '../../search/random.js';
import { removeDeadEnd } from '../looped/relayout.js';
import { builtEdges, copySizing, isBuilt, pipeCost, type Sizing } from '../sizing.js';
import type { LimitRow } from './limit-rows.js';
import type { Linearised } from './linearise.js';
import type { LinkChange } from './link-worths.js';

export interface LayoutRule {
  /** Whether these edges connect the demands as well as they must. */
  isAllowed: (built: number[]) => boolean;
  /** The fewest links that a junction with demand can have where the candidates offer a choice. */
  leastDegree: number;
}

/** Of all links, in one batch. */
const BATCH = { drops: 0.05, additions: 0.008 };
/** For how many batches a link is left alone once it is laid, taken up, or put back. */
const REST = { laid: 2, dropped: 4, restored: 10 };
/** A pipe's cost goes as its resistance to about minus this power. */
const ELASTICITY = 0.25;
/** Mending a drop, over widening for its worst row alone. It is less: flows move too, and nearby cases share the cure. */
const MENDING_FACTOR = { fires: 0.4, failures: 0.5 };

export class LinkChanger {
  private readonly restsUntil: Int32Array;
  private batch = 0;

  constructor(
    private readonly model: Model,
    private readonly rule: LayoutRule,
    private readonly hasFailures: boolean,
    private readonly random: Random,
  ) {
    this.restsUntil = new Int32Array(model.graph.linkCount);
  }

  /** `heat`, as a share of a link's cost, lets in links that do not quite pay, so that others can then go. */
  propose(sizing: Sizing, worths: (LinkChange | undefined)[], heat: number): LinkChange[] {
    const { graph } = this.model;
    this.batch++;
    const degrees = graph.nodeIds.map(
      (_, node) => edgesAt(graph, node).filter((edge) => isBuilt(this.model, sizing, edge)).length,
    );
    const canSpare = (node: number): boolean =>
      node < graph.sourceCount || !this.model.hasDemand[node] || degrees[node] > this.rule.leastDegree;
    // A link that comes to a junction with none to spare frees one of those that are there.
    const freed = (node: number): number =>
      canSpare(node)
        ? 0
        : Math.max(
            0,
            ...[...edgesAt(graph, node)].map((edge) =>
              sizing.pipes.at(edge)?.length && canSpare(otherEnd(graph, edge, node)) ? (worths[edge]?.saving ?? 0) : 0,
            ),
          );
    const promise = ({ link, pipe, saving }: LinkChange): number => {
      const ends = [graph.from[link], graph.to[link]];
      if (pipe.length === 0) return this.model.rules.present[link] || ends.every(canSpare) ? saving : 0;
      if (ends.some((node) => degrees[node] === 0 && node >= graph.sourceCount)) return 0;
      return saving + freed(ends[0]) + freed(ends[1]) - heat * pipeCost(pipe) * Math.log(1 - this.random.fraction());
    };
    const ranked = worths
      .flatMap((change) =>
        change && this.restsUntil[change.link] <= this.batch ? { change, rank: promise(change) } : [],
      )
      .filter(({ rank }) => rank > 0)
      .sort((a, b) => b.rank - a.rank);
    const spaced = this.spaced(ranked.map(({ change }) => change));
    for (const { link, pipe } of spaced)
      this.restsUntil[link] = this.batch + (pipe.length > 0 ? REST.laid : REST.dropped);
    const additions = spaced.filter(({ pipe }) => pipe.length > 0);
    return this.allowedWith(
      sizing,
      additions,
      spaced.filter(({ pipe }) => pipe.length === 0),
    );
  }

  applied(sizing: Sizing, changes: LinkChange[]): Sizing {
    const { from, to } = this.model.graph;
    const changed = copySizing(sizing);
    for (const { link, pipe } of changes) changed.pipes[link] = pipe;
    for (const { link } of changes) for (const node of [from[link], to[link]]) removeDeadEnd(this.model, changed, node);
    return changed;
  }

  /** By node: how many links away the nearest of the changes is, and which that is. */
  surroundings(changes: LinkChange[]): { depth: Int32Array; nearest: Int32Array } {
    const { graph } = this.model;
    const nearest = new Int32Array(graph.nodeCount).fill(NONE);
    changes.forEach(({ link }, index) => (nearest[graph.from[link]] = nearest[graph.to[link]] = index));
    const { depth, order, parentEdge } = walk(
      graph,
      () => true,
      [...nearest.keys()].filter((node) => nearest[node] !== NONE),
    );
    for (const node of order)
      if (nearest[node] === NONE) nearest[node] = nearest[otherEnd(graph, parentEdge[node], node)];
    return { depth, nearest };
  }

  /** The changes without the drops that cost more to mend than they saved. Each broken row is blamed on the nearest. */
  upheld(before: Sizing, changes: LinkChange[], after: Linearised): LinkChange[] {
    const { graph } = this.model;
    const drops = changes.filter(({ pipe }) => pipe.length === 0);
    const { nearest } = this.surroundings(drops);
    const factor = MENDING_FACTOR[this.hasFailures ? 'failures' : 'fires'];
    const harms = drops.map(() => 0);
    for (const row of after.rows) {
      const blamed = row.slack < 0 && row.limit < graph.nodeCount ? nearest[row.limit] : NONE;
      if (blamed !== NONE) harms[blamed] = Math.max(harms[blamed], factor * mendingCost(row, after.sizing));
    }
    const refused = new Set(drops.filter(({ link }, index) => harms[index] > pipeCost(before.pipes[link])));
    this.rest([...refused]);
    return changes.filter((change) => !refused.has(change));
  }

  rest(changes: LinkChange[]): void {
    for (const { link } of changes) this.restsUntil[link] = this.batch + REST.restored;
  }

  /** No two changes at or beside one junction, where one would undo the reason for the other. */
  private spaced(ranked: LinkChange[]): LinkChange[] {
    const { graph } = this.model;
    const isNear = new Uint8Array(graph.nodeCount);
    const room = { drops: BATCH.drops * graph.linkCount, additions: BATCH.additions * graph.linkCount };
    return ranked.filter(({ link, pipe }) => {
      const [ends, kind] = [[graph.from[link], graph.to[link]], pipe.length > 0 ? 'additions' : 'drops'] as const;
      if (room[kind] <= 0 || ends.some((node) => isNear[node])) return false;
      room[kind]--;
      for (const node of ends) for (const edge of edgesAt(graph, node)) isNear[otherEnd(graph, edge, node)] = 1;
      return true;
    });
  }

  /** `taken`, and as many of the drops as the rule allows, found by halving. */
  private allowedWith(sizing: Sizing, taken: LinkChange[], drops: LinkChange[]): LinkChange[] {
    const all = [...taken, ...drops];
    if (drops.length === 0 || this.rule.isAllowed(builtEdges(this.model, this.applied(sizing, all)))) return all;
    if (drops.length === 1) {
      this.rest(drops);
      return taken;
    }
    const half = drops.length >> 1;
    return this.allowedWith(sizing, this.allowedWith(sizing, taken, drops.slice(0, half)), drops.slice(half));
  }
}

/** Of meeting the row by widening its links, each until a metre costs the same in all. */
function mendingCost({ slack, columns, effects }: LimitRow, { pipes }: Sizing): number {
  const links = [...columns.keys()]
    .filter((at) => effects[at] < 0 && pipes.at(columns[at])?.length)
    .map((at) => ({ loss: -effects[at], cost: pipeCost(pipes[columns[at]]) }))
    .sort((a, b) => a.cost / a.loss - b.cost / b.loss);
  // At one price for a metre, a link's resistance falls to `level * (cost / loss) ** power`, where that is below 1.
  const power = 1 / (1 + ELASTICITY);
  let [loss, weight, cost, estimate] = [0, 0, 0, Infinity];
  for (const link of links) {
    const threshold = (link.cost / link.loss) ** power;
    if (loss + slack > 0 && (threshold * (loss + slack)) / weight >= 1) break;
    [loss, weight, cost] = [loss + link.loss, weight + link.loss * threshold, cost + link.cost];
    if (loss + slack > 0) estimate = weight * ((loss + slack) / weight) ** -ELASTICITY - cost;
  }
  return estimate;
}
