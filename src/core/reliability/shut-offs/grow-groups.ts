// A partition with few valves: groups are grown to the limit one by one, and their borders are then annealed.
import { NONE } from '../../graph/graph.js';
import type { Budget } from '../../search/budget.js';
import type { Random } from '../../search/random.js';
import type { Partition } from './partition.js';

/** In valves. At the first a border wanders freely, and at the last hardly at all. */
const TEMPERATURE = { first: 0.45, last: 0.12 };
const SWEEPS = 1500;
/** In moves proposed and nodes visited, for the whole network. */
const MOST_WORK = 2e7;
const LEAST_SWEEP = 100;

/** `nodes` are in no group, and come in an order in which each lies near those before it. */
export function growGroups(partition: Partition, nodes: number[]): void {
  const { labels, neighbours } = partition;
  for (const seed of nodes) {
    if (labels[seed] !== NONE) continue;
    const label = partition.gather([seed]);
    const [frontier, tried] = [new Set(neighbours[seed]), new Set<number>()];
    for (;;) {
      let [best, most] = [NONE, -Infinity];
      for (const node of frontier) {
        if (labels[node] !== NONE || tried.has(node)) frontier.delete(node);
        else if (partition.ties(node, label) > most) [best, most] = [node, partition.ties(node, label)];
      }
      if (best === NONE) break;
      tried.add(best);
      if (partition.tryMove(best, label)) for (const next of neighbours[best]) frontier.add(next);
    }
  }
}

/** Leaves the best partition that it met. `share` is the part of the network's work that these nodes may take. */
export function annealGroups(
  partition: Partition,
  nodes: number[],
  share: number,
  random: Random,
  budget: Budget,
): void {
  const { labels, neighbours, feeds } = partition;
  const [moves, seconds, workBefore] = [Math.max(LEAST_SWEEP, 2 * nodes.length), budget.secondsLeft(), feeds.work];
  const best = labels.slice();
  let excess = 0;
  for (let sweep = 0; !budget.isSpent(); sweep++) {
    const work = (sweep * moves + feeds.work - workBefore) / (share * MOST_WORK);
    const progress = Math.max(sweep / SWEEPS, work, budget.isTimed ? 1 - budget.secondsLeft() / seconds : 0);
    if (progress >= 1) break;
    const temperature = TEMPERATURE.first + progress * (TEMPERATURE.last - TEMPERATURE.first);
    for (let move = 0; move < moves; move++) {
      const node = nodes[random.below(nodes.length)];
      const label = labels[neighbours[node][random.below(neighbours[node].length)]];
      if (label === labels[node]) continue;
      const added = partition.ties(node, labels[node]) - partition.ties(node, label);
      if (added > 0 && random.fraction() >= Math.exp(-added / temperature)) continue;
      if (partition.tryMove(node, label)) excess += added;
    }
    if (excess >= 0) continue;
    excess = 0;
    for (const node of nodes) best[node] = labels[node];
  }
  for (const piece of partition.pieces(nodes, best)) partition.gather(piece);
}

/** Afterwards no valve among the nodes can be left out. */
export function mergeGroups(partition: Partition, nodes: number[]): void {
  const { labels, neighbours } = partition;
  const tried = new Set<string>();
  const before = labels.slice();
  for (const node of nodes) {
    for (const next of neighbours[node]) {
      const pair = `${before[node]} ${before[next]}`;
      if (before[node] > before[next] || labels[node] === labels[next] || tried.has(pair)) continue;
      tried.add(pair);
      partition.tryMerge(labels[node], labels[next]);
    }
  }
}
