// The highest head that can reach each node while nothing is drawn.
import { DisjointSets } from '../graph/disjoint-sets.js';
import type { Graph } from '../graph/graph.js';
import type { Action } from '../network/operation.js';
import { baseHeadOf } from '../network/patterns.js';
import { actionsOf, whenOpen } from '../network/period.js';
import type { Plan } from '../network/plan.js';
import type { Problem, Pump, Source, Valve } from '../network/problem.js';
import { shutOffHead } from './pump-curve.js';

/** A way in which head passes in one direction. */
interface Passage {
  to: number;
  lift: number;
  ceiling: number;
}

/**
 * By node; minus infinity where no source reaches. Sources stand at their top level and the plan's raise, pumps at
 * shut-off and reducing valves at their highest setting, with all open that ever opens. `isLaid` says which links count.
 */
export function staticHeads(
  problem: Problem,
  graph: Graph,
  plan: Pick<Plan, 'sources' | 'pumps'>,
  isLaid: (link: number) => boolean,
): Float64Array {
  const { links, pumps, valves } = whenOpen(problem);
  const pools = new DisjointSets(graph.nodeCount);
  const directed: (Passage & { from: number })[] = [];
  const oneWay = (edge: number, lift = 0, ceiling = Infinity): void =>
    void directed.push({ from: graph.from[edge], to: graph.to[edge], lift, ceiling });
  const bothWays = (edge: number): void => {
    const [from, to] = [Math.min(graph.from[edge], graph.to[edge]), Math.max(graph.from[edge], graph.to[edge])];
    if (from < graph.sourceCount) directed.push({ from, to, lift: 0, ceiling: Infinity });
    else pools.join(from, to);
  };
  const actions = problem.operation ? actionsOf(problem.operation) : [];

  links.forEach(({ closed, checkValve }, edge) => {
    if (!closed && isLaid(edge)) (checkValve ? oneWay : bothWays)(edge);
  });
  pumps.forEach((pump, index) => {
    if (!pump.closed && pump.speed !== 0) oneWay(graph.linkCount + index, liftAtRest(problem, pump, plan, actions));
  });
  valves.forEach((valve, index) => {
    const edge = graph.edgeCount - valves.length + index;
    const outlet = graph.to[edge] - graph.sourceCount;
    if (valve.status === 'CLOSED') return;
    if (valve.status === 'OPEN' || (valve.type !== 'PRV' && valve.type !== 'PSV')) bothWays(edge);
    else if (valve.type === 'PSV' || outlet < 0) oneWay(edge);
    else oneWay(edge, 0, problem.junctions[outlet].elevation + highestSetting(valve, actions));
  });

  const passages = new Map<number, Passage[]>();
  for (const { from, ...passage } of directed) {
    const pool = pools.find(from);
    if (!passages.has(pool)) passages.set(pool, []);
    if (passage.to >= graph.sourceCount) passages.get(pool)?.push({ ...passage, to: pools.find(passage.to) });
  }
  const raised = new Map(plan.sources.map(({ id, head }) => [id, head]));
  const tops = problem.sources.map(
    (source) => topOf(problem, source) + (raised.get(source.id) ?? source.head) - source.head,
  );
  const heads = spread(graph, tops, passages);
  return heads.map((_, node) => heads[pools.find(node)]);
}

/** Water that comes round to a pump again is not lifted twice, unless a reducing valve has set its head since. */
function spread({ nodeCount }: Graph, tops: number[], passages: Map<number, Passage[]>): Float64Array {
  const heads = new Float64Array(nodeCount).fill(-Infinity);
  const pending = tops.map((head, pool) => ({ pool, head, stations: [] as string[] }));
  for (const { pool, head, stations } of pending) {
    if (head <= heads[pool]) continue;
    heads[pool] = head;
    for (const { to, lift, ceiling } of passages.get(pool) ?? []) {
      const station = `${pool} ${to}`;
      if (head >= ceiling) pending.push({ pool: to, head: ceiling, stations: [] });
      else if (lift === 0) pending.push({ pool: to, head, stations });
      else if (!stations.includes(station))
        pending.push({ pool: to, head: head + lift, stations: [...stations, station] });
    }
  }
  return heads;
}

function multipliersOf({ operation }: Problem, patternId: string | undefined): number[] {
  return operation?.patterns.find(({ id }) => id === patternId)?.multipliers ?? [];
}

function topOf(problem: Problem, source: Source): number {
  const { head, tank, headPattern } = source;
  if (tank) return Math.max(head, tank.elevation + tank.maxLevel);
  const base = problem.operation ? baseHeadOf(source, problem.operation) : head;
  return multipliersOf(problem, headPattern).reduce((top, share) => Math.max(top, base * share), head);
}

/** A pump site is built with a curve through its duty. */
function liftAtRest(problem: Problem, pump: Pump, plan: Pick<Plan, 'pumps'>, actions: Action[]): number {
  if (pump.site) {
    const duties = plan.pumps.find(({ id }) => id === pump.id)?.duties ?? [];
    const head = Math.max(0, ...duties.map((duty) => duty.head));
    return head > 0 ? shutOffHead({ ...pump, curve: [{ flow: 1, head }] }) : 0;
  }
  const states = [pump.initial, ...actions.filter(({ link }) => link === pump.id)];
  const speeds = states.flatMap((state) => state?.setting ?? (state?.status === 'OPEN' ? 1 : []));
  const speed = [...speeds, ...multipliersOf(problem, pump.speedPattern)].reduce(
    (a, b) => Math.max(a, b),
    pump.speed ?? 1,
  );
  return shutOffHead({ ...pump, speed });
}

/** Infinite where it is ever held open. */
function highestSetting({ id, setting = 0, initial }: Valve, actions: Action[]): number {
  return [initial, ...actions.filter(({ link }) => link === id)].reduce(
    (most, state) => (state?.status === 'OPEN' ? Infinity : Math.max(most, state?.setting ?? -Infinity)),
    setting,
  );
}

/** By link: the level of its lower end. A reservoir has no ground, so a link between two has infinity. */
export function lowestLevels({ sources, junctions }: Problem, graph: Graph): Float64Array {
  const levels = [
    ...sources.map(({ tank }) => tank?.elevation ?? Infinity),
    ...junctions.map((each) => each.elevation),
  ];
  return Float64Array.from({ length: graph.linkCount }, (_, link) =>
    Math.min(levels[graph.from[link]], levels[graph.to[link]]),
  );
}

/** By link: the pressure at its lower end under the higher of the heads at its ends. */
export function linkPressures(problem: Problem, graph: Graph, heads: Float64Array): Float64Array {
  return lowestLevels(problem, graph).map(
    (level, link) => Math.max(heads[graph.from[link]], heads[graph.to[link]]) - level,
  );
}
