// The fewest isolation valves with which no shut-off takes more than the limit, or than it must where that is more.
import { dominatorsByEdge } from '../../graph/bridges.js';
import { NONE, walk } from '../../graph/graph.js';
import {
  EXCEPTIONS_KEPT,
  type DesignedValve,
  type ShutOffLimit,
  type ShutOffSummary,
} from '../../network/isolation.js';
import { isSameDiameter, modelOf, passes, type Model } from '../../network/model.js';
import { needsRun, whenOpen } from '../../network/period.js';
import type { Plan } from '../../network/plan.js';
import type { Problem } from '../../network/problem.js';
import { withReducers } from '../../network/reducers.js';
import { Budget } from '../../search/budget.js';
import { Random } from '../../search/random.js';
import { Feeds } from './feeds.js';
import { proveFewest } from './fewest-valves.js';
import { annealGroups, growGroups, mergeGroups } from './grow-groups.js';
import { exceptionsOf, leastLosses } from './least-losses.js';
import { Partition } from './partition.js';
import { peakDemands } from './peak-demands.js';
import { ValvedNetwork, type End } from './valved-network.js';

/** Sums of the same demands in another order differ by less than this share. */
const NOISE = 1e-9;
/** Of all the groups that are listed for proofs. HiGHS takes a few seconds at most on so many. */
const LISTED_MEMBERS = 30_000;

export interface Placement {
  isolationValves: DesignedValve[];
  shutOffs: ShutOffSummary;
}

/** For the pipes that there are once the plan is built. It meets the limit even if the budget is spent. */
export async function placeValves(
  given: Problem,
  plan: Plan,
  terms: ShutOffLimit,
  budget = new Budget(),
): Promise<Placement> {
  const problem = withReducers(given, plan);
  const whole = modelOf(needsRun(problem) ? whenOpen(problem) : problem);
  const network = new ValvedNetwork(whole, { ...plan, isolationValves: [] });
  const { model, pipes } = network;
  const { depth } = walk(model.graph, (edge, node) => passes(model, edge, node));
  const demand = peakDemands(problem, model.graph).map((flow, node) => (depth[node] === NONE ? 0 : flow));
  const limit = terms.maxDemand * (1 + NOISE);
  const least = leastLosses(network, demand);

  // A junction over the limit is valved off from every pipe that could take less than it does.
  const isForced = ({ edge, node }: End): boolean =>
    least.ofNode[node] > Math.max(limit, least.ofEdge[edge] * (1 + NOISE));
  const valves: End[] = [];
  const undecided: number[] = [];
  pipes.forEach(({ kind }, pipe) => {
    const ends = network.endsOf(pipe);
    const isNew = (end: End): boolean =>
      network.hasValve(end) ? kind !== 'EXISTING' : !network.isBoundary(end) && isForced(end);
    valves.push(...ends.filter(isNew));
    if (ends.every((end) => !network.isBoundary(end) && least.ofNode[end.node] <= limit)) undecided.push(pipe);
  });

  const partition = partitionOf(model, demand, undecided, (node) => least.ofNode[node] <= limit, limit);
  const provenFewest = await divide(partition, budget);
  const { labels } = partition;
  const losses = new Map([...new Set(labels)].map((label) => [label, label === NONE ? 0 : partition.measure(label)]));
  const lossAt = ({ node }: End): number => losses.get(labels[node]) ?? 0;
  for (const [a, b] of undecided.map((pipe) => network.endsOf(pipe))) {
    // The pipe goes with the side whose shut-off takes less.
    if (labels[a.node] !== labels[b.node] && partition.neighbours[a.node].includes(b.node))
      valves.push(lossAt(a) >= lossAt(b) ? a : b);
  }

  const exceptions = exceptionsOf(network, least, demand, limit);
  return {
    isolationValves: valves.sort((a, b) => a.edge - b.edge).map((end) => priced(network, end, terms)),
    shutOffs: {
      maxDemand: terms.maxDemand,
      largestDemand: [...least.ofNode, ...losses.values()].reduce((most, loss) => Math.max(most, loss), 0),
      valveCount: valves.length,
      provenFewest,
      exceptionCount: exceptions.length,
      exceptions: exceptions.slice(0, EXCEPTIONS_KEPT),
    },
  };
}

