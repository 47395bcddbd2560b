// The demand that a shut-off takes from each node, whenever it comes.
import type { Graph } from '../../graph/graph.js';
import { loadingsOf } from '../../network/loadings.js';
import { demandCategoriesOf } from '../../network/patterns.js';
import { hasPeriod } from '../../network/period.js';
import type { Problem } from '../../network/problem.js';

/** By node: the greatest under any loading, and at the peak of each of its patterns. A fire's extra demand is left out. */
export function peakDemands(problem: Problem, graph: Graph): Float64Array {
  const loadings = problem.loadings.map((loading) => ({
    ...loading,
    junctions: loading.junctions?.map((entry) => ({ ...entry, extraDemand: undefined })),
  }));
  const peaks = new Float64Array(graph.nodeCount);
  for (const { demand } of loadingsOf({ ...problem, loadings }, graph)) {
    demand.forEach((flow, node) => (peaks[node] = Math.max(peaks[node], flow)));
  }
  const { operation } = problem;
  if (!operation || !hasPeriod(problem)) return peaks;

  const extremes = new Map<string | undefined, number[]>();
  for (const { id, multipliers } of operation.patterns) {
    extremes.set(id, [multipliers.reduce((a, b) => Math.min(a, b)), multipliers.reduce((a, b) => Math.max(a, b))]);
  }
  problem.junctions.forEach((junction, index) => {
    const peak = demandCategoriesOf(junction, operation).reduce(
      (sum, { base, pattern }) => sum + Math.max(...(extremes.get(pattern) ?? [1]).map((share) => base * share)),
      0,
    );
    const node = graph.sourceCount + index;
    peaks[node] = Math.max(peaks[node], peak * (operation.demandMultiplier ?? 1));
  });
  return peaks;
}
