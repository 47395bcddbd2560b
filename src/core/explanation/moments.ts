// Steady states that every design has to meet, with whatever is uncertain in them taken in the design's favour.
import { NONE, walk } from '../graph/graph.js';
import { orificesOf } from '../hydraulics/orifices.js';
import { HEAD_TOLERANCE, LIMIT_TOLERANCE } from '../hydraulics/verify.js';
import { loadingsOf, type NodeLoading } from '../network/loadings.js';
import type { Model } from '../network/model.js';
import { SECONDS_AN_HOUR, type Operation } from '../network/operation.js';
import { baseHeadOf, demandCategoriesOf, multiplierAt } from '../network/patterns.js';
import { hasPeriod, needsRun, runSeconds } from '../network/period.js';
import type { Problem } from '../network/problem.js';
import { peakingOf } from '../network/storage.js';
import type { DesignOptions } from '../search/options.js';

/** What is explained. The model is the searched one: with standby candidates, and with all that a run ever opens. */
export interface Subject {
  problem: Problem;
  options: DesignOptions;
  model: Model;
}

/** Its limits are eased by what the final check tolerates. */
export interface Moment extends Pick<NodeLoading, 'maxVelocity' | 'maxGradient'> {
  loadingId: string;
  inFire?: true;
  hours?: number;
  /** By node: the least that it draws. Minus infinity where it may let in any amount. */
  demand: Float64Array;
  /** By node: its minimum, if it has water. */
  minHead: Float64Array;
  /** By node: 1 where every design has water. */
  isWet: Uint8Array;
  /** By source: the highest that it stands, before any raise. */
  sourceHeads: number[];
  /** Controls, patterns or new tanks decide how a pump runs. */
  isOperated: boolean;
}

/** Whether every design has the edge. */
export function isAlwaysBuilt({ model: { rules }, options }: Subject, edge: number): boolean {
  return rules.open[edge] === 1 && (rules.fixed[edge] === 1 || options.layout === 'KEEP');
}

/** None where demands fall with pressure, so that no flow is known beforehand. */
export function momentsOf(subject: Subject): Moment[] {
  const { problem, model } = subject;
  const { graph, rules, fire } = model;
  const { operation, storage } = problem;
  const isOperated = needsRun(problem) || storage !== undefined;
  if (isOperated && operation?.options?.demandModel === 'PDA') return [];
  const { depth } = walk(graph, (edge) => !isOperated && isAlwaysBuilt(subject, edge) && rules.oneWay[edge] === 0);
  const sourceHeads = problem.sources.map(({ head }) => head);
  const orifices = orificesOf(model);

  const momentOf = (loading: NodeLoading): Moment => {
    const demand = loading.demand.slice();
    const isWet = Uint8Array.from(depth, (steps, node) => Number(steps !== NONE || demand[node] > 0));
    const minHead = loading.minHead.map((head, node) =>
      isOperated && !isWet[node] ? -Infinity : head - HEAD_TOLERANCE,
    );
    for (const { node, elevation, hasBackflow } of orifices)
      if (hasBackflow && minHead[node] + 2 * HEAD_TOLERANCE < elevation) demand[node] = -Infinity;
    const [maxVelocity, maxGradient] = [loading.maxVelocity, loading.maxGradient].map(
      (limit) => limit * (1 + LIMIT_TOLERANCE),
    );
    return { loadingId: loading.id, demand, minHead, isWet, maxVelocity, maxGradient, sourceHeads, isOperated };
  };

  if (storage) {
    // Every pipe fills or draws, so it carries at least the slower of the two. A new tank only loses head, unless a
    // minimum below zero lets it stand above its main.
    const [mean] = model.loadings;
    const peaking = peakingOf(Math.max(storage.fillHours, storage.drawHours));
    const mayGain = problem.junctions.some(
      ({ elevation }, index) => mean.minHead[graph.sourceCount + index] < elevation,
    );
    return mayGain ? [] : [momentOf({ ...mean, demand: mean.demand.map((flow) => flow * peaking) })];
  }
  if (operation && hasPeriod(problem)) {
    const [base] = loadingsOf({ ...problem, loadings: [] }, graph);
    const { seconds, demands } = peakOf(problem, operation);
    const moment = momentOf({ ...base, demand: Float64Array.from([...sourceHeads.map(() => 0), ...demands]) });
    const highest = problem.sources.map((source) =>
      source.tank
        ? Math.max(source.head, source.tank.elevation + source.tank.maxLevel)
        : baseHeadOf(source, operation) * multiplierAt(operation, source.headPattern, seconds),
    );
    return [{ ...moment, hours: seconds / SECONDS_AN_HOUR, sourceHeads: highest }];
  }
  if (isOperated) return loadingsOf(problem, graph).map(momentOf);
  const hasFire = fire?.flows.some((flow) => flow > 0);
  return [...model.loadings.map(momentOf), ...(fire && hasFire ? [{ ...momentOf(fire), inFire: true as const }] : [])];
}

/** The step of the patterns with the most demand. EPANET solves the start of each, whatever the design. */
function peakOf(problem: Problem, operation: Operation): { seconds: number; demands: number[] } {
  const categories = problem.junctions.map((junction) => demandCategoriesOf(junction, operation));
  const totals = new Map<string | undefined, number>();
  for (const { base, pattern } of categories.flat()) totals.set(pattern, (totals.get(pattern) ?? 0) + base);
  const sharesAt = (seconds: number): Map<string | undefined, number> =>
    new Map([...totals.keys()].map((pattern) => [pattern, multiplierAt(operation, pattern, seconds)]));

  let peak = { seconds: 0, total: -Infinity, shares: sharesAt(0) };
  const { patternStep, patternStart = 0 } = operation.times;
  // EPANET may miss a step of patterns that begin between two.
  const last = patternStart % patternStep === 0 ? runSeconds(problem) : 0;
  for (let seconds = 0; seconds <= last; seconds += patternStep) {
    const shares = sharesAt(seconds);
    const total = [...totals].reduce((sum, [pattern, base]) => sum + base * (shares.get(pattern) ?? 1), 0);
    if (total > peak.total) peak = { seconds, total, shares };
  }
  const demands = categories.map(
    (own) =>
      (operation.demandMultiplier ?? 1) *
      own.reduce((sum, { base, pattern }) => sum + base * (peak.shares.get(pattern) ?? 1), 0),
  );
  return { seconds: peak.seconds, demands };
}