/** What hangs from one junction within the limit goes dry with it anyway, so it needs no valve and counts as part of it. */
function partitionOf(
  model: Model,
  demand: Float64Array,
  pipes: number[],
  isWithinLimit: (node: number) => boolean,
  limit: number,
): Partition {
  const { graph, rules } = model;
  const twoWay = { graph, rules: { ...rules, oneWay: new Int8Array(graph.edgeCount) } };
  const { order, dominator } = dominatorsByEdge(twoWay, () => true);
  const hosts = new Int32Array(dominator.length).fill(NONE);
  const drawn = demand.slice();
  for (const vertex of order.slice(1)) {
    const [above, isJunction] = [hosts[dominator[vertex]], vertex >= graph.sourceCount && vertex < graph.nodeCount];
    hosts[vertex] = above === NONE && isJunction && isWithinLimit(vertex) ? vertex : above;
    if (isJunction && above !== NONE) drawn[above] += demand[vertex];
  }
  const isKept = (node: number): boolean => hosts[node] === NONE || hosts[node] === node;
  const neighbours = graph.nodeIds.map((): number[] => []);
  for (const [from, to] of pipes.map((pipe) => [graph.from[pipe], graph.to[pipe]])) {
    if (!isKept(from) || !isKept(to)) continue;
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  return new Partition(new Feeds(model, drawn, isKept), neighbours, limit);
}

/** Parts that no undecided pipe joins are divided each by itself. True where all are proven to have the fewest valves. */
async function divide(partition: Partition, budget: Budget): Promise<boolean> {
  const { neighbours, feeds, limit } = partition;
  const joined = [...neighbours.keys()].filter((node) => neighbours[node].length > 0);
  const parts = partition.pieces(joined.sort((a, b) => feeds.depth[a] - feeds.depth[b] || 0));
  const isFewest = (nodes: number[]): boolean => {
    const groups = Math.ceil(nodes.reduce((sum, node) => sum + feeds.demand[node], 0) / limit);
    return partition.valveCount(nodes) <= Math.max(1, groups - 1);
  };
  const divided = parts.filter((nodes) => partition.measure(partition.gather(nodes)) > limit);
  for (const nodes of divided) {
    partition.dissolve(nodes);
    growGroups(partition, nodes);
  }

  const open = divided.filter((nodes) => !isFewest(nodes)).sort((a, b) => a.length - b.length);
  const total = open.reduce((sum, nodes) => sum + nodes.length, 0);
  const [random, allowance, annealing] = [new Random(1), { members: LISTED_MEMBERS }, budget.share(0.7)];
  let left = total;
  for (const nodes of open) {
    annealGroups(partition, nodes, nodes.length / total, random, annealing.share(nodes.length / left));
    left -= nodes.length;
  }
  let isProven = true;
  for (const nodes of open.filter((each) => !isFewest(each))) {
    const canTry = allowance.members > 0 && !budget.isSpent();
    if (!canTry || !(await proveFewest(partition, nodes, allowance, budget))) isProven = false;
  }
  mergeGroups(partition, open.flat());
  return isProven;
}

function priced(network: ValvedNetwork, end: End, { valveCost, valvePrices = [] }: ShutOffLimit): DesignedValve {
  const { kind, pieces } = network.pipes[end.edge];
  const { diameter } = pieces[end.node === network.model.graph.from[end.edge] ? 0 : pieces.length - 1];
  const fitting = valvePrices.filter((size) => size.diameter > diameter || isSameDiameter(size.diameter, diameter));
  const cost = fitting.sort((a, b) => a.diameter - b.diameter).at(0)?.cost ?? valveCost;
  return { ...network.placeOf(end), pipe: kind, diameter, cost };
}
